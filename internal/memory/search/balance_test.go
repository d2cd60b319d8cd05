package search

import (
	"math"
	"testing"
)

func TestTheArmThatStandsOutWeighsMore(t *testing.T) {
	arm := func(n int, score func(rank int) float64) (ranking []candidate) {
		for rank := range n {
			ranking = append(ranking, candidate{score: score(rank), cosine: score(rank)})
		}
		return ranking
	}
	flat := arm(head, func(int) float64 { return 1 })
	even := arm(head, func(rank int) float64 { return float64(head - rank) })
	peaked := arm(head, func(rank int) float64 { return float64(max(1, 2-rank)) })
	// One peak in a hundred lies 10.05 deviations out, and an even slope spans 3.43.
	for name, c := range map[string]struct {
		keyword, meaning []candidate
		want             float64
	}{
		"arms alike":            {even, even, 0.5},
		"equal scores in both":  {flat, flat, 0.5},
		"a single match":        {flat[:1], even, 0.746},
		"one near in meaning":   {even, peaked, 0.254},
		"a word that all have":  {flat, even, 0.368},
		"no match":              {nil, peaked, 0.5},
		"too few to tell apart": {peaked, even[:head-1], 0.5},
	} {
		if got := keywordWeight(c.keyword, c.meaning); !(math.Abs(got-c.want) < 0.001) {
			t.Errorf("%s: the keyword arm weighs %.3f, want %.3f", name, got, c.want)
		}
	}
}
