package main

import (
	"math"
	"testing"
)

func TestMetricsAgreeWithWorkedExamples(t *testing.T) {
	hits, relevant := []string{"x", "a", "y", "b"}, []string{"a", "b", "c"}
	if got := recall.score(hits, relevant); math.Abs(got-2.0/3) > 1e-9 {
		t.Errorf("recall = %v, want 2/3", got)
	}
	// Ranks 2 and 4 gain 0.6309 + 0.4307, of an ideal 1 + 0.6309 + 0.5.
	if got := ndcg.score(hits, relevant); math.Abs(got-0.4982) > 1e-4 {
		t.Errorf("nDCG = %v, want 0.4982", got)
	}
}
