package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
)

// Trust is that of an agent without endorsements, since none are recorded.
func (agentFields) Trust(context.Context, *ent.Agent) (*graph.TrustScore, error) {
	return &graph.TrustScore{Grade: graph.GradeF}, nil
}

// TrustScoreChanges checks its arguments and stays silent, since without
// endorsements no score changes.
func (s subscription) TrustScoreChanges(ctx context.Context, ref, after *string) (<-chan *graph.TrustScoreEvent, error) {
	subject, err := caller.Agent(ctx)
	if ref != nil {
		var named *ent.Agent
		if named, err = s.Registry.Require(ctx, "agent", *ref); err == nil {
			subject = named.ID
		}
	}
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, s.Events, after, events.Stream[graph.TrustScoreEvent]{Wake: subject})
}
