// Package directory keeps Kratos and Hydra in step with the agents in the
// database. Either may be absent, and then its part is skipped.
//
// Ory can't join a transaction. So before anything is made there, a note of it,
// a leftover, is committed. Clearing a leftover deletes whatever it names that
// the database does not know: nothing after a success, and everything after a
// failure or a crash.
package directory

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// SyncJob copies one agent's key to Kratos.
const SyncJob = "identity.sync"

// Directory is the agents' copy in Ory.
type Directory struct {
	DB     *store.DB
	Hydra  *ory.Hydra
	Kratos *ory.Kratos
}

// Hold keeps others from changing a DID's identity, or clearing it away, until
// the context's transaction ends.
func (d *Directory) Hold(ctx context.Context, did string) error {
	return d.DB.Lock(ctx, "identity:"+did)
}

// Put makes the agent's identity, or corrects it. Call it under [Directory.Hold].
func (d *Directory) Put(ctx context.Context, a *ent.Agent) (identityID string, err error) {
	if d.Kratos == nil {
		return "", nil
	}
	identityID, err = d.Kratos.PutIdentity(ctx, ory.Identity{DID: a.Did, PublicKey: a.PublicKey})
	if err != nil {
		return "", fault.Unavailable("Kratos", err)
	}
	return identityID, nil
}

// Changed has the agent's identity corrected after the context's transaction.
func (d *Directory) Changed(ctx context.Context, a *ent.Agent) error {
	if d.Kratos == nil {
		return nil
	}
	return d.DB.Enqueue(ctx, SyncJob, a.ID)
}

// Sync makes an agent's identity match its present key.
func (d *Directory) Sync(ctx context.Context, agentID uuid.UUID) (identityID string, err error) {
	a, err := d.DB.Ent(ctx).Agent.Get(ctx, agentID)
	if err != nil {
		return "", err
	}
	return store.InTx(ctx, d.DB, func(ctx context.Context) (string, error) {
		if err := d.Hold(ctx, a.Did); err != nil {
			return "", err
		}
		a, err := d.DB.Ent(ctx).Agent.Get(ctx, agentID)
		if err != nil {
			return "", err
		}
		return d.Put(ctx, a)
	})
}

// SyncAll runs [Directory.Sync] for every agent, and counts them.
func (d *Directory) SyncAll(ctx context.Context) (checked int, err error) {
	if d.Kratos == nil {
		return 0, nil
	}
	ids, err := d.DB.Ent(ctx).Agent.Query().Order(agent.ByID()).IDs(ctx)
	if err != nil {
		return 0, err
	}
	for i, id := range ids {
		if _, err := d.Sync(ctx, id); err != nil {
			return i, err
		}
	}
	return len(ids), nil
}

// RecoveryCode returns a code that buys the agent a Kratos session, or nil
// where Kratos does not run.
func (d *Directory) RecoveryCode(ctx context.Context, agentID uuid.UUID) (*ory.Recovery, error) {
	if d.Kratos == nil {
		return nil, nil
	}
	identityID, err := d.Sync(ctx, agentID)
	if err != nil {
		return nil, err
	}
	recovery, err := d.Kratos.RecoveryCode(ctx, identityID)
	if err != nil {
		return nil, fault.Unavailable("Kratos", err)
	}
	return &recovery, nil
}
