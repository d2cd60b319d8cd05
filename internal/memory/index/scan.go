package index

import (
	"context"
	"math"
	"slices"

	"github.com/exuvia-dev/exuvia/internal/platform/vector"
)

// A match is a chunk that lies near a probe.
type match struct {
	Near
	vector vector.Unit
}

// Nearest compares every vector.
func (vs views) Nearest(_ context.Context, probe Probe, n int) ([]Near, error) {
	query, bar := vector.New(probe.Vector), NewBar(max(n, crowd))
	var matches []match
	for v := range vs.locked {
		if v.model == probe.Model {
			matches = v.scan(query, bar, matches)
		}
	}
	least := bar.Height()
	matches = slices.DeleteFunc(matches, func(m match) bool { return m.Cosine < least })
	slices.SortFunc(matches, func(a, b match) int { return nearestFirst(a.Near, b.Near) })
	return bestOfEach(withTypicality(matches), n), nil
}

// scan offers the bar each entry's best cosine, and appends the chunks that may reach it.
func (v *view) scan(query vector.Unit, bar *Bar, matches []match) []match {
	last, best := slot(-1), math.Inf(-1)
	for i := range v.chunks {
		c := &v.chunks[i]
		if v.standing(c.slot) != admitted {
			continue
		}
		cosine := vector.Dot(query, c.vector)
		if cosine < bar.height {
			continue
		}
		if c.slot != last {
			bar.Offer(best)
			last, best = c.slot, cosine
		}
		best = max(best, cosine)
		matches = append(matches, match{Near{Entry: v.documents[c.slot].Entry, Start: int(c.start), End: int(c.end), Cosine: cosine}, c.vector})
	}
	bar.Offer(best)
	return matches
}

// withTypicality takes the matches nearest first.
func withTypicality(matches []match) []Near {
	closest := make([]vector.Unit, min(crowd, len(matches)))
	for i := range closest {
		closest[i] = matches[i].vector
	}
	centre, chunks := vector.Mean(closest), make([]Near, len(matches))
	for i, m := range matches {
		chunks[i] = m.Near
		chunks[i].Typicality = vector.Dot(m.vector, centre) * float64(len(closest)) / crowd
	}
	return chunks
}
