package score

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"
)

func measure(b *testing.B, network *builder) {
	b.ReportAllocs()
	for b.Loop() {
		network.compute()
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "process-MB")
}

// BenchmarkMillion scores 100,000 agents with 1,000,000 endorsements and 50,000 denouncements.
func BenchmarkMillion(b *testing.B) {
	const agents = 100_000
	uniform := func(rng *rand.Rand, _ []Endorsement) int32 { return rng.Int32N(agents) }
	// Most endorsements go to agents in proportion to those they have, which grows hubs.
	preferential := func(rng *rand.Rand, earlier []Endorsement) int32 {
		if len(earlier) == 0 || rng.IntN(5) == 0 {
			return rng.Int32N(agents)
		}
		return pick(rng, earlier...).To
	}
	// Everyone chooses among the same few, so no neighbour is rare. This is the hard case for clusters.
	crowded := func(rng *rand.Rand, _ []Endorsement) int32 { return rng.Int32N(100) }

	for _, shape := range []struct {
		name   string
		target func(*rand.Rand, []Endorsement) int32
	}{{"uniform", uniform}, {"preferential", preferential}, {"crowded", crowded}} {
		b.Run(shape.name, func(b *testing.B) {
			rng, n := seeded(1), &builder{}
			for i := range agents {
				n.add(Agent{Seed: i%1000 == 0, BaseScore: 80})
			}
			for range 10 * agents {
				n.Endorsements = append(n.Endorsements, Endorsement{
					rng.Int32N(agents), shape.target(rng, n.Endorsements), float64(1+rng.IntN(100)) / 100, pick[uint8](rng, 0, 1, 2, 3),
				})
			}
			for range agents / 2 {
				n.denounce(rng.Int32N(agents), rng.Int32N(agents), rng.Float64())
			}
			measure(b, n)
		})
	}
}

// BenchmarkHub scores crowds that all endorse the same hubs, at two sizes to show how time grows.
func BenchmarkHub(b *testing.B) {
	for _, shape := range []struct {
		name               string
		hubs, own, skipped int // Each also endorses own others at random, and leaves out skipped hubs.
	}{
		{"one", 1, 3, 0},
		{"identical", 10, 0, 0},
		{"near-identical", 20, 1, 1},
		{"just-unlike", 4, 2, 0},
	} {
		for _, size := range []int{10_000, 40_000} {
			b.Run(fmt.Sprint(shape.name, "/", size), func(b *testing.B) {
				rng, n := seeded(1), &builder{}
				hubs, crowd, others := n.agents(shape.hubs), n.agents(size), n.agents(size)
				n.endorseAll([]int32{n.seed(80)}, crowd[:10])
				for i, agent := range crowd {
					shuffle(rng, hubs)
					n.endorseAll(crowd[i:i+1], hubs[shape.skipped:])
					for range shape.own {
						n.endorse(agent, pick(rng, others...), 1)
					}
				}
				measure(b, n)
			})
		}
	}
}
