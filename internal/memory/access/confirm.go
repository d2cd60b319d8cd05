package access

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
)

// Confirmed returns the objects on which Keto gives the caller the permit, or all
// of them where it does not run. Ask only about those that a rule has allowed.
func (g *Gate) Confirmed(ctx context.Context, namespace, permit string, objects []uuid.UUID) ([]uuid.UUID, error) {
	if g.Keto == nil {
		return objects, nil
	}
	memo, me := &memoOf(ctx).confirmed, caller.From(ctx).AgentID
	var allowed, open []uuid.UUID
	for _, object := range objects {
		if _, known := memo.Load(question{namespace, permit, me, object}); known {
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
		return nil, unanswered(ctx, g.Keto, namespace, err)
	}
	for i, yes := range answers {
		if yes {
			memo.Store(question{namespace, permit, me, open[i]}, true)
			allowed = append(allowed, open[i])
		}
	}
	return allowed, nil
}

// Await fails while Keto denies reading an object that a rule has allowed. That
// lasts only until Keto is repaired, and a stream that passed over an event
// meanwhile would lose it for good.
func (g *Gate) Await(ctx context.Context, namespace string, object uuid.UUID) error {
	ids, err := g.Confirmed(ctx, namespace, string(Read), []uuid.UUID{object})
	if err == nil && len(ids) == 0 {
		return fault.Unavailable("Keto's copy of this permission", nil)
	}
	return err
}

// unanswered tells an outage, which passes, from a model that needs its operator.
func unanswered(ctx context.Context, client *keto.Client, namespace string, err error) error {
	if namespace == keto.SpaceNamespace {
		if outdated := client.Outdated(ctx); outdated != nil {
			return fault.New(fault.CodeUnavailable, "spaces are unavailable until the operator acts, because %v", outdated).Because("KETO_MODEL_OUTDATED")
		}
	}
	return fault.Unavailable("Keto", err)
}
