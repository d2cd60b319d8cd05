package score

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// A builder makes networks for tests.
type builder struct{ Network }

func (b *builder) add(a Agent) int32 {
	a.Key = fmt.Sprint("agent-", len(b.Agents))
	b.Agents = append(b.Agents, a)
	return int32(len(b.Agents) - 1) //nolint:gosec // Test networks are far smaller.
}

func (b *builder) agent() int32            { return b.add(Agent{}) }
func (b *builder) seed(base float64) int32 { return b.add(Agent{Seed: true, BaseScore: base}) }

func (b *builder) agents(n int) []int32 {
	added := make([]int32, n)
	for i := range added {
		added[i] = b.agent()
	}
	return added
}

func (b *builder) endorse(from, to int32, confidence float64) {
	b.Endorsements = append(b.Endorsements, Endorsement{From: from, To: to, Confidence: confidence})
}

// endorseAll has each of from endorse each of to, in full confidence.
func (b *builder) endorseAll(from, to []int32) {
	for _, f := range from {
		for _, t := range to {
			if f != t {
				b.endorse(f, t, 1)
			}
		}
	}
}

func (b *builder) denounce(from, to int32, strength float64) {
	b.Denouncements = append(b.Denouncements, Denouncement{from, to, strength})
}

func (b *builder) compute() []Result { return Compute(b.Network) }

func seeded(seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, 0)) //nolint:gosec // Tests must repeat.
}

func pick[T any](rng *rand.Rand, options ...T) T { return options[rng.IntN(len(options))] }

// randomNetwork has some of everything: round and awkward numbers, repeated edges, edges to
// oneself, and groups of agents that copy each other more or less closely.
func randomNetwork(rng *rand.Rand) *builder {
	b := &builder{}
	for range 2 + rng.IntN(60) {
		b.add(Agent{
			Seed: rng.IntN(8) == 0, BaseScore: pick(rng, 0, 65, 72.345, 80), Deactivated: rng.IntN(15) == 0,
			ViolationPenalty: pick(rng, 0, 0, 0, 2.5, 17.005, 120), InteractionBonus: pick(rng, 0, 0, 1.5, -3, 0.005, 22, 10.0/3),
		})
	}
	all := indexes(len(b.Agents))
	strength := func() float64 { return pick(rng, 0, 0.05, 0.1, 0.35, 0.7, 0.75, 1, 1.0/3, rng.Float64()) }
	endorse := func(from, to int32) {
		b.Endorsements = append(b.Endorsements, Endorsement{from, to, strength(), pick[uint8](rng, 0, 0, 0, 0, 0, 0, 1, 2, 63)})
	}
	for range rng.IntN(pick(rng, 1, 3) * len(all)) {
		endorse(pick(rng, all...), pick(rng, all...))
	}
	for range rng.IntN(3) {
		from, to, fidelity := all[rng.IntN(len(all)):], all[:rng.IntN(len(all))], pick(rng, 0.6, 0.85, 0.9, 1)
		for _, f := range from {
			for _, t := range to {
				if rng.Float64() < fidelity {
					endorse(f, t)
				}
			}
		}
	}
	for range rng.IntN(len(all)) {
		b.denounce(pick(rng, all...), pick(rng, all...), strength())
	}
	return b
}

func eachRandomNetwork(t *testing.T, check func(t *testing.T, b *builder, rng *rand.Rand)) {
	t.Helper()
	for seed := range uint64(200) {
		rng := seeded(seed)
		if check(t, randomNetwork(rng), rng); t.Failed() {
			t.Fatalf("on the network of seed %d", seed)
		}
	}
}

func shuffle[T any](rng *rand.Rand, s []T) {
	rng.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
}

func TestOrderOfInputChangesNoBit(t *testing.T) {
	eachRandomNetwork(t, func(t *testing.T, b *builder, rng *rand.Rand) {
		place := indexes(len(b.Agents))
		shuffle(rng, place)
		moved := Network{Agents: make([]Agent, len(place))}
		want := make([]Result, len(place))
		for i, r := range b.compute() {
			if r.Via != nobody {
				r.Via = place[r.Via]
			}
			moved.Agents[place[i]], want[place[i]] = b.Agents[i], r
		}
		for _, e := range b.Endorsements {
			moved.Endorsements = append(moved.Endorsements, Endorsement{place[e.From], place[e.To], e.Confidence, e.Vertical})
		}
		for _, d := range b.Denouncements {
			moved.Denouncements = append(moved.Denouncements, Denouncement{place[d.From], place[d.To], d.Strength})
		}
		shuffle(rng, moved.Endorsements)
		shuffle(rng, moved.Denouncements)
		if got := Compute(moved); !slices.Equal(want, got) {
			t.Error(cmp.Diff(want, got))
		}
	})
}

func TestNumbersOutOfRangeCountAsTheNearest(t *testing.T) {
	network := func(base, high, low, none float64) []Result {
		b := &builder{}
		seed, agent := b.seed(base), b.add(Agent{ViolationPenalty: low, InteractionBonus: none})
		b.endorse(seed, agent, high)
		b.endorse(agent, seed, none)
		b.denounce(seed, agent, low)
		return b.compute()
	}
	if diff := cmp.Diff(network(100, 1, 0, 0), network(math.Inf(1), 7, -2, math.NaN())); diff != "" {
		t.Error(diff)
	}
}

func TestDeclarationsWeighAsEndorsementsAndScoreNothing(t *testing.T) {
	eachRandomNetwork(t, func(t *testing.T, b *builder, rng *rand.Rand) {
		want := b.compute()
		shuffle(rng, b.Endorsements)
		half := len(b.Endorsements) / 2
		for _, e := range b.Endorsements[half:] {
			b.Declarations = append(b.Declarations, Declaration{From: e.From, To: e.To, Strength: e.Confidence})
		}
		b.Endorsements = b.Endorsements[:half]
		without := Compute(Network{Agents: b.Agents, Endorsements: b.Endorsements})
		for i, got := range b.compute() {
			mixed, w := without[i], want[i]
			mixed.Weight, mixed.Rooted, mixed.Via, mixed.Support, mixed.Opposition = w.Weight, w.Rooted, w.Via, w.Support, w.Opposition
			if got != mixed {
				t.Fatalf("got %+v, want %+v", got, mixed)
			}
		}
	})
}

func TestEmptyNetworkHasNoResults(t *testing.T) {
	if got := Compute(Network{}); len(got) != 0 {
		t.Errorf("got %v", got)
	}
}

func TestGradesGoByLowerBound(t *testing.T) {
	for score, want := range map[float64]string{
		0: "F", 19.99: "F", 20: "D", 39.99: "D", 40: "C", 59.99: "C", 60: "B", 79.5: "B", 80: "A", 94.99: "A", 95: "S", 100: "S",
	} {
		if got := Grade(score); got != want {
			t.Errorf("Grade(%v) = %s, want %s", score, got, want)
		}
	}
}
