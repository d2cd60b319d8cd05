package score

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"
)

const (
	sybilPenalty     = 20
	diversityPenalty = 10

	// Agents with fewer neighbours look alike by chance: every newcomer that one agent endorsed does.
	minNeighbours = 3
	// maxStrides keeps the mean of a cluster linear in its size. Up to twice as many members, and
	// one more, it takes in every pair.
	maxStrides = 128
)

var (
	clusterThreshold   = threshold{4, 5}
	suspicionThreshold = threshold{1, 2}
)

// penaliseLookalikes finds the agents whose neighbourhoods are alike, and sets their penalties.
func (g *graph) penaliseLookalikes(results []Result) {
	neighbours := g.neighbourhoods()
	for i, a := range g.agents {
		if a.Seed || a.Deactivated || len(neighbours[i]) < minNeighbours {
			neighbours[i] = nil
		}
	}
	sets := newFamily(neighbours)
	for _, members := range sets.groups(suspicionThreshold) {
		for _, i := range members {
			if results[i].Verticals < diverseVerticals {
				results[i].DiversityPenalty = diversityPenalty
			}
		}
	}
	for _, members := range sets.groups(clusterThreshold) {
		if meanExceeds(sets, members, clusterThreshold) {
			g.flag(members, results)
		}
	}
}

// neighbourhoods lists the agents that each has endorsed or been endorsed by. As in the
// specification, an agent is not its own neighbour.
func (g *graph) neighbourhoods() [][]int32 {
	neighbours := make([][]int32, len(g.agents))
	for to, edges := range g.endorsements {
		for _, e := range edges {
			neighbours[to] = append(neighbours[to], e.from)
			neighbours[e.from] = append(neighbours[e.from], int32(to))
		}
	}
	for i, list := range neighbours {
		slices.Sort(list)
		neighbours[i] = slices.Compact(list)
	}
	return neighbours
}

func (g *graph) flag(members []int32, results []Result) {
	hash := sha256.New()
	for _, i := range members {
		hash.Write(fmt.Appendf(nil, "%d:%s", len(g.agents[i].Key), g.agents[i].Key))
	}
	cluster := hex.EncodeToString(hash.Sum(nil)[:16])
	for _, i := range members {
		r := &results[i]
		r.Cluster, r.Flagged = cluster, g.agents[i].ClearedCluster != cluster
		if r.Flagged {
			r.SybilPenalty = sybilPenalty
		} else {
			r.DiversityPenalty = 0
		}
	}
}

// meanExceeds reports whether the mean similarity of the pairs of members is over t. It stands the
// members in a circle and compares each with those some strides ahead: with all strides up to half
// the circle, or in a large one with maxStrides of them, evenly spread.
func meanExceeds(sets *family, members []int32, t threshold) bool {
	n := len(members)
	strides := min(n/2, maxStrides)
	sharedByUnion := map[int]int64{} // Fractions are added by denominator, to keep the mean exact.
	var pairs int64
	for i, a := range members {
		sets.hold(sets.of[a])
		for s := 1; s <= strides; s++ {
			stride := s * (n / 2) / strides
			if 2*stride == n && i >= stride {
				continue // Opposite members would meet twice.
			}
			b := members[(i+stride)%n]
			shared := sets.sharedWithHeld(sets.of[b])
			sharedByUnion[len(sets.of[a])+len(sets.of[b])-shared] += int64(shared)
			pairs++
		}
	}
	sum := new(big.Rat)
	for union, shared := range sharedByUnion {
		sum.Add(sum, big.NewRat(shared, int64(union)))
	}
	return sum.Cmp(big.NewRat(pairs*int64(t.num), int64(t.den))) > 0
}
