package score

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// shapes are ways to wire fake agents together. Trust enters at the first.
var shapes = map[string]func(b *builder, fakes []int32){
	"chain": chain,
	"ring": func(b *builder, fakes []int32) {
		chain(b, fakes)
		b.endorse(fakes[len(fakes)-1], fakes[0], 1)
	},
	"star": func(b *builder, fakes []int32) {
		b.endorseAll(fakes[:1], fakes)
		b.endorseAll(fakes, fakes[:1])
	},
	"cliques": func(b *builder, fakes []int32) {
		chain(b, fakes)
		for clique := range slices.Chunk(fakes, 100) {
			b.endorseAll(clique, clique)
		}
	},
}

func chain(b *builder, agents []int32) {
	for i := range agents[1:] {
		b.endorse(agents[i], agents[i+1], 1)
	}
}

func TestFakesThatNoSeedReachesHoldNothing(t *testing.T) {
	for name, wire := range shapes {
		b := &builder{}
		seed, fakes := b.seed(80), b.agents(1000)
		wire(b, fakes)
		b.endorse(fakes[0], seed, 1)
		for _, r := range b.compute()[fakes[0]:] {
			if r.Weight != 0 || r.Rooted != 0 || r.Via != nobody {
				t.Fatalf("%s: got %+v", name, r)
			}
		}
	}
}

func TestFakesBehindOneEndorsementHoldLessThanItsEndorser(t *testing.T) {
	for name, wire := range shapes {
		for _, size := range []int{2, 10, 1000, 5000} {
			for _, denouncement := range []float64{0, 0.5} {
				b := &builder{}
				seed, honest, fakes := b.seed(80), b.agent(), b.agents(size)
				b.endorse(seed, honest, 1)
				b.denounce(seed, honest, denouncement)
				b.endorse(honest, fakes[0], 1)
				wire(b, fakes)
				results := b.compute()
				ratio := totalWeight(results[fakes[0]:]) / results[honest].Weight
				if !(ratio > 0 && ratio < 1) {
					t.Errorf("%s of %d, denouncement %v: the fakes hold %v times the endorser's weight", name, size, denouncement, ratio)
				}
				if size == 1000 && denouncement == 0 {
					t.Logf("%s of %d: %.3f", name, size, ratio)
				}
			}
		}
	}
}

func totalWeight(results []Result) (total float64) {
	for _, r := range results {
		total += r.Weight
	}
	return total
}

func TestWeightRisesWithConfidence(t *testing.T) {
	previous := -1.0
	for _, confidence := range []float64{0, 0.001, 0.1, 0.5, 0.9, 1} {
		b := &builder{}
		b.endorse(b.seed(80), b.agent(), confidence)
		got := b.compute()[1].Weight
		if got <= previous || (got == 0) != (confidence == 0) {
			t.Errorf("a confidence of %v gives %v, and less gave %v", confidence, got, previous)
		}
		previous = got
	}
}

func TestEachEndorserAndAccuserCountsOnce(t *testing.T) {
	b := &builder{}
	seed, once, often := b.seed(80), b.agent(), b.agent()
	b.endorse(seed, once, 0.8)
	b.denounce(seed, once, 0.08)
	for _, strength := range []float64{0.2, 1, 1, 0.5} {
		b.endorse(seed, often, 0.8*strength)
		b.denounce(seed, often, 0.08*strength)
	}
	if r := b.compute(); r[once].Weight != r[often].Weight || r[often].Endorsements != 4 || r[often].Endorsers != 1 {
		t.Errorf("once: %+v\noften: %+v", r[once], r[often])
	}
}

func TestDeactivatedAgentsHoldAndPassNothing(t *testing.T) {
	b := &builder{}
	seed, friend := b.seed(80), b.agent()
	b.endorse(seed, friend, 1)
	before := b.compute()
	gone := b.add(Agent{Seed: true, Deactivated: true})
	b.endorse(seed, gone, 1)
	b.endorse(gone, b.agent(), 1)
	b.denounce(gone, friend, 1)
	if after := b.compute(); !slices.Equal(after[:gone], before) || totalWeight(after[gone:]) != 0 {
		t.Errorf("before: %+v\nafter: %+v", before, after)
	}
}

