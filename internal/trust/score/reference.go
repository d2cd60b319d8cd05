package score

import (
	"math"
	"math/bits"

	"github.com/shopspring/decimal"
)

// The coefficients of section 4.1 of the MolTrust specification.
const (
	directShare     = 0.6
	propagatedShare = 0.3
	verticalShare   = 0.1

	pointsPerVertical = 10
	diverseVerticals  = 3 // More earn no bonus, and fewer risk the diversity penalty.
	propagationRounds = 2
)

// cents is a score in hundredths of a point.
type cents int32

func (c cents) points() float64 { return float64(c) / 100 }

// countTerms fills in the terms that depend on no other agent's score.
func (g *graph) countTerms(results []Result) {
	for i, edges := range g.endorsements {
		r := &results[i]
		var verticals uint64
		for k, e := range edges {
			verticals |= 1 << e.vertical
			if firstOfSource(edges, k) {
				r.Endorsers++
			}
		}
		r.Endorsements, r.Verticals = len(edges), bits.OnesCount64(verticals)
		r.CrossVertical = float64(pointsPerVertical * min(r.Verticals, diverseVerticals))
		r.InteractionBonus, r.ViolationPenalty = g.agents[i].InteractionBonus, g.agents[i].ViolationPenalty
	}
}

// propagate sets the reference scores. Each round reads only the one before, and the first reads
// zeros, which makes it the base that has no propagated term. An endorser's score enters rounded,
// as it would be shown.
func (g *graph) propagate(results []Result) {
	previous, next := make([]cents, len(results)), make([]cents, len(results))
	for range 1 + propagationRounds {
		for i, a := range g.agents {
			r := &results[i]
			next[i] = formula(r, g.endorsements[i], previous)
			switch {
			case a.Deactivated:
				next[i] = 0
			case a.Seed:
				floor := toCents(decimal.NewFromFloat(a.BaseScore), 1)
				next[i], r.SeedFloor = max(next[i], floor), floor > next[i]
			}
			r.Score = next[i].points()
		}
		previous, next = next, previous
	}
}

// formula sets the two means of r, and adds up its terms. Floats settle all but the totals so near
// half a cent that their error could decide the rounding.
func formula(r *Result, edges []edge, scores []cents) cents {
	var direct, propagated float64
	for _, e := range edges {
		direct += e.strength
		propagated += float64(e.strength * scores[e.from].points())
	}
	count := float64(max(len(edges), 1))
	direct, propagated = 100*direct/count, propagated/count
	r.Direct, r.Propagated = math.Round(direct*1e6)/1e6, math.Round(propagated*1e6)/1e6

	earned := directShare*direct + propagatedShare*propagated + verticalShare*r.CrossVertical
	penalties := r.SybilPenalty + r.DiversityPenalty + r.ViolationPenalty
	total := 100 * (earned + r.InteractionBonus - penalties)
	// Each operation errs by at most 2^-53 of the terms' size. This allows several times as much.
	doubt := (count + 16) * 0x1p-50 * 100 * (earned + math.Abs(r.InteractionBonus) + penalties)
	if math.Abs(total-math.Floor(total)-0.5) <= doubt {
		return exactFormula(r, edges, scores)
	}
	return cents(math.Round(within(total, 0, 100*100)))
}

// exactFormula works on the total times the number of endorsements, since a mean such as a third
// has no decimal spelling. The one division is the rounding itself.
func exactFormula(r *Result, edges []edge, scores []cents) cents {
	exact := decimal.NewFromFloat
	var direct, propagated decimal.Decimal
	for _, e := range edges {
		confidence := exact(e.strength)
		direct = direct.Add(confidence)
		propagated = propagated.Add(confidence.Mul(decimal.New(int64(scores[e.from]), -2)))
	}
	count := int64(max(len(edges), 1))
	rest := decimal.Sum(exact(verticalShare).Mul(exact(r.CrossVertical)), exact(r.InteractionBonus),
		exact(-r.SybilPenalty), exact(-r.DiversityPenalty), exact(-r.ViolationPenalty))
	return toCents(decimal.Sum(
		exact(directShare).Mul(direct.Shift(2)),
		exact(propagatedShare).Mul(propagated),
		rest.Mul(decimal.NewFromInt(count)),
	), count)
}

// toCents rounds sum/count half up to two places, and holds it to the scale.
func toCents(sum decimal.Decimal, count int64) cents {
	rounded := sum.DivRound(decimal.NewFromInt(count), 2).Shift(2)
	return cents(within(rounded.InexactFloat64(), 0, 100*100))
}
