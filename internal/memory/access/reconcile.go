package access

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
)

// Reconcile finds every object whose tuples differ from the database's, and
// repairs it. The comparison takes no locks and only names suspects: each is
// then synced from its present state, so it is safe beside live traffic.
func (m *Mirror) Reconcile(ctx context.Context) (total Repairs, err error) {
	if m.Keto == nil {
		return total, nil
	}
	for namespace := range tupleSQL {
		if namespace == keto.SpaceNamespace && m.Keto.Outdated(ctx) != nil {
			continue // Readiness reports that, and the rest must still be repaired.
		}
		suspects, err := m.drifted(ctx, namespace)
		if err != nil {
			return total, err
		}
		for object := range suspects {
			repairs, err := m.repair(ctx, namespace, object)
			if err != nil {
				return total, err
			}
			total.Added += repairs.Added
			total.Removed += repairs.Removed
		}
	}
	return total, nil
}

func (m *Mirror) drifted(ctx context.Context, namespace string) (map[string]bool, error) {
	implied, err := m.implied(ctx, namespace, "true")
	if err != nil {
		return nil, err
	}
	unseen := make(map[keto.Tuple]bool, len(implied))
	for _, tuple := range implied {
		unseen[tuple] = true
	}
	suspects := map[string]bool{}
	for tuple, err := range m.Keto.Objects(ctx, namespace) {
		if err != nil {
			return nil, fault.Unavailable("Keto", err)
		}
		if !unseen[tuple] {
			suspects[tuple.Object] = true // It is a stray or a duplicate.
		}
		delete(unseen, tuple)
	}
	for tuple := range unseen {
		suspects[tuple.Object] = true
	}
	return suspects, nil
}

func (m *Mirror) repair(ctx context.Context, namespace, object string) (Repairs, error) {
	if id, _ := uuid.Parse(object); id.String() == object {
		return m.Sync(ctx, namespace, id)
	}
	_, removed, err := m.Keto.Set(ctx, namespace, object, nil)
	if err != nil {
		return Repairs{}, fault.Unavailable("Keto", err)
	}
	return Repairs{Removed: removed}, nil
}
