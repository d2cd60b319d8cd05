package agent

import (
	"context"
	"fmt"
	"math"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/standing"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	baseVouchers = 5
	// benefitOfDoubt is support that every agent is taken to have. Without it the
	// faintest accuser would be all the opinion that there is about a newcomer.
	benefitOfDoubt = 0.01
)

// Capacity is what an agent's standing allows it.
type Capacity struct {
	Vouchers, Shares int
	Factor           float64
}

// Explain says, for a refusal, what set the capacity and what would change it.
func (c *Capacity) Explain() string {
	return fmt.Sprintf("that is %.3g times the base, which trust from a seed raises and denouncements lower", c.Factor)
}

// Capacities returns each agent's capacity, as of the last recount.
func (r *Registry) Capacities(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*Capacity, error) {
	agents, err := r.ByID(ctx, ids)
	if err != nil {
		return nil, err
	}
	rows, err := r.DB.Ent(ctx).Standing.Query().Where(store.AnyOf(standing.FieldID, ids)).All(ctx)
	standings := store.Keyed(rows, func(s *ent.Standing) uuid.UUID { return s.ID })
	capacities := make(map[uuid.UUID]*Capacity, len(agents))
	for id, a := range agents {
		factor := capacityFactor(a, standings[id])
		scaled := func(base int) int { return int(min(math.Round(float64(base)*factor), math.MaxInt32)) }
		capacities[id] = &Capacity{Vouchers: scaled(baseVouchers), Shares: scaled(r.ShareCapacity), Factor: factor}
	}
	return capacities, err
}

// Capacity returns one agent's capacity.
func (r *Registry) Capacity(ctx context.Context, id uuid.UUID) (*Capacity, error) {
	capacities, err := r.Capacities(ctx, []uuid.UUID{id})
	return capacities[id], err
}

// capacityFactor is the formula of docs/scores.md. Each of its terms is a sum of
// weights, so accounts that no seed reaches can't move it.
func capacityFactor(a *ent.Agent, s *ent.Standing) float64 {
	switch {
	case Banished(a):
		return 0
	case s == nil:
		return 1
	}
	favour := benefitOfDoubt + s.Support
	return (1 + s.RootedScore/50) * (favour / (favour + s.Opposition))
}
