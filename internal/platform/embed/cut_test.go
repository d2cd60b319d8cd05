package embed

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// countFields stands for a tokenizer in which every word is one token.
func countFields(text string) int { return len(strings.Fields(text)) }

func TestCutKeepsWhatFitsWhole(t *testing.T) {
	if chunks, _ := cut(filler(500), 500, countFields); len(chunks) != 1 {
		t.Errorf("got %d chunks, want 1", len(chunks))
	}
}

func TestCutFollowsSentences(t *testing.T) {
	text := filler(2000)
	chunks, ending := cut(text, 500, countFields)
	checkCover(t, text, chunks)
	for i, c := range chunks {
		part := text[c.Start:c.End]
		if !strings.HasSuffix(part, ". ") || c.Start > 0 && !strings.HasSuffix(text[:c.Start], ". ") {
			t.Errorf("chunk %d is not made of sentences: %q", i, part)
		}
		if countFields(part) < 450 {
			t.Errorf("chunk %d fills %d tokens of 500", i, countFields(part))
		}
		if i > 0 && c.Start >= chunks[i-1].End {
			t.Errorf("chunk %d does not overlap the one before", i)
		}
	}
	if want := countFields("The committee agreed to move the shelves nearer to the windows."); ending != want {
		t.Errorf("the ending has %d tokens, want the %d of the last sentence", ending, want)
	}
}

func TestCutCoversAnyText(t *testing.T) {
	parts := []string{"word", " ", " ", " ", ". ", "\n", "。", "备份", "é", "🙂", strings.Repeat("x", 70)}
	random := rand.New(rand.NewPCG(1, 2)) //nolint:gosec // The test must be repeatable.
	for range 500 {
		var text strings.Builder
		for range random.IntN(2000) {
			text.WriteString(parts[random.IntN(len(parts))])
		}
		room := 1 + random.IntN(500)
		chunks, _ := cut(text.String(), room, countFields)
		checkCover(t, text.String(), chunks)
		for _, c := range chunks {
			if n := countFields(text.String()[c.Start:c.End]); n > room {
				t.Fatalf("a chunk has %d tokens where %d fit", n, room)
			}
		}
	}
}
