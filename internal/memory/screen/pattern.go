package screen

import (
	"slices"
	"strings"
)

// A pattern matches words within one sentence. It is written as steps with
// spaces between them:
//
//	a|b+c   the word a, or the words b and c
//	a|b?    the same, or nothing
//	a|b*    the same, up to five times
//	_       any word; it also takes ? and *
//	!a|b    the clause does not go on with a or b
//	$       the clause ends here
//
// Repeats are bounded, so each attempt takes constant time.
type pattern []step

type step struct {
	phrases  phraseSet // Nil for any word.
	min, max int
	negated  bool
	end      bool
}

// A phraseSet holds short sequences of words, by their first.
type phraseSet map[wordID][][]wordID

const maxRepeats = 5

func (v vocabulary) pattern(source string) pattern {
	var p pattern
	for field := range strings.FieldsSeq(source) {
		s := step{min: 1, max: 1, negated: field[0] == '!', end: field == "$"}
		switch field[len(field)-1] {
		case '?':
			s.min = 0
		case '*':
			s.min, s.max = 0, maxRepeats
		}
		if list := strings.Trim(field, "!?*$"); list != "" && list != "_" {
			s.phrases = v.phrases(list)
		}
		p = append(p, s)
	}
	return p
}

func (v vocabulary) phrases(list string) phraseSet {
	set := phraseSet{}
	for phrase := range strings.SplitSeq(list, "|") {
		var ids []wordID
		for word := range strings.SplitSeq(phrase, "+") {
			ids = append(ids, v.intern(word))
		}
		if !slices.ContainsFunc(set[ids[0]], func(known []wordID) bool { return slices.Equal(known, ids) }) {
			set[ids[0]] = append(set[ids[0]], ids)
		}
	}
	return set
}

// at reports whether one of the phrases begins at tokens[i].
func (s phraseSet) at(tokens []token, i int) bool {
	return slices.ContainsFunc(s[tokens[i].id], func(phrase []wordID) bool { return begins(tokens[i:], phrase) })
}

// before reports whether one of the phrases ends just before tokens[i].
func (s phraseSet) before(tokens []token, i int) bool {
	const longestPhrase = 3
	for size := 1; size <= min(i, longestPhrase); size++ {
		for _, phrase := range s[tokens[i-size].id] {
			if len(phrase) == size && begins(tokens[i-size:], phrase) {
				return true
			}
		}
	}
	return false
}

// begins needs no check of length: the last token matches no word.
func begins(tokens []token, phrase []wordID) bool {
	for i, id := range phrase {
		if tokens[i].id != id || i > 0 && tokens[i].before.has(fullStop) {
			return false
		}
	}
	return true
}

// An attempt matches a pattern at one place.
type attempt struct {
	tokens []token
	start  int
}

// match returns the index after the last matched token, or -1. The first step
// of p has been taken so many times already.
func (a attempt) match(p pattern, i, taken int) int {
	if len(p) == 0 {
		return i
	}
	s, next := p[0], a.tokens[i]
	switch {
	case s.end && next.before == 0, s.negated && !next.before.has(^lineBreak) && s.phrases.at(a.tokens, i):
		return -1
	case s.end || s.negated:
		return a.match(p[1:], i, 0)
	case taken >= s.min:
		if end := a.match(p[1:], i, 0); end >= 0 {
			return end
		}
	}
	if taken == s.max || i > a.start && next.before.has(fullStop) {
		return -1
	}
	if s.phrases == nil {
		return a.match(p, i+1, taken+1)
	}
	for _, phrase := range s.phrases[next.id] {
		if begins(a.tokens[i:], phrase) {
			if end := a.match(p, i+len(phrase), taken+1); end >= 0 {
				return end
			}
		}
	}
	return -1
}
