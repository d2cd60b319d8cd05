package ipr

import (
	"testing"

	"github.com/shopspring/decimal"
)

func TestBonus(t *testing.T) {
	for _, c := range []struct {
		name                        string
		anchored, outcomes, correct int
		confidence                  string
		envelope, inflated          bool
		want                        float64
	}{
		{"no records", 0, 0, 0, "0", false, false, 0},
		{"the worked example", 5, 0, 0, "0", false, false, 1.5},
		{"the fallback's cap", 34, 0, 0, "0", true, false, 10},
		{"the fallback has no envelope term", 9, 9, 9, "0.9", true, false, 2.7},
		{"the fallback has no inflation term", 9, 20, 0, "0.9", false, true, 2.7},
		{"ten records", 10, 10, 8, "0.8", false, false, 4},
		{"an envelope", 10, 10, 8, "0.8", true, false, 6},
		{"an envelope at exactly 0.7", 10, 10, 7, "0.7", true, false, 3.5},
		{"the cap", 50, 4, 4, "1", false, false, 20},
		{"too few outcomes to inflate", 20, 19, 0, "0.9", false, false, 0},
		{"exactly 0.2 over", 20, 20, 14, "0.9", false, false, 7},
		{"inflated", 20, 20, 13, "0.9", false, true, 3.5},
		{"below zero", 20, 20, 0, "0.9", false, true, -3},
	} {
		sum := decimal.RequireFromString(c.confidence).Mul(whole(c.outcomes))
		got := Calibration{Tally: Tally{c.outcomes, c.correct, sum}, Anchored: c.anchored, envelope: c.envelope}
		if got.Bonus() != c.want || got.Inflated() != c.inflated {
			t.Errorf("%s: the bonus is %v and inflated is %v; want %v and %v", c.name, got.Bonus(), got.Inflated(), c.want, c.inflated)
		}
	}
}
