package lex

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// These are counted in characters.
const (
	snippetLength = 240
	longestWord   = 24 // How far a cut moves to fall between words.
)

// A span is a range of characters.
type span struct{ start, end int }

// A hit is an occurrence of a query's term or required phrase.
type hit struct {
	span
	key    string
	weight int
}

// Snippet returns about 240 characters of content as plain text, with white
// space collapsed and "…" where it is cut. Short content comes back whole.
//
// It shows the passage with the most required phrases and distinct terms. The
// byte range [from, to) names the part that is closest in meaning: it settles
// ties, and its start is shown when nothing matches. A range that lies outside
// content counts as its beginning.
func (q Query) Snippet(content string, from, to int) string {
	text := collapseSpace(content)
	if utf8.RuneCountInString(text) <= snippetLength {
		return text
	}
	runes := []rune(text)
	near := collapsedSpan(content, from, to)
	focus, found := bestSpan(q.hits(text), near)
	lead := max(0, snippetLength-(focus.end-focus.start)) / 3
	if !found {
		focus, lead = span{near.start, near.start}, 0
	}
	start := max(0, focus.start-lead)
	if found {
		start = min(start, len(runes)-snippetLength)
	}
	return excerpt(runes, span{start, min(len(runes), start+snippetLength)}, focus)
}

// collapseSpace turns each run of white space, control characters and invalid
// bytes into one space, and trims the ends.
func collapseSpace(text string) string {
	if isCollapsed(text) {
		return text
	}
	out, parted := make([]byte, 0, len(text)), false
	for _, r := range strings.ToValidUTF8(text, " ") {
		if (r <= ' ' || r > '~') && isBlank(r) {
			parted = len(out) > 0
			continue
		}
		if parted {
			out, parted = append(out, ' '), false
		}
		out = utf8.AppendRune(out, r)
	}
	return string(out)
}

func isCollapsed(text string) bool {
	last := ' '
	for _, r := range text {
		if r == ' ' && last == ' ' || (r < ' ' || r > '~') && (r == utf8.RuneError || isBlank(r)) {
			return false
		}
		last = r
	}
	return last != ' '
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }

// collapsedSpan converts a byte range of content to characters of its collapsed form.
func collapsedSpan(content string, from, to int) span {
	if from < 0 || from >= len(content) {
		return span{}
	}
	position := func(offset int) int { return utf8.RuneCountInString(collapseSpace(content[:offset])) }
	start := position(from)
	if strings.TrimFunc(strings.ToValidUTF8(content[from:], ""), isBlank) == "" {
		start = max(0, start-snippetLength)
	}
	return span{start, position(min(max(from, to), len(content)))}
}

// hits returns the query's hits in text, ordered by their starts.
func (q Query) hits(text string) []hit {
	f := fold(text)
	wanted := setOf(strings.Join(q.Terms, " "))
	hits := q.phraseHits(f.text)
	for t := range termsOf(words(f.text)) {
		if wanted[t.term] {
			hits = append(hits, hit{span{t.start, t.end}, t.term, 1})
		}
	}
	slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Compare(a.start, b.start) })

	// So far the spans are in bytes of the folded text.
	offset, position := 0, 0
	for i, h := range hits {
		start := max(offset, runeStart(text, f.sourceOffset(h.start)))
		end := max(start, runeStart(text, f.sourceOffset(h.end)))
		position += utf8.RuneCountInString(text[offset:start])
		offset = start
		hits[i].span = span{position, position + min(snippetLength, utf8.RuneCountInString(text[start:end]))}
	}
	return hits
}

// phraseHits finds the first occurrence of each required phrase. One of them
// outweighs any number of loose terms.
func (q Query) phraseHits(folded string) []hit {
	if len(q.Required) == 0 {
		return nil
	}
	var hits []hit
	ws := slices.Collect(words(folded))
	text := spell(slices.Values(ws))
	count := func(spelling string) int { return strings.Count(spelling, " ") - strings.Count(spelling, "  ") - 1 }
	for _, p := range q.Required[:min(len(q.Required), maxQueryTerms)] {
		if at := strings.Index(text, p.spelling); at >= 0 {
			first := count(text[:at+1])
			last := first + count(p.spelling) - 1
			hits = append(hits, hit{span{ws[first].start, ws[last].end}, p.spelling, maxQueryTerms})
		}
	}
	return hits
}

func runeStart(text string, offset int) int {
	for offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}

// bestSpan slides a window over the hits, and returns the span of those that
// weigh most together, each key counted once.
func bestSpan(hits []hit, near span) (best span, found bool) {
	counts := map[string]int{}
	first, weight, bestScore := 0, 0, 0
	for _, h := range hits {
		if counts[h.key]++; counts[h.key] == 1 {
			weight += h.weight
		}
		for h.end-hits[first].start > snippetLength || counts[hits[first].key] > 1 {
			if counts[hits[first].key]--; counts[hits[first].key] == 0 {
				weight -= hits[first].weight
			}
			first++
		}
		score := 2 * weight
		if near.start <= hits[first].start && h.start < near.end {
			score++
		}
		if score > bestScore {
			best, bestScore = span{hits[first].start, h.end}, score
		}
	}
	return best, bestScore > 0
}

// excerpt returns a window of text, with its cuts moved between words where
// that is possible without cutting into the focus.
func excerpt(text []rune, window, focus span) string {
	start, end := window.start, window.end
	before, after := "", ""
	if start > 0 {
		start = cutNear(text, start, min(focus.start, start+longestWord), max(0, start-longestWord))
	}
	if end < len(text) {
		end = cutNear(text, end, max(focus.end, end-longestWord), min(len(text), end+longestWord))
	}
	if start > 0 {
		before = "…"
	}
	if end < len(text) {
		after = "…"
	}
	return before + strings.TrimSpace(string(text[start:end])) + after
}

// cutNear returns the first place between words on the way from at to one limit,
// or else to the other. Failing that, it avoids parting a letter from its marks.
func cutNear(text []rune, at int, limits ...int) int {
	for _, limit := range limits {
		step := cmp.Compare(limit, at)
		for i := at; ; i += step {
			if i == 0 || i == len(text) || text[i] == ' ' || text[i-1] == ' ' {
				return i
			}
			if i == limit {
				break
			}
		}
	}
	for floor := max(0, at-longestWord); at > floor && isMark(text[at]); {
		at--
	}
	return at
}
