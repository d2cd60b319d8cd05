package agent

import (
	"context"
	"math"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/vouch"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Adopt returns the agent that has or had a key, and makes it if there is none. It is for the
// operator's import of agents that joined elsewhere at the given time, so it asks for neither a voucher
// nor a proof. In return it gives out no credentials: the key's holder gets those by recovery.
func (r *Registry) Adopt(ctx context.Context, key protocol.PublicKey, joined time.Time) (*ent.Agent, error) {
	return store.InTx(caller.With(ctx, caller.Caller{}), r.DB, func(ctx context.Context) (*ent.Agent, error) {
		if known, err := r.Find(ctx, "publicKey", key.String()); known != nil || err != nil {
			return known, err
		}
		a, err := r.create(ctx, key)
		if err != nil {
			return nil, err
		}
		if joined.Before(a.CreatedAt) && !joined.IsZero() {
			a.CreatedAt = joined
			err = r.DB.Exec(ctx, `
				WITH first_key AS (UPDATE agent_keys SET created_at = $2 WHERE agent_id = $1)
				UPDATE agents SET created_at = $2 WHERE id = $1`, a.ID, joined)
			if err != nil {
				return nil, err
			}
		}
		if err := r.Directory.Changed(ctx, a); err != nil {
			return nil, err
		}
		return a, r.Welcome(caller.With(ctx, caller.Caller{AgentID: a.ID}), a, nil)
	})
}

// AdoptVouch records a vouch that was given elsewhere. It does nothing if the subject has a voucher
// already, or if the vouch would close a loop: [Registry.Linked] needs vouches to form trees.
func (r *Registry) AdoptVouch(ctx context.Context, issuer, subject uuid.UUID, at time.Time) error {
	vouched, err := r.DB.Ent(ctx).Vouch.Query().Where(vouch.SubjectID(subject)).Exist(ctx)
	if err != nil || vouched {
		return err
	}
	if linked, err := r.Linked(ctx, issuer, []uuid.UUID{subject}, math.MaxInt32); err != nil || linked[subject] {
		return err
	}
	return r.DB.Ent(ctx).Vouch.Create().SetIssuerID(issuer).SetSubjectID(subject).SetCreatedAt(at).Exec(ctx)
}
