package main

import (
	"context"
	"encoding/binary"
	"math"

	"github.com/x448/float16"

	"github.com/exuvia-dev/exuvia/internal/platform/embed"
)

const (
	topicCount = 300
	// A vector strays from its topic by this share of the difference between two others,
	// and by noise of this length. Its cosine with the topic is then about 0.95.
	drift, noise = 0.5, 0.2
)

// topics makes up vectors in clusters around real ones, so that they lie in the
// model's narrow cone, and near the vectors of real queries.
type topics struct {
	babbler
	centres [][]float32
}

func newTopics(ctx context.Context, model *embed.Model, b babbler) (topics, error) {
	texts := make([]embed.Document, topicCount)
	for i := range texts {
		texts[i].Content = b.text(queryWords)
	}
	chunks, err := model.Documents(ctx, texts)
	t := topics{babbler: b}
	for _, ofText := range chunks {
		t.centres = append(t.centres, ofText[0].Vector)
	}
	return t, err
}

// next returns a vector of unit length, in the binary form of a halfvec.
func (t topics) next() []byte {
	pick := func() []float32 { return t.centres[t.IntN(topicCount)] }
	centre, towards, away := pick(), pick(), pick()
	parts, squares, spread := make([]float64, len(centre)), 0.0, noise/math.Sqrt(float64(len(centre)))
	for i := range parts {
		parts[i] = float64(centre[i]+drift*(towards[i]-away[i])) + spread*t.NormFloat64()
		squares += parts[i] * parts[i]
	}
	raw, length := make([]byte, 4, 4+2*len(parts)), math.Sqrt(squares)
	binary.BigEndian.PutUint16(raw, uint16(len(parts))) //nolint:gosec // A halfvec has 16,000 parts at most.
	for _, x := range parts {
		raw = binary.BigEndian.AppendUint16(raw, float16.Fromfloat32(float32(x/length)).Bits())
	}
	return raw
}
