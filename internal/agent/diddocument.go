package agent

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Documents returns each agent's DID document.
func (r *Registry) Documents(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*protocol.DIDDocument, error) {
	agents, err := r.ByID(ctx, ids)
	if err != nil {
		return nil, err
	}
	keys, err := r.Keys(ctx, ids)
	if err != nil {
		return nil, err
	}
	documents := make(map[uuid.UUID]*protocol.DIDDocument, len(agents))
	for id, a := range agents {
		if documents[id], err = r.document(a, keys[id]); err != nil {
			return nil, err
		}
	}
	return documents, nil
}

func (r *Registry) document(a *ent.Agent, keys []*ent.AgentKey) (document *protocol.DIDDocument, err error) {
	for _, row := range keys {
		key, err := protocol.ParsePublicKey(row.PublicKey)
		if err != nil {
			return nil, fmt.Errorf("stored key %s: %w", row.ID, err)
		}
		if document == nil {
			document = protocol.NewDIDDocument(key, row.CreatedAt, r.PublicURL)
		} else {
			document.Rotate(key, row.CreatedAt)
		}
	}
	if a.ConfirmedAt != nil && a.ConfirmedAt.After(document.Updated) {
		document.Updated = a.ConfirmedAt.UTC()
	}
	if a.State == agent.StateDeactivated {
		document.Deactivated, document.DeactivatedAt = true, a.StateSince.UTC()
	}
	return document, nil
}

// Confirm marks the caller's DID document as updated now, which shows verifiers
// that the agent is still there.
func (r *Registry) Confirm(ctx context.Context) (*ent.Agent, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	return r.DB.Ent(ctx).Agent.UpdateOneID(me).SetConfirmedAt(r.DB.Now()).Save(ctx)
}
