package index

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/exuvia-dev/exuvia/internal/platform/vector"
)

// A match is a chunk that lies near a probe.
type match struct {
	Near
	vector vector.Unit
}

const (
	// A view is scanned in parts of at least leastPart chunks, side by side, since one
	// core can't draw on all of memory's speed.
	leastPart, mostParts = 8192, 8
	// lookahead is how many chunks early a vector is fetched, which halves a large scan's time.
	lookahead = 6
)

// Nearest compares every vector.
func (vs views) Nearest(_ context.Context, probe Probe, n int) ([]Near, error) {
	query, bars := vector.New(probe.Vector), make([]*Bar, min(runtime.GOMAXPROCS(0), mostParts))
	for i := range bars {
		bars[i] = NewBar(max(n, crowd))
	}
	found := make([][]match, len(bars))
	for v := range vs.locked {
		if v.model != probe.Model {
			continue
		}
		var others sync.WaitGroup
		parts := divide(v.chunks, len(bars))
		for i := 1; i < len(parts); i++ {
			others.Go(func() { found[i] = v.scan(parts[i], query, bars[i], found[i]) })
		}
		found[0] = v.scan(parts[0], query, bars[0], found[0])
		others.Wait()
	}
	least := math.Inf(-1)
	for _, bar := range bars {
		least = max(least, bar.Height())
	}
	matches := slices.DeleteFunc(slices.Concat(found...), func(m match) bool { return m.Cosine < least })
	slices.SortFunc(matches, func(a, b match) int { return nearestFirst(a.Near, b.Near) })
	return bestOfEach(withTypicality(matches), n), nil
}

// divide returns one part at least. An entry may fall into two, since each has a bar of its own.
func divide(chunks []chunk, most int) [][]chunk {
	parts := make([][]chunk, max(1, min(most, len(chunks)/leastPart)))
	for i := range parts {
		parts[i] = chunks[i*len(chunks)/len(parts) : (i+1)*len(chunks)/len(parts)]
	}
	return parts
}

// scan offers the bar each entry's best cosine, and appends the chunks that may reach it.
func (v *view) scan(chunks []chunk, query vector.Unit, bar *Bar, matches []match) []match {
	last, best := slot(-1), math.Inf(-1)
	for i := range chunks {
		c := &chunks[i]
		if v.standing(c.slot) != admitted {
			continue
		}
		cosine := vector.DotBefore(query, c.vector, chunks[min(i+lookahead, len(chunks)-1)].vector)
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
