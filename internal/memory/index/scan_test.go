package index

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/vector"
)

func TestAScanInPartsFindsWhatSortingAllChunksWould(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2)) //nolint:gosec // The test is to repeat.
	open, closed, probe := uuid.UUID{1}, uuid.UUID{2}, Probe{Vector: []float32{0.6, 0.8}}
	c := newCopy(copyKey{})
	var all []Near
	for i := range leastPart {
		r := &record{compartment: []uuid.UUID{open, closed}[i%2]}
		r.Entry = uuid.UUID{byte(i / 256 % 256), byte(i % 256)}
		for start := range int32(3) {
			v := vector.New([]float32{dice.Float32() * 0.7, dice.Float32() * 0.7})
			r.chunks = append(r.chunks, chunk{start: start, vector: v})
			if r.compartment == open {
				all = append(all, Near{Entry: r.Entry, Start: int(start), Cosine: vector.Dot(vector.New(probe.Vector), v)})
			}
		}
		c.add(r)
	}
	slices.SortFunc(all, nearestFirst)
	for _, n := range []int{1, 100, 1000} {
		got, err := look([]*diaryCopy{c}, Scope{Compartments: []uuid.UUID{open}}, nil).Nearest(t.Context(), probe, n)
		if err != nil || !slices.EqualFunc(got, bestOfEach(all, n), func(a, b Near) bool { return nearestFirst(a, b) == 0 }) {
			t.Errorf("the nearest %d differ: %v", n, err)
		}
	}
}
