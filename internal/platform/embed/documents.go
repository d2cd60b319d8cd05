package embed

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"
)

// shortPassage is the most tokens that run on a single thread. So few are slow to
// share out, and several such passages side by side get nearly twice as much done.
// Longer ones share well, and would take much memory side by side.
const shortPassage = 128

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
// cover it, in the order of their starts. No text causes an error, and no
// document affects the vectors of another.
func (m *Model) Documents(ctx context.Context, documents []Document) ([][]Chunk, error) {
	chunks := make([][]Chunk, len(documents))
	var passages []passage
	for i, document := range documents {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		chunks[i], passages = m.appendPassages(passages, document)
	}
	if err := m.embedPassages(ctx, passages); err != nil {
		return nil, err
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

func (m *Model) embedPassages(ctx context.Context, passages []passage) error {
	// A long passage waits for every lane, so the short ones go together.
	slices.SortStableFunc(passages, func(a, b passage) int { return len(b.tokens) - len(a.tokens) })
	running, ctx := errgroup.WithContext(ctx)
	for _, p := range passages {
		lanes := m.turns.lanes
		if len(passages) > lanes && len(p.tokens) <= shortPassage {
			lanes = 1
		}
		done, err := m.turns.passage(ctx, lanes)
		if err != nil {
			return cmp.Or(running.Wait(), err)
		}
		running.Go(func() (err error) {
			defer done()
			p.chunk.Vector, err = m.run(p.input, lanes < m.turns.lanes)
			return err
		})
	}
	return running.Wait()
}
