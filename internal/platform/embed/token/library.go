package token

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/sugarme/tokenizer"
	"github.com/sugarme/tokenizer/normalizer"
	"github.com/sugarme/tokenizer/pretrained"
	"golang.org/x/text/unicode/norm"
)

// library runs the tokenizers that are not BERT's, such as Unigram and BPE.
type library struct {
	mu        sync.Mutex // The models keep caches.
	tokenizer *tokenizer.Tokenizer
	// normalize is taken out of the tokenizer, which exits when it fails.
	normalize func(string) (string, error)
}

func newLibrary(d description, data []byte) (t *Tokenizer, err error) {
	defer recoverInto(&err)
	inner, err := pretrained.FromReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	l := &library{tokenizer: inner, normalize: normalizerFor(d, inner.GetNormalizer())}
	inner.WithNormalizer(nil)
	inner.WithPadding(nil)
	inner.WithTruncation(nil)

	// The markers are whatever the tokenizer puts around a word.
	bare, bareErr := l.try("a", false)
	marked, markedErr := l.try("a", true)
	if err := errors.Join(bareErr, markedErr); err != nil {
		return nil, err
	}
	if len(bare) == 0 || !slices.Contains(marked, bare[0]) {
		return nil, errors.New("the tokenizer cannot spell the word \"a\"")
	}
	at := slices.Index(marked, bare[0])
	return &Tokenizer{encode: l.encode, opening: marked[:at], closing: marked[at+len(bare):]}, nil
}

func normalizerFor(d description, n normalizer.Normalizer) func(string) (string, error) {
	if d.isSentencePiece() {
		// The library's own version garbles combining marks, as in Hindi and Thai.
		return func(text string) (string, error) { return norm.NFKC.String(text), nil }
	}
	return func(text string) (string, error) {
		if n == nil {
			return text, nil
		}
		normalized, err := n.Normalize(normalizer.NewNormalizedFrom(text))
		if err != nil {
			return "", err
		}
		return normalized.GetNormalized(), nil
	}
}

// encode takes any run of spaces and control characters for one space.
func (l *library) encode(text string) []int32 {
	words := strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || r == unicode.ReplacementChar
	})
	// The library's time grows with the square of the length, so it gets little at once.
	var ids []int32
	for i, word := range words {
		if i > 0 {
			word = " " + word
		}
		ids = l.appendText(ids, word)
	}
	return ids
}

// appendText halves a text that the library fails on, so that only the
// characters at fault are left out.
func (l *library) appendText(ids []int32, text string) []int32 {
	if pieces, err := l.try(text, false); err == nil {
		return append(ids, pieces...)
	}
	if runes := []rune(text); len(runes) > 1 {
		half := len(runes) / 2
		return l.appendText(l.appendText(ids, string(runes[:half])), string(runes[half:]))
	}
	return ids
}

func (l *library) try(text string, withMarkers bool) (ids []int32, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	defer recoverInto(&err)
	if text, err = l.normalize(text); err != nil {
		return nil, err
	}
	encoding, err := l.tokenizer.EncodeSingle(text, withMarkers)
	if err != nil {
		return nil, err
	}
	for _, id := range encoding.Ids {
		ids = append(ids, int32(id)) //nolint:gosec // No vocabulary has two billion tokens.
	}
	return ids, nil
}

func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the tokenizer failed: %v", cause)
	}
}