func TestDenouncementsCountByTheAccusersStanding(t *testing.T) {
	b := &builder{}
	seed, victims := b.seed(80), b.agents(4)
	strong, weak, disgraced := b.agent(), b.agent(), b.agent()
	b.endorseAll([]int32{seed}, append(victims, strong, disgraced))
	b.endorse(seed, weak, 0.3)
	b.denounce(seed, disgraced, 1)
	for i, accuser := range []int32{strong, weak, disgraced, b.agent()} {
		b.denounce(accuser, victims[i], 1)
	}
	r := b.compute()[victims[0]:]
	if r[0].Weight >= r[1].Weight || r[1].Weight >= r[2].Weight || r[2].Weight >= r[3].Weight {
		t.Errorf("the victims' weights do not rise as their accusers' fall: %+v", r[:4])
	}
}

func TestReturningADenouncementDoesNotUndoIt(t *testing.T) {
	b := &builder{}
	bystander, accuser, accused := b.seed(80), b.seed(80), b.seed(80)
	b.denounce(accuser, accused, 1)
	b.denounce(accused, accuser, 1)
	if r := b.compute(); r[accused].Weight > r[bystander].Weight/100 {
		t.Errorf("the accused keeps %v of %v", r[accused].Weight, r[bystander].Weight)
	}
}

func TestUnreachedAgentsChangeNobodysWeight(t *testing.T) {
	eachRandomNetwork(t, func(t *testing.T, b *builder, rng *rand.Rand) {
		before, old := b.compute(), indexes(len(b.Agents))
		fakes := b.agents(20)
		b.endorseAll(fakes, fakes)
		for _, fake := range fakes {
			b.endorse(fake, pick(rng, old...), 1)
			b.denounce(fake, pick(rng, old...), 1)
		}
		for i, r := range b.compute()[:len(old)] {
			if was := before[i]; r.Weight != was.Weight || r.Rooted != was.Rooted || r.Via != was.Via {
				t.Errorf("agent %d went from %+v to %+v", i, was, r)
			}
		}
	})
}

func TestEveryWeightRestsOnAPathOfNoLighterAgents(t *testing.T) {
	eachRandomNetwork(t, func(t *testing.T, b *builder, _ *rand.Rand) {
		results := b.compute()
		if total := totalWeight(results); !(total <= 1) {
			t.Errorf("the weights add up to %v", total)
		}
		for _, i := range indexes(len(results)) {
			r, heaviest := results[i], 0.0
			if b.Agents[i].Seed || r.Weight == 0 {
				if r.Via != nobody {
					t.Errorf("agent %d has a path: %+v", i, r)
				}
				continue
			}
			var endorsers []int32
			for _, e := range b.Endorsements {
				if e.To == i && e.From != i && e.Confidence > 0 {
					endorsers, heaviest = append(endorsers, e.From), max(heaviest, results[e.From].Weight)
				}
			}
			if !slices.Contains(endorsers, r.Via) || results[r.Via].Weight != heaviest || r.Weight > heaviest {
				t.Errorf("agent %d, whose heaviest endorser has %v: got %+v", i, heaviest, r)
			}
			end := i
			for hops := 0; results[end].Via != nobody && hops < len(results); hops++ {
				end = results[end].Via
			}
			if !b.Agents[end].Seed {
				t.Errorf("the path of agent %d ends at %d, which is no seed", i, end)
			}
		}
	})
}

func TestRootedScoreTellsTheClosestWeightsApart(t *testing.T) {
	rng := seeded(1)
	for range 10_000 {
		weight := shorten(math.Pow(10, -300*rng.Float64()))
		below := shorten(math.Nextafter(weight, 0))
		if !(0 < rooted(below) && rooted(below) < rooted(weight) && rooted(weight) <= 100) {
			t.Fatalf("%v gives %v, and %v gives %v", below, rooted(below), weight, rooted(weight))
		}
	}
}
