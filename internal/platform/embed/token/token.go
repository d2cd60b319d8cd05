// Package token turns text into the token IDs that a model reads, as a Hugging
// Face tokenizer.json describes.
//
// BERT's WordPiece, which most small embedding models use, is implemented here
// and follows the reference. Other kinds go to the library that hugot uses,
// behind guards, because it panics or exits on some text.
package token

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// A Tokenizer accepts any text, and is safe for concurrent use.
type Tokenizer struct {
	encode func(text string) []int32
	// opening and closing are the markers around an input, such as [CLS] and [SEP].
	opening, closing []int32
}

// Load reads a tokenizer.json. It ignores the padding and truncation set there.
func Load(path string) (*Tokenizer, error) {
	data, err := os.ReadFile(filepath.Clean(path))
	if err != nil {
		return nil, err
	}
	var d description
	if err := json.Unmarshal(data, &d); err != nil {
		return nil, fmt.Errorf("read %s: %w", path, err)
	}
	var t *Tokenizer
	if d.isBERT() {
		t, err = newWordPiece(d)
	} else {
		t, err = newLibrary(d, data)
	}
	if err != nil {
		return nil, fmt.Errorf("read %s: %w", path, err)
	}
	return t, nil
}

// Count returns the number of tokens in text, without markers.
func (t *Tokenizer) Count(text string) int { return len(t.encode(text)) }

// Markers returns how many tokens [Tokenizer.Input] puts before and after a text.
func (t *Tokenizer) Markers() (opening, closing int) { return len(t.opening), len(t.closing) }

// Input returns the tokens of text between its markers. The end of the text is
// dropped if there would be more than window tokens in all.
func (t *Tokenizer) Input(text string, window int) []int32 {
	ids := t.encode(text)
	return slices.Concat(t.opening, ids[:min(len(ids), window-len(t.opening)-len(t.closing))], t.closing)
}
