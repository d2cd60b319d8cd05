package lifecycle

import (
	"cmp"
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/trust/standing"
)

const noteLength = 2000

// Request names an agent whose state is to change.
type Request struct {
	Agent string
	Note  *string
}

// SetSeed makes an agent a seed, and so active.
func (k *Keeper) SetSeed(ctx context.Context, terms standing.SeedTerms) (*ent.Agent, error) {
	return k.decide(ctx, Request{Agent: terms.Agent}, func(ctx context.Context, a *ent.Agent, _ Facts) (*step, error) {
		return nil, k.Board.PutSeed(ctx, a.ID, terms)
	})
}

// Suspend holds an agent suspended, whatever its score.
func (k *Keeper) Suspend(ctx context.Context, request Request) (*ent.Agent, error) {
	return k.decide(ctx, request, func(ctx context.Context, a *ent.Agent, _ Facts) (*step, error) {
		return nil, k.DB.Ent(ctx).Agent.UpdateOne(a).SetHeld(true).Exec(ctx)
	})
}

// Reinstate undoes [Keeper.Suspend]. A breached policy still holds the agent.
func (k *Keeper) Reinstate(ctx context.Context, request Request) (*ent.Agent, error) {
	return k.decide(ctx, request, func(ctx context.Context, a *ent.Agent, f Facts) (*step, error) {
		err := k.DB.Ent(ctx).Agent.UpdateOne(a).SetHeld(false).Exec(ctx)
		if f.State == agent.StateSuspended && f.Held && !f.Breached {
			return &step{f.free(), "reinstated"}, err
		}
		return nil, err
	})
}

// Deactivate ends an agent at the wish of itself, its principal or the operator.
func (k *Keeper) Deactivate(ctx context.Context, request Request) (*ent.Agent, error) {
	return k.decide(ctx, request, func(ctx context.Context, a *ent.Agent, _ Facts) (*step, error) {
		if who := caller.From(ctx); !who.Operator && who.AgentID != a.ID {
			if accepted, err := k.Vault.IsPrincipal(ctx, who.AgentID, a.ID); err != nil || !accepted {
				return nil, cmp.Or(err, error(fault.Forbidden("only the agent, a principal that it accepted, or the operator may deactivate it")))
			}
			if who.Restriction != nil {
				return nil, who.Restriction
			}
		}
		return &step{agent.StateDeactivated, "requested"}, nil
	})
}

func (k *Keeper) decide(ctx context.Context, request Request, decide decision) (*ent.Agent, error) {
	if request.Note != nil {
		if err := limit.Text("note", *request.Note, noteLength); err != nil {
			return nil, err
		}
	}
	named, err := k.Agents.Require(ctx, "agent", request.Agent)
	if err != nil {
		return nil, err
	}
	return k.change(ctx, named.ID, request.Note, func(ctx context.Context, a *ent.Agent, f Facts) (*step, error) {
		if f.State == agent.StateDeactivated {
			return nil, fault.Conflict("this agent is deactivated, which can't be undone").At("agent").Because("AGENT_DEACTIVATED")
		}
		return decide(ctx, a, f)
	})
}
