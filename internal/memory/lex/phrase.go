package lex

import (
	"iter"
	"slices"
	"strings"
)

// A Phrase is a sequence of words that a query requires or excludes.
type Phrase struct {
	spelling string
	terms    []string
	indexed  bool
}

// appendPhrase adds the phrase in text, unless it has no words or is a repeat.
func appendPhrase(phrases []Phrase, text string) []Phrase {
	ws := slices.Collect(words(fold(text).text))
	p := Phrase{spelling: spell(slices.Values(ws)), terms: distinct(searchTerms(ws))}
	p.indexed = len(p.terms) == 1 && (len(ws) == 1 || len(ws) == 2 && ws[1].joined)
	if len(ws) == 0 || slices.ContainsFunc(phrases, func(o Phrase) bool { return o.spelling == p.spelling }) {
		return phrases
	}
	return append(phrases, p)
}

// Terms returns distinct index terms that every text with the phrase has. There
// are none when the phrase is all stop words.
func (p Phrase) Terms() []string { return slices.Clone(p.terms) }

// Indexed reports whether a text has the phrase exactly when it has the phrase's
// single term, so that the index alone decides.
func (p Phrase) Indexed() bool { return p.indexed }

// spell writes each word between spaces, which turns the search for a phrase
// into the search for a substring.
//
// Two signs keep phrases in step with the index. A "!" marks a stop word, which
// may share its stem with an indexed word. A second space parts characters that
// are not neighbours, and so form no pair.
func spell(words iter.Seq[word]) string {
	out := []byte{' '}
	var last kind
	for w := range words {
		switch {
		case w.kind == stopWord:
			out = append(out, '!')
		case w.kind == character && last == character && !w.joined:
			out = append(out, ' ')
		}
		out = append(append(out, w.term...), ' ')
		last = w.kind
	}
	return string(out)
}

// Admits reports whether the fields of an entry hold every required phrase and
// no excluded one. A phrase lies within one field. Its words are compared after
// folding and stemming; stop words count, and punctuation does not.
func (q Query) Admits(fields ...string) bool {
	phrases := len(q.Required) + len(q.Excluded)
	if phrases == 0 {
		return true
	}
	spellings := make([]string, len(fields))
	for i, field := range fields {
		spellings[i] = spell(words(fold(field).text))
	}
	has := finder(strings.Join(spellings, "\n"), phrases)
	lacks := func(p Phrase) bool { return !has(p) }
	return !slices.ContainsFunc(q.Required, lacks) && !slices.ContainsFunc(q.Excluded, has)
}

// finder returns a test for phrases in a spelled text. For more than a few, it
// pays to collect the text's words first, which rules most phrases out at once.
func finder(text string, phrases int) func(Phrase) bool {
	const few = 16
	if phrases <= few {
		return func(p Phrase) bool { return strings.Contains(text, p.spelling) }
	}
	present := setOf(text)
	return func(p Phrase) bool {
		for w := range strings.FieldsSeq(p.spelling) {
			if !present[w] {
				return false
			}
		}
		return strings.Contains(text, p.spelling)
	}
}
