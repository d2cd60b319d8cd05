package score

import (
	"math"
	"slices"
)

const (
	// damping is the most of its weight that an agent passes on. One endorsement carries half of
	// that at most, so all that lies behind it holds less than 1/3 * (1 + 2/3 + 4/9 + ...) = 1 times
	// its endorser's weight.
	damping = 2.0 / 3
	// maxHops is how far trust travels. By then less than 1e-11 of it is still moving.
	maxHops = 64
	// hearings is how often denouncements are weighed. The second discounts accusers that the first
	// discredited. That also acquits two agents that only accuse each other, which the third undoes:
	// otherwise one could shake off any denouncement by returning it.
	hearings = 3
)

// A flow is the network as trust moves through it: without deactivated or excluded agents or edges
// of no strength, and with only the strongest edge for, and the strongest against, between two agents.
// Here an agent that has declared trust is one more endorser.
type flow struct {
	grant     []float64 // What each seed starts with.
	endorsers [][]edge
	accusers  [][]edge
	rate      []float64 // The part of its weight that an agent passes on for each unit of confidence.
}

// weigh sets the weights, and the paths that explain them.
func (g *graph) weigh(results []Result) {
	f := newFlow(g)
	credit := slices.Repeat([]float64{1}, len(results))
	weights := f.settle(credit)
	for range hearings {
		if !f.hear(weights, credit) {
			break
		}
		weights = f.settle(credit)
	}
	for i, w := range weights {
		weights[i] = shorten(w)
	}
	for i, via := range f.bestPaths(weights) {
		results[i].Weight, results[i].Rooted, results[i].Via = weights[i], rooted(weights[i]), via
		results[i].Support, results[i].Opposition = f.favour(i, weights), opinion(f.accusers[i], weights)
	}
}

// rooted spreads weights, which span many powers of ten, over a scale of 0 to 100. It ignores the
// size of the network, which anyone can inflate.
func rooted(weight float64) float64 { return 100 * math.Sqrt(math.Sqrt(math.Sqrt(weight))) }

// shorten drops the last 16 bits of a weight. Roots bring numbers closer together, and would give
// one rooted score to weights that differed in those bits alone.
func shorten(weight float64) float64 {
	return math.Float64frombits(math.Float64bits(weight) &^ (1<<16 - 1))
}

func newFlow(g *graph) *flow {
	n := len(g.agents)
	f := &flow{
		grant:     make([]float64, n),
		endorsers: g.carrying(g.backing()),
		accusers:  g.carrying(g.accusations),
		rate:      make([]float64, n),
	}
	given := make([]float64, n)
	for _, edges := range f.endorsers {
		for _, e := range edges {
			given[e.from] += e.strength
		}
	}
	var seeds []int
	for i, a := range g.agents {
		// The 1 is a share that nobody gets. Without it a lone endorsement would carry everything,
		// however faint its confidence.
		f.rate[i] = damping / (1 + given[i])
		if a.Seed && !a.weightless() {
			seeds = append(seeds, i)
		}
	}
	for _, i := range seeds {
		f.grant[i] = (1 - damping) / float64(len(seeds))
	}
	return f
}

func (a Agent) weightless() bool { return a.Deactivated || a.Excluded }

// carrying returns the edges that count in a flow.
func (g *graph) carrying(all [][]edge) [][]edge {
	kept := make([][]edge, len(all))
	for to, edges := range all {
		if g.agents[to].weightless() {
			continue
		}
		kept[to] = make([]edge, 0, len(edges))
		for k, e := range edges {
			if firstOfSource(edges, k) && e.strength > 0 && !g.agents[e.from].weightless() {
				kept[to] = append(kept[to], e)
			}
		}
	}
	return kept
}

// settle lets trust flow from the seeds, one hop a round. An agent keeps its credit's part of what
// reaches it, and unless it is a seed no more than its weightiest endorser had the round before.
// Weights start at 0 and only grow, so that cap always leads back to a seed: agents in a circle
// can't raise it for each other. What an agent does not keep, it can't pass on.
func (f *flow) settle(credit []float64) []float64 {
	weights, next := make([]float64, len(credit)), make([]float64, len(credit))
	// The two are side by side because fetching an endorser from memory is most of the cost.
	sources := make([]struct{ weight, offer float64 }, len(credit))
	for range 1 + maxHops {
		for i, w := range weights {
			sources[i].weight, sources[i].offer = w, w*f.rate[i]
		}
		for i, edges := range f.endorsers {
			inflow := f.grant[i]
			var ceiling uint64 // Positive floats sort as their bits do, and integers compare faster.
			for _, e := range edges {
				from := sources[e.from]
				// The conversion stops the compiler from fusing the operations on some processors.
				inflow += float64(e.strength * from.offer)
				ceiling = max(ceiling, math.Float64bits(from.weight))
			}
			if next[i] = credit[i] * inflow; f.grant[i] == 0 {
				next[i] = min(next[i], math.Float64frombits(ceiling))
			}
		}
		if slices.Equal(weights, next) {
			break
		}
		weights, next = next, weights
	}
	return weights
}

// hear sets each agent's credit from the share of opinion that is in its favour, each opinion
// counted by its strength and its holder's weight. It reports whether any credit changed.
func (f *flow) hear(weights, credit []float64) (changed bool) {
	for i := range credit {
		kept := 1.0
		if against := opinion(f.accusers[i], weights); against > 0 {
			favour := f.favour(i, weights)
			// The share is raised to the 16th power, since complaints are rare even against frauds.
			kept = favour / (favour + against)
			for range 4 {
				kept *= kept
			}
		}
		changed = changed || kept != credit[i]
		credit[i] = kept
	}
	return changed
}

func (f *flow) favour(i int, weights []float64) float64 {
	return f.grant[i] + opinion(f.endorsers[i], weights)
}

func opinion(edges []edge, weights []float64) (sum float64) {
	for _, e := range edges {
		sum += float64(e.strength * weights[e.from])
	}
	return sum
}
