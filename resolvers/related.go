package resolvers

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

// related resolves a relation to entries, which the rule may hide and a budget
// may withhold.
func related[T any](ctx context.Context, from *entries.Store, row *T, key func(*T) uuid.UUID, relation cohort.Fetch[[]uuid.UUID]) (given []*ent.Entry, err error) {
	readings, err := cohort.Load(ctx, row, key, nil, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]entries.Reading, error) {
		kin, err := relation(ctx, ids)
		if err != nil {
			return nil, err
		}
		var wanted []uuid.UUID // In the rows' order, which is how a budget is spent.
		for _, id := range ids {
			wanted = append(wanted, kin[id]...)
		}
		found, err := from.Read(ctx, wanted)
		readings := make(map[uuid.UUID][]entries.Reading, len(kin))
		for id, others := range kin {
			for _, other := range others {
				readings[id] = append(readings[id], found[other])
			}
		}
		all, _ := entriesOf(slices.Collect(maps.Values(found)))
		cohort.Form(ctx, all)
		return readings, err
	})
	given, withheld := entriesOf(readings)
	return given, cmp.Or(err, withheld)
}

func entriesOf(readings []entries.Reading) (given []*ent.Entry, withheld error) {
	for _, reading := range readings {
		if withheld = cmp.Or(withheld, reading.Err); reading.Entry != nil {
			given = append(given, reading.Entry)
		}
	}
	return given, withheld
}

func atMostOne(found []*ent.Entry, err error) (*ent.Entry, error) {
	if len(found) == 0 {
		return nil, err
	}
	return found[0], err
}
