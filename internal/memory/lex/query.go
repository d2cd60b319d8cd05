package lex

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Each term costs one look-up of postings, so these bound the time of a search.
const (
	maxQueryTerms = 64
	maxQueryDates = 16
)

// A Query is a parsed search text.
type Query struct {
	// Terms are the distinct terms to score, at most 64. Any of them may match.
	Terms []string
	// Dates are the distinct [DateTerms] that the query names, at most 16.
	Dates []string
	// Text is what to embed: the query without exclusions and quote marks.
	Text string
	// Required are the phrases in quotes.
	Required []Phrase
	// Excluded are the words and quoted phrases that follow a hyphen.
	Excluded []Phrase
}

// Parse reads a search text, in which "blue green" requires a phrase, and
// -canary or -"blue green" excludes one. Whatever does not fit that syntax is
// plain text: an unbalanced quote, a hyphen inside a word, a lone dash, a
// --flag or a negative number.
func Parse(query string) Query {
	var q Query
	var text strings.Builder
	query = strings.ToValidUTF8(query, " ")
	previous := ' '
	for query != "" {
		r, size := utf8.DecodeRuneInString(query)
		if phrase, n := exclusion(previous, query); n > 0 {
			q.Excluded = appendPhrase(q.Excluded, phrase)
			query = query[n:]
			continue
		}
		// After a digit, a quote mark means inches or seconds.
		if phrase, n := quotation(query); n > 0 && !isDigit(previous) {
			q.Required = appendPhrase(q.Required, phrase)
			query, previous = query[n:], '"'
			text.WriteString(padded(text.String(), phrase, query))
			continue
		}
		text.WriteRune(r)
		query, previous = query[size:], r
	}
	q.Text = collapseSpace(text.String())
	q.Terms = chooseTerms(q.Text, q.Required)
	q.Dates = distinct(namedDates(q.Text))
	q.Dates = q.Dates[:min(len(q.Dates), maxQueryDates)]
	return q
}

// padded puts spaces in place of a phrase's quote marks, so that it cannot merge
// with a neighbouring word.
func padded(before, phrase, after string) string {
	if r, _ := utf8.DecodeLastRuneInString(before); r != '(' {
		phrase = " " + phrase
	}
	// Punctuation that ends a clause stays where it was.
	if rest := strings.TrimLeft(after, ".,;:!?)"); rest != "" && rest[0] != ' ' {
		phrase += " "
	}
	return phrase
}

// quotation returns the quoted phrase that begins text and its size with the
// quote marks, or a size of zero.
func quotation(text string) (phrase string, size int) {
	open, start := utf8.DecodeRuneInString(text)
	if !isQuote(open) {
		return "", 0
	}
	length := strings.IndexFunc(text[start:], isQuote)
	if length < 0 {
		return "", 0
	}
	_, closeSize := utf8.DecodeRuneInString(text[start+length:])
	return text[start : start+length], start + length + closeSize
}

// exclusion is like quotation, for a word or a quoted phrase after a hyphen.
func exclusion(previous rune, text string) (phrase string, size int) {
	text, found := strings.CutPrefix(text, "-")
	if !found || !unicode.IsSpace(previous) {
		return "", 0
	}
	if phrase, size := quotation(text); size > 0 {
		return phrase, size + 1
	}
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(text, "#@./_"))
	if !unicode.IsLetter(first) && !isEmoji(first) {
		return "", 0
	}
	phrase = leading(text, func(r rune) bool { return !unicode.IsSpace(r) })
	return phrase, len(phrase) + 1
}

func isQuote(r rune) bool { return strings.ContainsRune(`"“”„‟＂`, r) }

// chooseTerms returns the distinct terms of text, in order. From too many, it
// keeps those of the required phrases and then those that fill most of the
// query: a long word tends to be rare, and a repeated one to be the topic.
func chooseTerms(text string, required []Phrase) []string {
	all := searchTerms(slices.Collect(words(fold(text).text)))
	terms := distinct(all)
	if len(terms) <= maxQueryTerms {
		return terms
	}
	weight := map[string]int{}
	for _, term := range all {
		weight[term] += len(term)
	}
	for _, phrase := range required {
		for _, term := range phrase.terms {
			weight[term] += maxTermBytes * len(all)
		}
	}
	ranked := slices.Clone(terms)
	slices.SortStableFunc(ranked, func(a, b string) int { return cmp.Compare(weight[b], weight[a]) })
	return slices.DeleteFunc(terms, func(term string) bool { return !slices.Contains(ranked[:maxQueryTerms], term) })
}

func distinct(terms []string) []string {
	var kept []string
	seen := map[string]bool{}
	for _, term := range terms {
		if !seen[term] {
			seen[term] = true
			kept = append(kept, term)
		}
	}
	return kept
}
