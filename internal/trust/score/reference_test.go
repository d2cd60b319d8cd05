package score

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestWorkedExample(t *testing.T) {
	for bonus, score := range map[float64]float64{0: 62.47, 1.5: 63.97} {
		b := &builder{}
		alice, first, second := b.add(Agent{InteractionBonus: bonus}), b.seed(72), b.seed(65)
		b.Endorsements = []Endorsement{{first, alice, 0.8, 0}, {second, alice, 0.7, 1}}
		want := Result{
			Score: score, Direct: 75, Propagated: 51.55, CrossVertical: 20, InteractionBonus: bonus,
			Endorsements: 2, Endorsers: 2, Verticals: 2, Via: first,
		}
		if diff := cmp.Diff(want, b.compute()[alice], cmpopts.IgnoreFields(Result{}, "Weight", "Rooted", "Support")); diff != "" {
			t.Error(diff)
		}
	}
}

func TestPropagationStopsAfterTwoRounds(t *testing.T) {
	b := &builder{}
	b.seed(80)
	for _, a := range b.agents(4) {
		b.endorse(a-1, a, 1)
	}
	// The base is 61 for each. The first round gives 85 and then 79.3, and the second reads those.
	results := b.compute()
	for i, want := range []float64{80, 85, 86.5, 84.79, 84.79} {
		if got := results[i].Score; got != want {
			t.Errorf("%d hops from the seed: got %v, want %v", i, got, want)
		}
	}
}

func TestRoundingIsExact(t *testing.T) {
	for _, c := range []struct {
		name        string
		bonus       float64
		confidences []float64
		want        float64
	}{
		{"half a cent that a float holds as less", 1.005, nil, 1.01},
		{"just under half a cent", 1.0049999999999997, nil, 1},
		{"a mean that never ends, in a total that does", 0.005, []float64{1, 0, 0}, 21.01},
		{"a third that is cut short", 0.005, []float64{0.3333333333333333}, 21},
	} {
		b := &builder{}
		agent := b.add(Agent{InteractionBonus: c.bonus})
		for _, confidence := range c.confidences {
			b.endorse(b.agent(), agent, confidence)
		}
		if got := b.compute()[agent].Score; got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestFloorBeatsPenaltiesAndDeactivationBeatsTheFloor(t *testing.T) {
	b := &builder{}
	fined := b.add(Agent{Seed: true, BaseScore: 80, ViolationPenalty: 50})
	gone := b.add(Agent{Seed: true, BaseScore: 80, Deactivated: true})
	praised := b.seed(50)
	b.endorse(fined, praised, 1)
	results := b.compute()
	for agent, want := range map[int32]float64{fined: 80, gone: 0, praised: 85} {
		if r := results[agent]; r.Score != want || r.SeedFloor != (agent == fined) {
			t.Errorf("agent %d: got %+v, want the score %v", agent, r, want)
		}
	}
}

func TestScoresMatchAModelInFractions(t *testing.T) {
	eachRandomNetwork(t, func(t *testing.T, b *builder, _ *rand.Rand) {
		results := b.compute()
		var scores []*big.Rat
		for range 3 {
			next := make([]*big.Rat, len(results))
			for _, i := range indexes(len(results)) {
				next[i] = modelScore(b.Network, i, results[i].SybilPenalty+results[i].DiversityPenalty, scores)
			}
			scores = next
		}
		for i, r := range results {
			if want, _ := scores[i].Float64(); r.Score != want {
				t.Errorf("agent %d: got %v, want %v", i, r.Score, want)
			}
		}
	})
}

// modelScore is the specification's formula, with no thought for speed.
func modelScore(n Network, agent int32, clusterPenalties float64, previous []*big.Rat) *big.Rat {
	a := n.Agents[agent]
	if a.Deactivated {
		return rat(0)
	}
	total, verticals, count := rat(0), map[uint8]bool{}, 0
	for _, e := range n.Endorsements {
		if e.To != agent || e.From == agent {
			continue
		}
		count++
		verticals[e.Vertical] = true
		total.Add(total, product(rat(0.6), rat(e.Confidence), rat(100)))
		if previous != nil {
			total.Add(total, product(rat(0.3), rat(e.Confidence), previous[e.From]))
		}
	}
	total.Quo(total, rat(max(count, 1)))
	total.Add(total, product(rat(0.1), rat(min(10*len(verticals), 30))))
	total.Add(total, rat(a.InteractionBonus)).Sub(total, rat(a.ViolationPenalty)).Sub(total, rat(clusterPenalties))
	floor := rat(0)
	if a.Seed {
		floor = rat(a.BaseScore)
	}
	if total.Cmp(floor) < 0 {
		total = floor
	}
	if total.Cmp(rat(100)) > 0 {
		total = rat(100)
	}
	total.Mul(total, rat(100)).Add(total, rat(0.5))
	return total.SetFrac(new(big.Int).Div(total.Num(), total.Denom()), big.NewInt(100))
}

func rat[T int | float64](x T) *big.Rat {
	r, _ := new(big.Rat).SetString(fmt.Sprint(x))
	return r
}

func product(factors ...*big.Rat) *big.Rat {
	p := big.NewRat(1, 1)
	for _, f := range factors {
		p.Mul(p, f)
	}
	return p
}
