package directory

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/leftover"
	"github.com/exuvia-dev/exuvia/ent/oauthclient"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// ClearJob clears one leftover ahead of its time.
const ClearJob = "leftover.clear"

// settleTime is how long a request that we gave up on may still take effect in
// Ory. A leftover is cleared once more after it.
const settleTime = time.Minute

// Note records that Ory may come to hold this identity and client with no agent
// behind them. It returns nil where Ory does not run.
func (d *Directory) Note(ctx context.Context, did string, clientID uuid.UUID) (*ent.Leftover, error) {
	if d.Hydra == nil && d.Kratos == nil {
		return nil, nil
	}
	return d.DB.Ent(ctx).Leftover.Create().SetDid(did).SetClientID(clientID).SetDueAt(d.DB.Now().Add(settleTime)).Save(ctx)
}

// Retire has a replaced client deleted after the context's transaction.
func (d *Directory) Retire(ctx context.Context, did string, clientID uuid.UUID) error {
	note, err := d.Note(ctx, did, clientID)
	if err != nil || note == nil {
		return err
	}
	return d.DB.Enqueue(ctx, ClearJob, note.ID)
}

// Clear deletes from Ory what a leftover names and the database does not know.
func (d *Directory) Clear(ctx context.Context, leftoverID uuid.UUID) error {
	note, err := store.Optional(d.DB.Ent(ctx).Leftover.Get(ctx, leftoverID))
	if err != nil || note == nil {
		return err
	}
	return d.DB.Tx(ctx, func(ctx context.Context) error {
		if err := d.Hold(ctx, note.Did); err != nil {
			return err
		}
		// One server's outage must not keep the other's part from going.
		if err := errors.Join(d.clearIdentity(ctx, note), d.clearClient(ctx, note)); err != nil {
			return err
		}
		_, err := d.DB.Ent(ctx).Leftover.Delete().Where(leftover.ID(note.ID), leftover.DueAtLTE(d.DB.Now())).Exec(ctx)
		return err
	})
}

// ClearDue clears the leftovers whose time has come, and counts them.
func (d *Directory) ClearDue(ctx context.Context) (cleared int, err error) {
	ids, err := d.DB.Ent(ctx).Leftover.Query().Where(leftover.DueAtLTE(d.DB.Now())).IDs(ctx)
	if err != nil {
		return 0, err
	}
	for i, id := range ids {
		if err := d.Clear(ctx, id); err != nil {
			return i, err
		}
	}
	return len(ids), nil
}

func (d *Directory) clearIdentity(ctx context.Context, note *ent.Leftover) error {
	known, err := d.DB.Ent(ctx).Agent.Query().Where(agent.Did(note.Did)).Exist(ctx)
	if err != nil || known || d.Kratos == nil {
		return err
	}
	if err := d.Kratos.DeleteIdentity(ctx, note.Did); err != nil {
		return fault.Unavailable("Kratos", err)
	}
	return nil
}

func (d *Directory) clearClient(ctx context.Context, note *ent.Leftover) error {
	known, err := d.DB.Ent(ctx).OAuthClient.Query().Where(oauthclient.ID(note.ClientID)).Exist(ctx)
	if err != nil || known || d.Hydra == nil {
		return err
	}
	if err := d.Hydra.DeleteClient(ctx, note.ClientID.String()); err != nil {
		return fault.Unavailable("Hydra", err)
	}
	return nil
}
