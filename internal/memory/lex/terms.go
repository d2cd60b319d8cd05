// Package lex turns entries and queries into the terms that BM25 scores.
//
// Entries and queries pass through the same three steps, so what is stored and
// what is asked for always meet:
//
//  1. Folding removes differences of case, accent and width.
//  2. Splitting finds words by the rules of UAX #29, and then cuts them at
//     punctuation, so that each part of a path or an identifier is a word.
//  3. Stemming reduces English words to their stems, and marks stop words.
//
// Scripts that are written without spaces have no words to find without a
// dictionary. Each of their characters counts as a word, and each two
// neighbours also form a term.
//
// Stored postings hold the output of [Terms] and [DateTerms], so a change to
// either calls for indexing every entry again. Everything here is safe for
// concurrent use.
package lex

import (
	"iter"
	"slices"
	"strings"
)

// Terms returns the index terms of text, in order and with repeats. Each is
// valid UTF-8 of at most 64 bytes, and none keeps text alive in memory.
func Terms(text string) []string {
	terms := make([]string, 0, len(text)/8)
	for t := range termsOf(words(fold(text).text)) {
		terms = append(terms, t.term)
	}
	return terms
}

// termsOf drops stop words and adds the pairs of joined characters.
func termsOf(words iter.Seq[word]) iter.Seq[word] {
	return func(yield func(word) bool) {
		var last word
		for w := range words {
			if w.joined && !yield(word{term: last.term + w.term, start: last.start, end: w.end}) {
				return
			}
			if w.kind != stopWord && !yield(w) {
				return
			}
			last = w
		}
	}
}

// SearchTerms returns the distinct terms that a text which holds all these words has.
func SearchTerms(text string) []string {
	return distinct(searchTerms(slices.Collect(words(fold(text).text))))
}

// searchTerms returns the terms that a query for these words looks up. They are
// the index terms, less the single characters that a pair covers: a search for
// 备份 (backup) should not find 准备 (prepare).
func searchTerms(words []word) []string {
	var terms []string
	for i, w := range words {
		startsRun := i+1 < len(words) && words[i+1].joined
		switch {
		case w.joined:
			terms = append(terms, words[i-1].term+w.term)
		case w.kind != stopWord && !startsRun:
			terms = append(terms, w.term)
		}
	}
	return terms
}

// A Word is one word of a text, for comparing texts with each other.
type Word struct {
	// Folded is the word without case, accents or an ending such as 's.
	Folded, Stem string
	Stop         bool
	// Start and End are byte offsets in the text.
	Start, End int
}

// Words returns all the words of text, in order.
func Words(text string) (all []Word) {
	f := fold(text)
	for w := range words(f.text) {
		bare, _, _ := strings.Cut(f.text[w.start:w.end], "'")
		all = append(all, Word{bare, w.term, w.kind == stopWord, f.sourceOffset(w.start), f.sourceOffset(w.end)})
	}
	return all
}
