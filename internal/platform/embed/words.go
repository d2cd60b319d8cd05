package embed

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxWordBytes is where a run without spaces is cut, be it Chinese or base64.
const maxWordBytes = 48

// A word is a stretch of text with the space after it. Chunks are made of these.
type word struct {
	start, end   int
	tokens       int
	endsSentence bool
}

// words splits all of text, and measures each word with count.
func words(text string, count func(string) int) iter.Seq[word] {
	return func(yield func(word) bool) {
		for start := 0; start < len(text); {
			letters := text[start:][:wordLength(text[start:])]
			end := len(text) - len(strings.TrimLeftFunc(text[start+len(letters):], unicode.IsSpace))
			space := text[start+len(letters) : end]
			if !yield(word{start, end, count(letters), endsSentence(letters) || strings.Contains(space, "\n")}) {
				return
			}
			start = end
		}
	}
}

func wordLength(text string) int {
	for i, r := range text {
		if unicode.IsSpace(r) || i >= maxWordBytes {
			return i
		}
		// Scripts that have their own full stop often put no space after it.
		if r >= utf8.RuneSelf && unicode.Is(unicode.Sentence_Terminal, r) {
			return i + utf8.RuneLen(r)
		}
	}
	return len(text)
}

func endsSentence(letters string) bool {
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRight(letters, `"')]*”’»`))
	return unicode.Is(unicode.Sentence_Terminal, last)
}

// head returns the words at the start of text, up to the one that reaches limit
// tokens. It does not read the rest, however long that is.
func head(text string, limit int, count func(string) int) string {
	for w := range words(text, count) {
		if limit -= w.tokens; limit <= 0 {
			return text[:w.end]
		}
	}
	return text
}
