package lex

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	uax29 "github.com/clipperhouse/uax29/v2/words"
)

// A word is one unit of a folded text. Phrases are sequences of them.
type word struct {
	term       string
	start, end int // Byte offsets in the folded text.
	kind       kind
	joined     bool // It is a character that directly follows another.
}

type kind uint8

const (
	punctuation kind = iota
	plainWord
	stopWord
	character // Of a script that is written without spaces.
	emoji
)

// words yields the words of a folded text, stop words included.
func words(text string) iter.Seq[word] {
	return func(yield func(word) bool) {
		runEnd := -1
		for segments := uax29.FromString(text); segments.Next(); {
			for start, limit := segments.Start(), segments.End(); start < limit; {
				size, kind := nextPiece(text[start:limit])
				w := word{start: start, end: start + size, kind: kind}
				start = w.end
				if kind == punctuation {
					continue
				}
				s := stems.get(text[w.start:w.end])
				w.term = s.term
				if s.stop {
					w.kind = stopWord
				}
				if kind == character {
					w.joined, runEnd = w.start == runEnd, w.end
				}
				if !yield(w) {
					return
				}
			}
		}
	}
}

// nextPiece measures the word or the punctuation mark that begins a segment.
func nextPiece(segment string) (size int, k kind) {
	r, size := utf8.DecodeRuneInString(segment)
	switch k = classify(r); k {
	case plainWord:
		size = wordSize(segment)
	case character:
		size = characterSize(segment, size)
	case emoji:
		if next, n := utf8.DecodeRuneInString(segment[size:]); isFlagHalf(r) && isFlagHalf(next) {
			size += n
		}
	}
	return size, k
}

func wordSize(segment string) int {
	for i := 0; i < len(segment); {
		if c := segment[i]; 'a' <= c && c <= 'z' {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(segment[i:])
		if classify(r) != plainWord && !isMark(r) && !binds(segment[:i], r, segment[i+size:]) {
			return i
		}
		i += size
	}
	return len(segment)
}

// characterSize extends a character over its marks, but only so far that a pair
// of characters still fits in a term.
func characterSize(segment string, size int) int {
	for {
		r, n := utf8.DecodeRuneInString(segment[size:])
		if !isMark(r) || size+n > maxTermBytes/2 {
			return size
		}
		size += n
	}
}

// binds reports whether a punctuation mark belongs to the word around it, as in
// 3.14, 1,000 and Mel's, but not in config.yaml, 1,2,3 or l'école.
func binds(before string, mark rune, after string) bool {
	afterDigit := isDigit(rune(before[len(before)-1]))
	switch mark {
	case '.':
		return afterDigit && leading(after, isDigit) != ""
	case ',':
		return afterDigit && len(leading(after, isDigit)) == 3
	case '\'':
		switch leading(after, unicode.IsLetter) {
		case "s", "t", "d", "m", "ll", "re", "ve":
			return true
		}
	}
	return false
}

func leading(text string, in func(rune) bool) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, in))]
}

func classify(r rune) kind {
	switch {
	case 'a' <= r && r <= 'z', isDigit(r):
		return plainWord
	case r < utf8.RuneSelf:
		return punctuation
	case 0x4E00 <= r && r <= 0x9FFF:
		return character
	case isEmoji(r):
		return emoji
	case !unicode.IsLetter(r) && !unicode.IsNumber(r):
		return punctuation
	case r >= 0x0E00 && (r == 'ー' || unicode.In(r, unspacedScripts...)):
		return character
	}
	return plainWord
}

// Korean has spaces, but attaches particles to its nouns, so pairs suit it too.
var unspacedScripts = []*unicode.RangeTable{
	unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Han, unicode.Bopomofo, unicode.Yi,
	unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan,
}

// isEmoji goes by the blocks of pictographs, so it also knows future emoji.
func isEmoji(r rune) bool {
	return 0x1F000 <= r && r <= 0x1FAFF ||
		(0x2300 <= r && r <= 0x23FF || 0x25A0 <= r && r <= 0x27BF || 0x2B00 <= r && r <= 0x2BFF) && unicode.IsSymbol(r)
}

func isFlagHalf(r rune) bool { return 0x1F1E6 <= r && r <= 0x1F1FF }
func isDigit(r rune) bool    { return '0' <= r && r <= '9' }
func isMark(r rune) bool     { return r >= 0x0300 && unicode.IsMark(r) }
