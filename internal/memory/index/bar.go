package index

import (
	"math"
	"slices"
)

// A Bar finds the nth highest of many scores, so that only those that reach it need be sorted.
type Bar struct {
	n      int
	height float64
	above  []float64
}

// NewBar returns a bar that everything reaches until n scores have been offered.
func NewBar(n int) *Bar { return &Bar{n: n, height: math.Inf(-1)} }

// Offer may raise the bar.
func (b *Bar) Offer(score float64) {
	if score > b.height {
		if b.above = append(b.above, score); len(b.above) >= 2*b.n {
			b.Height()
		}
	}
}

// Height returns the nth highest score so far.
func (b *Bar) Height() float64 {
	if len(b.above) >= b.n {
		slices.Sort(b.above)
		b.above = slices.Delete(b.above, 0, len(b.above)-b.n)
		b.height = b.above[0]
	}
	return b.height
}
