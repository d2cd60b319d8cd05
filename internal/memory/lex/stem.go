package lex

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/english"
)

const maxTermBytes = 64

// A stem is the term of a folded word, and whether the index leaves it out.
type stem struct {
	term string
	stop bool
}

// Stemming costs many times more than all the other steps together.
var stems = newMemo(stemOf)

func stemOf(word string) stem {
	word, ending, _ := strings.Cut(strings.ReplaceAll(word, ",", ""), "'")
	negated := strings.HasSuffix(word, "n") && strings.HasPrefix(ending, "t")
	switch {
	case len(word) > maxTermBytes:
		return stem{term: abbreviate(word)}
	case negated:
		return stem{term: word + "'t", stop: true}
	case isVersion(word):
		return stem{term: word[1:]}
	case utf8.RuneCountInString(word) != len(word):
		return stem{term: word}
	}
	env := snowballstem.NewEnv(word)
	english.Stem(env)
	return stem{term: env.Current(), stop: stopWords[word]}
}

// isVersion recognises v1.2.3, which people also look for as 1.2.3.
func isVersion(word string) bool {
	major, _, dotted := strings.Cut(word, ".")
	return dotted && major[0] == 'v' && leading(major[1:], isDigit) == major[1:]
}

// abbreviate ends an overlong word with a hash, so that two long tokens with the
// same beginning remain different terms.
func abbreviate(word string) string {
	sum := sha256.Sum256([]byte(word))
	suffix := "~" + hex.EncodeToString(sum[:8])
	return strings.ToValidUTF8(word[:maxTermBytes-len(suffix)], "") + suffix
}

// The list leaves out function words that are also names (May, Will, US) or
// that carry the news in a technical note (down, up, off, out).
var stopWords = setOf(`
	a an the this that these those each any some such both other own same
	i me my myself we our ours ourselves you your yours yourself yourselves
	he him his himself she her hers herself it its itself they them their theirs themselves
	what which who whom whose when where why how
	am is are was were be been being have has had having do does did doing
	can cannot could would should shall might
	and but or nor if because as so than then while until
	of at by for with about to from in into on through during between
	no not very too just also here there s`)

func setOf(list string) map[string]bool {
	set := map[string]bool{}
	for item := range strings.FieldsSeq(list) {
		set[item] = true
	}
	return set
}
