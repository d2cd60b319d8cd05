package score

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// nobody stands where an agent's index would.
const nobody = -1

// A graph is a network in canonical form: agents in the order of their keys, and each agent's edges
// sorted. A sum of floats depends on the order of its terms, so this is what makes results repeat.
type graph struct {
	agents       []Agent
	origin       []int32  // Each agent's index in the network.
	endorsements [][]edge // By the agent that received them.
	declarations [][]edge // Likewise.
	accusations  [][]edge // Likewise.
}

// An edge is an endorsement, a declaration or a denouncement, as its target sees it.
type edge struct {
	from     int32
	vertical uint8
	strength float64
}

func newGraph(network Network) *graph {
	n := len(network.Agents)
	g := &graph{
		agents:       make([]Agent, n),
		origin:       indexes(n),
		endorsements: make([][]edge, n),
	}
	slices.SortFunc(g.origin, func(a, b int32) int { return strings.Compare(network.Agents[a].Key, network.Agents[b].Key) })
	rank := inverse(g.origin)
	for i, a := range network.Agents {
		a.BaseScore = within(a.BaseScore, 0, 100)
		a.ViolationPenalty = within(a.ViolationPenalty, 0, math.MaxFloat32)
		a.InteractionBonus = within(a.InteractionBonus, -math.MaxFloat32, math.MaxFloat32)
		g.agents[rank[i]] = a
	}
	for _, e := range network.Endorsements {
		if to := rank[e.To]; e.From != e.To {
			g.endorsements[to] = append(g.endorsements[to], edge{rank[e.From], e.Vertical, within(e.Confidence, 0, 1)})
		}
	}
	for _, edges := range g.endorsements {
		slices.SortFunc(edges, bySourceThenStrongest)
	}
	g.declarations, g.accusations = byTarget(network.Declarations, rank), byTarget(network.Denouncements, rank)
	return g
}

func byTarget(declarations []Declaration, rank []int32) [][]edge {
	received := make([][]edge, len(rank))
	for _, d := range declarations {
		if to := rank[d.To]; d.From != d.To {
			received[to] = append(received[to], edge{from: rank[d.From], strength: within(d.Strength, 0, 1)})
		}
	}
	for _, edges := range received {
		slices.SortFunc(edges, bySourceThenStrongest)
	}
	return received
}

// backing returns each agent's endorsements and declarations of trust together.
func (g *graph) backing() [][]edge {
	all := slices.Clone(g.endorsements)
	for i, declared := range g.declarations {
		if len(declared) > 0 {
			all[i] = slices.Concat(all[i], declared)
			slices.SortFunc(all[i], bySourceThenStrongest)
		}
	}
	return all
}

func bySourceThenStrongest(a, b edge) int {
	return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(b.strength, a.strength))
}

// firstOfSource reports whether edges[k] is the first, and so the strongest, from its source.
func firstOfSource(edges []edge, k int) bool { return k == 0 || edges[k-1].from != edges[k].from }

func within(x, low, high float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return min(max(x, low), high)
}

// indexes returns 0, 1, ... n-1.
func indexes(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// inverse returns the place of each index in an order.
func inverse(order []int32) []int32 {
	place := make([]int32, len(order))
	for i, x := range order {
		place[x] = int32(i)
	}
	return place
}
