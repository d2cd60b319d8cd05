package index

import (
	"math"
	"testing"
)

func TestABarEndsAtTheNthHighestScore(t *testing.T) {
	for n, want := range map[int]float64{1: 100, 2: 100, 3: 99, 7: 97, 202: 0, 203: math.Inf(-1)} {
		bar := NewBar(n)
		for i := range 202 {
			bar.Offer(float64(i * 37 % 101)) // That is each of 0 to 100, twice.
		}
		if got := bar.Height(); got != want {
			t.Errorf("score number %d is %v, want %v", n, got, want)
		}
	}
}
