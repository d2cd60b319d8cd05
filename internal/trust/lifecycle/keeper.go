package lifecycle

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	entagent "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
	"github.com/exuvia-dev/exuvia/internal/trust/standing"
)

// Keeper applies the rules.
type Keeper struct {
	DB     *store.DB
	Agents *agent.Registry
	Vault  *credentials.Vault
	Board  *standing.Board
	Events *events.Log
}

// SettleAll takes every step that is due.
func (k *Keeper) SettleAll(ctx context.Context) error {
	var unsettled []uuid.UUID
	now := k.DB.Now()
	err := k.eachFacts(ctx, func(id uuid.UUID, f Facts) {
		if _, due := f.next(now); due {
			unsettled = append(unsettled, id)
		}
	}, "a.state NOT IN ('DEACTIVATED', 'UNDER_REVIEW')")
	return errors.Join(err, k.changeEach(ctx, unsettled, func(context.Context, *ent.Agent, Facts) (*step, error) { return nil, nil }))
}

// changeEach lets no agent's failure hold up another's change.
func (k *Keeper) changeEach(ctx context.Context, agents []uuid.UUID, decide decision) (err error) {
	for _, id := range agents {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		_, failed := k.change(ctx, id, nil, decide)
		err = errors.Join(err, failed)
	}
	return err
}

// decision changes a locked agent's facts, and may name a step to take first.
type decision func(ctx context.Context, a *ent.Agent, f Facts) (*step, error)

// change applies a decision and then every step that follows from it. The note
// goes with the first step.
func (k *Keeper) change(ctx context.Context, id uuid.UUID, note *string, decide decision) (*ent.Agent, error) {
	return store.InTx(ctx, k.DB, func(ctx context.Context) (*ent.Agent, error) {
		a, err := k.DB.Ent(ctx).Agent.Query().Where(entagent.ID(id), store.Locked).Only(ctx)
		if err != nil {
			return nil, err
		}
		facts, err := k.Facts(ctx, id)
		if err != nil {
			return nil, err
		}
		first, err := decide(ctx, a, facts)
		for ; err == nil; first, note = nil, nil {
			if facts, err = k.Facts(ctx, id); err != nil {
				break
			}
			if next, due := facts.next(k.DB.Now()); first == nil && due {
				first = &next
			}
			if first == nil {
				return k.DB.Ent(ctx).Agent.Get(ctx, id)
			}
			err = k.take(ctx, a, facts, *first, note)
		}
		return nil, err
	})
}

// take moves an agent to a state, with all that entering it entails.
func (k *Keeper) take(ctx context.Context, a *ent.Agent, f Facts, s step, note *string) error {
	now := k.DB.Now()
	err := k.DB.Ent(ctx).Agent.UpdateOne(a).SetState(s.to).SetStateSince(now).SetActivated(f.Activated || s.to == entagent.StateActive).Exec(ctx)
	if err != nil {
		return err
	}
	if err := k.record(ctx, a, f.State, s, note); err != nil {
		return err
	}
	switch {
	case s.to == entagent.StateActive && !f.Activated:
		// Policies hold an agent to its minimum from the moment that it is active.
		return errors.Join(k.Vault.IssueTier(ctx, a, 1, f.Score), recount.Request(ctx, k.DB))
	case s.to == entagent.StateSuspended:
		return recount.Request(ctx, k.DB, now.Add(longestSuspension))
	case s.to == entagent.StateDeactivated:
		return k.end(ctx, a)
	}
	return nil
}

func (k *Keeper) end(ctx context.Context, a *ent.Agent) error {
	if _, err := k.Vault.RevokeAll(ctx, credentials.Deactivated, credential.Or(credential.SubjectID(a.ID), credential.IssuerID(a.ID))); err != nil {
		return err
	}
	if err := k.Agents.Evict(ctx, a); err != nil {
		return err
	}
	return recount.Request(ctx, k.DB)
}
