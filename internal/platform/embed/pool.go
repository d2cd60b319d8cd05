package embed

import (
	"errors"
	"math"
)

// An input is one text, ready for the network.
type input struct {
	tokens []int32
	// ending counts the tokens, before the closing markers, that end a long entry.
	ending int
}

// pool turns the vectors of an input's tokens into one of unit length.
//
// An ending weighs as much as the whole chunk. It is where a long entry has its
// conclusion, or differs from an earlier draft, and a plain mean would drown it.
// Each token's vector reflects all the others, so the rest is not lost.
func (m *Model) pool(in input, states [][]float32) ([]float32, error) {
	if m.firstToken || len(states) == 1 {
		return direction(states[:1])
	}
	whole, err := direction(states)
	if err != nil || in.ending == 0 {
		return whole, err
	}
	_, closing := m.tokenizer.Markers()
	end := len(states) - closing
	ending, err := direction(states[max(end-in.ending, 0):end])
	if err != nil {
		return nil, err
	}
	return direction([][]float32{whole, ending})
}

// direction returns the sum of vectors, scaled to unit length.
func direction(vectors [][]float32) ([]float32, error) {
	sum := make([]float32, len(vectors[0]))
	for _, vector := range vectors {
		for i, x := range vector {
			sum[i] += x
		}
	}
	var squares float64
	for _, x := range sum {
		squares += float64(x) * float64(x)
	}
	if squares == 0 || math.IsNaN(squares) || math.IsInf(squares, 0) {
		return nil, errors.New("the model gave a vector with no direction: its weights may be damaged")
	}
	length := float32(math.Sqrt(squares))
	for i := range sum {
		sum[i] /= length
	}
	return sum, nil
}
