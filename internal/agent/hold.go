package agent

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/agentkey"
	"github.com/exuvia-dev/exuvia/internal/agent/exclusion"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Held is an agent whose key and state can't change until the transaction ends,
// so what is checked against them is still true when it commits.
type Held struct {
	*ent.Agent
	Key   protocol.PublicKey
	KeyID uuid.UUID
}

// Hold locks the agents that a document names by DID, and returns them in the
// order given. The field is where the document names them. It refuses one that
// is deactivated or excluded.
func (r *Registry) Hold(ctx context.Context, field string, dids ...string) ([]*Held, error) {
	rows, err := r.DB.Ent(ctx).Agent.Query().Where(agent.DidIn(dids...), store.Locked).Order(agent.ByID()).
		WithKeys(func(keys *ent.AgentKeyQuery) { keys.Where(agentkey.RetiredAtIsNil()) }).All(ctx)
	if err != nil {
		return nil, err
	}
	held := make([]*Held, len(dids))
	for i, did := range dids {
		at := slices.IndexFunc(rows, func(a *ent.Agent) bool { return a.Did == did })
		if at < 0 {
			return nil, fault.New(fault.CodeNotFound, "%.80s is no agent on this server", did).At(field)
		}
		a := rows[at]
		if a.State == agent.StateDeactivated {
			return nil, fault.Conflict("%s is deactivated", did).At(field).Because("AGENT_DEACTIVATED")
		}
		if err := exclusion.Check(field, a); err != nil {
			return nil, err
		}
		held[i] = &Held{Agent: a, KeyID: a.Edges.Keys[0].ID}
		if held[i].Key, err = protocol.ParsePublicKey(a.PublicKey); err != nil {
			return nil, err
		}
	}
	return held, nil
}

// HoldSigner is [Registry.Hold] for the caller.
func (r *Registry) HoldSigner(ctx context.Context) (*Held, error) {
	me, key, err := r.HoldViewer(ctx)
	if err != nil {
		return nil, err
	}
	keyID, err := r.DB.Ent(ctx).AgentKey.Query().Where(agentkey.PublicKey(me.PublicKey)).OnlyID(ctx)
	return &Held{Agent: me, Key: key, KeyID: keyID}, err
}

// IsRestricted reports whether an agent may only read, revoke, delete, rotate
// and recover, or not even that.
func IsRestricted(a *ent.Agent) bool {
	return a.State != agent.StateRegistered && a.State != agent.StateActive
}
