package telltale

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/internal/memory/lex"
)

// Text is a text as its words.
type Text struct {
	source string
	words  []lex.Word
	// places holds where each folded word stands.
	places map[string][]int
}

// Read splits a text.
func Read(text string) *Text {
	t := &Text{source: text, words: lex.Words(text), places: map[string][]int{}}
	for i, w := range t.words {
		t.places[w.Folded] = append(t.places[w.Folded], i)
	}
	return t
}

// Mentions reports whether the text has a name as whole words, apart from case,
// accents and punctuation.
func (t *Text) Mentions(name string) bool { return t.find(name) != "" }

// find returns a name as the text spells it, or nothing.
func (t *Text) find(name string) string {
	wanted := lex.Words(name)
	if len(wanted) == 0 {
		return ""
	}
	for _, at := range t.places[wanted[0].Folded] {
		found := t.words[at:min(at+len(wanted), len(t.words))]
		if slices.EqualFunc(found, wanted, func(a, b lex.Word) bool { return a.Folded == b.Folded }) {
			return t.source[found[0].Start:found[len(found)-1].End]
		}
	}
	return ""
}

func (t *Text) spelling(i int) string { return t.source[t.words[i].Start:t.words[i].End] }

func (t *Text) capitalised(i int) bool {
	first, _ := utf8.DecodeRuneInString(t.spelling(i))
	return unicode.IsUpper(first) && !t.words[i].Stop
}

// proper reports whether a word has a capital that no start of a sentence explains.
func (t *Text) proper(i int) bool {
	return i > 0 && t.capitalised(i) && !strings.ContainsAny(t.source[t.words[i-1].End:t.words[i].Start], ".!?:\n")
}
