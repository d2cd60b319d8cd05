package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/graph"
)

func (m mutation) Sync(ctx context.Context) (*graph.SyncPayload, error) {
	repairs, err := m.Mirror.Reconcile(ctx)
	if err != nil {
		return nil, err
	}
	checked, err := m.Directory.SyncAll(ctx)
	if err != nil {
		return nil, err
	}
	cleared, err := m.Directory.ClearDue(ctx)
	return &graph.SyncPayload{
		TuplesAdded: repairs.Added, TuplesRemoved: repairs.Removed, IdentitiesChecked: checked, LeftoversCleared: cleared,
	}, err
}
