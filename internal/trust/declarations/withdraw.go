package declarations

import (
	"context"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/declaration"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

// Withdraw ends the caller's declaration about an agent, and returns its latest
// one, so that a repeat is harmless.
func (r *Register) Withdraw(ctx context.Context, reference string) (*ent.Declaration, error) {
	return store.InTx(ctx, r.DB, func(ctx context.Context) (*ent.Declaration, error) {
		me, _, err := r.Agents.HoldViewer(ctx)
		if err != nil {
			return nil, err
		}
		subject, err := r.Agents.Require(ctx, "agent", reference)
		if err != nil {
			return nil, err
		}
		between := declaration.And(declaration.IssuerID(me.ID), declaration.SubjectID(subject.ID))
		if _, err := r.end(ctx, between); err != nil {
			return nil, err
		}
		latest, err := r.DB.Ent(ctx).Declaration.Query().Where(between).Order(ent.Desc(declaration.FieldCreatedAt, declaration.FieldID)).First(ctx)
		if ent.IsNotFound(err) {
			return nil, fault.New(fault.CodeNotFound, "you have declared nothing about that agent").At("agent")
		}
		return latest, err
	})
}

// WithdrawSignedBy ends what a stolen key signed since a moment, and says how many
// of those still stood. Its agent must be held.
func (r *Register) WithdrawSignedBy(ctx context.Context, key *ent.AgentKey, since time.Time) (int, error) {
	return r.end(ctx, declaration.IssuerID(key.AgentID), declaration.KeyID(key.ID), declaration.CreatedAtGTE(since))
}

// end returns how many stood. It also marks the expired, which would otherwise
// keep their pair's one place.
func (r *Register) end(ctx context.Context, which ...predicate.Declaration) (int, error) {
	table := r.DB.Ent(ctx).Declaration
	open := declaration.And(declaration.And(which...), declaration.WithdrawnAtIsNil())
	rows, err := table.Query().Where(open).All(ctx)
	if err != nil || len(rows) == 0 {
		return 0, err
	}
	if err := table.Update().Where(open).SetWithdrawnAt(r.DB.Now()).Exec(ctx); err != nil {
		return 0, err
	}
	if err := recount.Request(ctx, r.DB); err != nil {
		return 0, err
	}
	stood := slices.DeleteFunc(rows, func(d *ent.Declaration) bool { return !r.Stands(d) })
	return len(stood), r.record(ctx, audit.DeclarationWithdrawn, stood...)
}
