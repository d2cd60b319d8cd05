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
	input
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
		chunks[i], passages = m.appendPassages(passages, document)
	}
	// A batch is padded to its longest input, so like lengths go together.
	slices.SortStableFunc(passages, func(a, b passage) int { return len(b.tokens) - len(a.tokens) })
	for len(passages) > 0 {
		size := min(max(m.batchTokens/max(len(passages[0].tokens), 1), 1), len(passages))
		if err := m.embedBatch(ctx, passages[:size]); err != nil {
			return nil, err
		}
		passages = passages[size:]
	}
	return chunks, nil
}

// appendPassages cuts a document, and appends the work that its chunks need.
func (m *Model) appendPassages(passages []passage, d Document) ([]Chunk, []passage) {
	lead := m.lead(d.Title)
	opening, closing := m.tokenizer.Markers()
	chunks, ending := cut(d.Content, m.window-opening-closing-m.tokenizer.Count(lead), m.tokenizer.Count)
	for i, chunk := range chunks {
		tokens := m.tokenizer.Input(lead+d.Content[chunk.Start:chunk.End], m.window)
		passages = append(passages, passage{input{tokens: tokens}, &chunks[i]})
	}
	passages[len(passages)-1].ending = ending
	return chunks, passages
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
	inputs := make([]input, len(batch))
	for i, p := range batch {
		inputs[i] = p.input
	}
	vectors, err := m.run(inputs)
	for i, vector := range vectors {
		batch[i].chunk.Vector = vector
	}
	return err
}
