package token

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// A real vocabulary is compared with the reference in package embed.

const (
	markers = `"post_processor": {"type": "BertProcessing", "cls": ["<s>", 0], "sep": ["</s>", 1]}`

	casedWordPiece = `{` + markers + `,
		"normalizer": {"type": "BertNormalizer", "clean_text": true, "lowercase": false},
		"pre_tokenizer": {"type": "BertPreTokenizer"},
		"model": {"unk_token": "<unk>", "continuing_subword_prefix": "##", "max_input_chars_per_word": 100,
			"vocab": {"<s>": 0, "</s>": 1, "<unk>": 2, "a": 3, "Kiln": 4, "##s": 5, "é": 6}}}`

	unigram = `{` + markers + `,
		"normalizer": {"type": "NFKC"},
		"pre_tokenizer": {"type": "Metaspace", "replacement": "▁", "add_prefix_space": true},
		"model": {"type": "Unigram", "unk_id": 2,
			"vocab": [["<s>", 0], ["</s>", 0], ["<unk>", 0], ["▁a", -1], ["▁Kiln", -1], ["s", -1], ["▁", -2]]}}`
)

func load(t *testing.T, description string) (*Tokenizer, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "tokenizer.json")
	if err := os.WriteFile(path, []byte(description), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

func TestInput(t *testing.T) {
	for name, description := range map[string]string{"WordPiece": casedWordPiece, "Unigram": unigram} {
		t.Run(name, func(t *testing.T) {
			tokenizer, err := load(t, description)
			if err != nil {
				t.Fatal(err)
			}
			for window, want := range map[int][]int32{10: {0, 3, 4, 5, 1}, 4: {0, 3, 4, 1}} {
				if got := tokenizer.Input(" a\nKilns ", window); !slices.Equal(got, want) {
					t.Errorf("in a window of %d: got %v, want %v", window, got, want)
				}
			}
			for _, odd := range []string{"\xff\ufffd\x00", "한국어", "\u0301\u200d", "ﬁ①é备份नमस्ते"} {
				if got := tokenizer.Input(odd+" Kiln", 100); !slices.Contains(got, 4) {
					t.Errorf("the word after %q was lost: %v", odd, got)
				}
			}
		})
	}
}

func TestLoadRefusesNonsense(t *testing.T) {
	for _, description := range []string{"", "null", "{}", `{"model": {"type": "Unheard of"}}`} {
		if _, err := load(t, description); err == nil {
			t.Errorf("%q was accepted", description)
		}
	}
}

// Whatever WordPiece is described, an input fits its window, and the words of a text are spelled apart.
func FuzzWordPiece(f *testing.F) {
	f.Add(casedWordPiece, "a Kilns, é\xff")
	f.Add(`{"added_tokens": [{"id": 1, "content": "</s>"}],`+casedWordPiece[1:], "a</s>备份")
	f.Fuzz(func(t *testing.T, described, text string) {
		var d description
		if json.Unmarshal([]byte(described), &d) != nil || !d.isBERT() {
			return
		}
		tokenizer, err := newWordPiece(d)
		if err != nil {
			return
		}
		n := tokenizer.Count(text)
		if input := tokenizer.Input(text, 8); len(input) != min(n+2, 8) {
			t.Errorf("%d tokens made the input %v", n, input)
		}
		if twice := tokenizer.Count(text + " " + text); d.AddedTokens == nil && twice != 2*n {
			t.Errorf("%q has %d tokens, and said twice %d", text, n, twice)
		}
	})
}
