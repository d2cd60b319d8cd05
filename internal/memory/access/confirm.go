package access

import (
	"context"
	"sync"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

type (
	memoKey  struct{}
	question struct {
		permit        string
		agent, object uuid.UUID
	}
)

// Remember returns a context in which Keto is not asked twice about something
// that it has allowed. Make one for each reply. A stale answer can't let a
// revoked reader in, because the rule in SQL is never remembered.
func Remember(ctx context.Context) context.Context {
	return context.WithValue(ctx, memoKey{}, &sync.Map{})
}

// confirmed returns the objects on which Keto gives the caller the permit.
func (g *Gate) confirmed(ctx context.Context, namespace, permit string, objects []uuid.UUID) ([]uuid.UUID, error) {
	if g.Keto == nil {
		return objects, nil
	}
	memo, ok := ctx.Value(memoKey{}).(*sync.Map)
	if !ok {
		memo = &sync.Map{}
	}
	me := caller.From(ctx).AgentID
	var allowed, open []uuid.UUID
	for _, object := range objects {
		if _, known := memo.Load(question{permit, me, object}); known {
			allowed = append(allowed, object)
		} else {
			open = append(open, object)
		}
	}
	if len(open) == 0 {
		return allowed, nil
	}
	answers, err := g.Keto.Check(ctx, namespace, permit, me.String(), uuid.UUIDs(open).Strings())
	if err != nil {
		return nil, fault.Unavailable("Keto", err)
	}
	for i, yes := range answers {
		if yes {
			memo.Store(question{permit, me, open[i]}, true)
			allowed = append(allowed, open[i])
		}
	}
	return allowed, nil
}
