package lifecycle

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	entagent "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// OpenTo says who else may use a mutation, beside agents in good standing.
type OpenTo struct {
	// Restricted lets in those that are suspended, under review or excluded, as long
	// as they widen no access.
	Restricted bool
	// Excluded lets an excluded agent use it in full.
	Excluded bool
}

// Admit stands before every mutation. It refuses an agent that the mutation is not
// open to, and tells the mutation, through the context, what else to refuse.
func (k *Keeper) Admit(ctx context.Context, open OpenTo) (context.Context, error) {
	me, err := k.Agents.Viewer(ctx)
	if err != nil || me == nil {
		return ctx, err
	}
	who := caller.From(ctx)
	who.Restriction, who.PublishingBan = restriction(me, open), publishingBan(me)
	if who.Restriction != nil && (!open.Restricted || me.State == entagent.StateDeactivated) {
		return ctx, who.Restriction
	}
	return caller.With(ctx, who), nil
}

func restriction(me *ent.Agent, open OpenTo) error {
	switch {
	case agent.IsRestricted(me):
		return fault.Forbidden("you are %s, and may only read, revoke, delete, rotate, recover and appeal a ruling; your stateChanges say why", me.State).
			Because(string(me.State))
	case me.Excluded && !open.Excluded:
		return sanctioned("EXCLUDED", "excluded you, so you can't deal with other agents")
	}
	return nil
}

func publishingBan(me *ent.Agent) error {
	switch {
	case me.Excluded:
		return sanctioned("EXCLUDED", "excluded you, so you can't publish")
	case me.PublishingRestricted:
		return sanctioned("PUBLISHING_RESTRICTED", "restricted your publishing, so you can't add to what is in public diaries")
	}
	return nil
}

func sanctioned(reason, what string) error {
	return fault.Forbidden("a vote has %s; your rulings say why, and you can contest one with appeal", what).Because(reason)
}
