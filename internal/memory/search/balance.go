package search

import (
	"math"
	"slices"
)

// keywordWeight is the keyword arm's share of a fused score. The arm whose best hit
// stands further out from its others gets more, since it has probably found
// something. Too few entries can't show that, and then each arm has half.
func keywordWeight(keyword, meaning []candidate) float64 {
	if len(keyword) == 0 || len(meaning) < head {
		return 0.5
	}
	// The entries that match no word fill the head with zeros.
	var matches, nearness [head]float64
	for i, c := range keyword {
		matches[i] = c.score
	}
	for i, c := range meaning {
		nearness[i] = distinct(c)
	}
	byKeyword, byMeaning := prominence(matches[:]), prominence(nearness[:])
	return byKeyword / (byKeyword + byMeaning)
}

// prominence is the range of scores in standard deviations. For a hundred, that lies
// between 2 and about 10. Equal scores have the least.
func prominence(scores []float64) float64 {
	worst, best := slices.Min(scores), slices.Max(scores)
	if worst == best {
		return 2
	}
	var sum, squares float64
	for _, score := range scores {
		scaled := (score - worst) / (best - worst)
		sum, squares = sum+scaled, squares+scaled*scaled
	}
	n := float64(len(scores))
	return n / math.Sqrt(n*squares-sum*sum)
}
