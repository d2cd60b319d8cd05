package agent

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/voucher"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// RotateSecret replaces the caller's client credentials. They can ask for every
// scope, so the caller must already hold them all. The list is spelt out because
// a scope that is added later must not break a caller that works today.
func (r *Registry) RotateSecret(ctx context.Context) (*Enrolment, error) {
	err := caller.From(ctx).Require(caller.DiaryRead, caller.DiaryWrite, caller.DiaryShare,
		caller.AgentVouch, caller.AgentKeys, caller.AgentSign, caller.TrustRead, caller.TrustWrite)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, r.DB, func(ctx context.Context) (*Enrolment, error) {
		me, _, err := r.HoldViewer(ctx)
		if err != nil {
			return nil, err
		}
		return r.replaceClient(ctx, me, audit.SecretRotated)
	})
}

// replaceClient works while Hydra is down: the old client is dead once the
// database says so, and Hydra can learn the new one at its first token request.
func (r *Registry) replaceClient(ctx context.Context, a *ent.Agent, action string) (*Enrolment, error) {
	client := auth.NewClient()
	replaced, err := r.Authority.Install(ctx, a.ID, client)
	if err != nil {
		return nil, err
	}
	if err := r.retire(ctx, a, replaced); err != nil {
		return nil, err
	}
	store.AfterCommit(ctx, func(ctx context.Context) { _ = r.Authority.Publish(ctx, a.Did, client) })
	return enrolment(a, client), audit.Write(ctx, r.DB, audit.Record{Action: action, Owner: a.ID})
}

// Evict ends, in the context's transaction, every way in which an agent signs in,
// and the vouchers by which it could come back under a new key.
func (r *Registry) Evict(ctx context.Context, a *ent.Agent) error {
	removed, err := r.Authority.Uninstall(ctx, a.ID)
	if err != nil {
		return err
	}
	if err := r.retire(ctx, a, removed); err != nil {
		return err
	}
	if _, err := r.DB.Ent(ctx).Voucher.Delete().Where(voucher.IssuerID(a.ID), voucher.SpentAtIsNil()).Exec(ctx); err != nil {
		return err
	}
	return r.Authority.RevokeAPIKeys(ctx, a.ID)
}

func (r *Registry) retire(ctx context.Context, a *ent.Agent, clients []uuid.UUID) error {
	for _, id := range clients {
		if err := r.Directory.Retire(ctx, a.Did, id); err != nil {
			return err
		}
	}
	return nil
}
