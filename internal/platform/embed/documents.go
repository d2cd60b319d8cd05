package embed

import (
	"context"
	"slices"
)

// A Document is a text to be found. Its title may be empty.
type Document struct{ Title, Content string }

// A Chunk is a stretch of a document's content, embedded after the title.
type Chunk struct {
	// Start and End are byte offsets in the content, on rune boundaries.
	Start, End int
	Vector     []float32
}

// A passage is a chunk that waits for its vector.
type passage struct {
	input []int32
	chunk *Chunk
}

// Documents returns the chunks of each document. Content that fits the model's
// window, or is empty, makes one. Longer content makes chunks that overlap and
// cover it, in the order of their starts. No text causes an error.
func (m *Model) Documents(ctx context.Context, documents []Document) ([][]Chunk, error) {
	chunks := make([][]Chunk, len(documents))
	var passages []passage
	for i, document := range documents {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		lead := m.lead(document.Title)
		room := m.window - m.tokenizer.Markers() - m.tokenizer.Count(lead)
		chunks[i] = cut(document.Content, room, m.tokenizer.Count)
		for j, chunk := range chunks[i] {
			input := m.tokenizer.Input(lead+document.Content[chunk.Start:chunk.End], m.window)
			passages = append(passages, passage{input, &chunks[i][j]})
		}
	}
	// A batch is padded to its longest input, so like lengths go together.
	slices.SortStableFunc(passages, func(a, b passage) int { return len(b.input) - len(a.input) })
	for len(passages) > 0 {
		size := min(max(m.batchTokens/max(len(passages[0].input), 1), 1), len(passages))
		if err := m.embedBatch(ctx, passages[:size]); err != nil {
			return nil, err
		}
		passages = passages[size:]
	}
	return chunks, nil
}

// lead returns the text that goes before each chunk of a document.
func (m *Model) lead(title string) string {
	if title == "" {
		return m.passagePrefix
	}
	return m.passagePrefix + head(title, m.window/4, m.tokenizer.Count) + "\n"
}

func (m *Model) embedBatch(ctx context.Context, batch []passage) error {
	done, err := m.turns.batch(ctx)
	if err != nil {
		return err
	}
	defer done()
	inputs := make([][]int32, len(batch))
	for i, p := range batch {
		inputs[i] = p.input
	}
	vectors, err := m.run(inputs)
	for i, vector := range vectors {
		batch[i].chunk.Vector = vector
	}
	return err
}
