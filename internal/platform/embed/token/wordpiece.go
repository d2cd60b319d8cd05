package token

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// wordPiece is BERT's tokenizer. It normalises text, splits it into words and
// punctuation, and spells each word with the longest pieces in its vocabulary.
type wordPiece struct {
	description
	// starts and continuations hold the pieces that may begin a word or follow another.
	starts, continuations map[string]int32
	stripAccents          bool
}

func newWordPiece(d description) (*Tokenizer, error) {
	w := &wordPiece{description: d, continuations: map[string]int32{}, stripAccents: d.Normalizer.Lowercase}
	if d.Normalizer.StripAccents != nil {
		w.stripAccents = *d.Normalizer.StripAccents
	}
	if err := json.Unmarshal(d.Model.Vocab, &w.starts); err != nil {
		return nil, err
	}
	w.Model.Vocab = nil
	for piece, id := range w.starts {
		if rest, ok := strings.CutPrefix(piece, d.Model.Continuation); ok {
			w.continuations[rest] = id
		}
	}
	opening, closing := d.markers()
	for _, needed := range []string{opening, closing, d.Model.Unknown} {
		if _, ok := w.starts[needed]; !ok {
			return nil, fmt.Errorf("the vocabulary lacks %q", needed)
		}
	}
	return &Tokenizer{encode: w.encode, opening: []int32{w.starts[opening]}, closing: []int32{w.starts[closing]}}, nil
}

// encode takes an added token such as [SEP] literally, as the reference does.
func (w *wordPiece) encode(text string) (ids []int32) {
	start := 0
	for i := 0; i < len(text); i++ {
		if id, size := w.addedToken(text[i:]); size > 0 {
			ids = append(w.appendText(ids, text[start:i]), id)
			start = i + size
			i = start - 1
		}
	}
	return w.appendText(ids, text[start:])
}

// addedToken returns the longest added token that text starts with, if any.
func (w *wordPiece) addedToken(text string) (id int32, size int) {
	for _, added := range w.AddedTokens {
		if added.Content[0] == text[0] && len(added.Content) > size && strings.HasPrefix(text, added.Content) {
			id, size = added.ID, len(added.Content)
		}
	}
	return id, size
}

func (w *wordPiece) appendText(ids []int32, text string) []int32 {
	for word := range strings.FieldsSeq(w.normalize(text)) {
		ids = w.appendWord(ids, word)
	}
	return ids
}

// normalize returns text in the vocabulary's form, with spaces between its words.
func (w *wordPiece) normalize(text string) string {
	if w.stripAccents {
		text = norm.NFD.String(strings.ToValidUTF8(text, ""))
	}
	var out strings.Builder
	out.Grow(len(text))
	for _, r := range text {
		switch {
		case isInvisible(r), w.stripAccents && unicode.Is(unicode.Mn, r):
		case isPunctuation(r), w.Normalizer.SplitHan && unicode.Is(ideographs, r):
			out.WriteString(" " + string(r) + " ")
		case w.Normalizer.Lowercase:
			out.WriteRune(unicode.ToLower(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// appendWord appends the pieces of a word, or one unknown token for all of it.
func (w *wordPiece) appendWord(ids []int32, word string) []int32 {
	before := len(ids)
	if utf8.RuneCountInString(word) > w.Model.MaxWordRunes {
		return append(ids, w.starts[w.Model.Unknown])
	}
	for pieces := w.starts; word != ""; pieces = w.continuations {
		id, size := longestPiece(pieces, word)
		if size == 0 {
			return append(ids[:before], w.starts[w.Model.Unknown])
		}
		ids, word = append(ids, id), word[size:]
	}
	return ids
}

func longestPiece(pieces map[string]int32, word string) (id int32, size int) {
	for size = len(word); size > 0; size-- {
		if id, ok := pieces[word[:size]]; ok {
			return id, size
		}
	}
	return 0, 0
}

func isInvisible(r rune) bool {
	if r == '\t' || r == '\n' || r == '\r' {
		return false
	}
	return r == utf8.RuneError || unicode.In(r, unicode.Cc, unicode.Cf, unicode.Co)
}

// isPunctuation also holds for ASCII's symbols, such as $ and +.
func isPunctuation(r rune) bool {
	return unicode.IsPunct(r) || r < utf8.RuneSelf && unicode.IsSymbol(r)
}

// ideographs are the Han characters that BERT takes for words of their own.
var ideographs = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x3400, Hi: 0x4DBF, Stride: 1},
		{Lo: 0x4E00, Hi: 0x9FFF, Stride: 1},
		{Lo: 0xF900, Hi: 0xFAFF, Stride: 1},
	},
	R32: []unicode.Range32{
		{Lo: 0x20000, Hi: 0x2A6DF, Stride: 1},
		{Lo: 0x2A700, Hi: 0x2B81F, Stride: 1},
		{Lo: 0x2B920, Hi: 0x2CEAF, Stride: 1},
		{Lo: 0x2F800, Hi: 0x2FA1F, Stride: 1},
	},
}
