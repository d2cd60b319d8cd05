package agent

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/agentkey"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Rotation hands an agent's DID from its current key to a new one.
type Rotation struct {
	NewPublicKey    string
	OldKeySignature string
	NewKeySignature string
}

// RotateKey replaces the caller's key. The old key's signature shows that a
// token alone did not do it, and the new key's that the agent holds that key.
func (r *Registry) RotateKey(ctx context.Context, rotation Rotation) (*ent.Agent, error) {
	newKey, err := parseKey("newPublicKey", rotation.NewPublicKey)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, r.DB, func(ctx context.Context) (*ent.Agent, error) {
		me, oldKey, err := r.HoldViewer(ctx)
		if err != nil {
			return nil, err
		}
		message := protocol.RotationMessage(me.Did, oldKey, newKey)
		byOld, err := checkProof("oldKeySignature", rotation.OldKeySignature, oldKey, message, string(message))
		if err != nil {
			return nil, err
		}
		byNew, err := checkProof("newKeySignature", rotation.NewKeySignature, newKey, message, string(message))
		if err != nil {
			return nil, err
		}
		return r.replaceKey(ctx, me, newKey, byOld, byNew)
	})
}

func (r *Registry) replaceKey(ctx context.Context, me *ent.Agent, key protocol.PublicKey, byOld, byNew protocol.Signature) (*ent.Agent, error) {
	now, err := r.retireKey(ctx, me.PublicKey)
	if err != nil {
		return nil, err
	}
	err = r.newKey(ctx, me, key).SetCreatedAt(now).SetOldKeySignature(byOld.String()).SetNewKeySignature(byNew.String()).Exec(ctx)
	if err != nil {
		return nil, keyTaken("newPublicKey", err)
	}
	if err := r.Directory.Changed(ctx, me); err != nil {
		return nil, err
	}
	if err := audit.Write(ctx, r.DB, audit.Record{Action: audit.KeyRotated, Owner: me.ID}); err != nil {
		return nil, err
	}
	return r.DB.Ent(ctx).Agent.UpdateOne(me).SetPublicKey(key.String()).Save(ctx)
}

// retireKey returns the moment of the handover. Keys are ordered by it, so it
// comes after the old key's start even if this replica's clock is behind.
func (r *Registry) retireKey(ctx context.Context, publicKey string) (time.Time, error) {
	old, err := r.DB.Ent(ctx).AgentKey.Query().Where(agentkey.PublicKey(publicKey)).Only(ctx)
	if err != nil {
		return time.Time{}, err
	}
	at := r.DB.Now()
	if !at.After(old.CreatedAt) {
		at = old.CreatedAt.Add(time.Microsecond)
	}
	return at, r.DB.Ent(ctx).AgentKey.UpdateOne(old).SetRetiredAt(at).Exec(ctx)
}

// HoldViewer returns the agent that is asking and its key, which can't be
// rotated until the context's transaction ends.
func (r *Registry) HoldViewer(ctx context.Context) (*ent.Agent, protocol.PublicKey, error) {
	id, err := caller.Agent(ctx)
	if err != nil {
		return nil, protocol.PublicKey{}, err
	}
	me, err := r.hold(ctx, agent.ID(id))
	if err != nil {
		return nil, protocol.PublicKey{}, err
	}
	key, err := protocol.ParsePublicKey(me.PublicKey)
	return me, key, err
}

func (r *Registry) hold(ctx context.Context, which predicate.Agent) (*ent.Agent, error) {
	return r.DB.Ent(ctx).Agent.Query().Where(which, store.Locked).Only(ctx)
}

// Keys returns each agent's keys, oldest first.
func (r *Registry) Keys(ctx context.Context, agents []uuid.UUID) (map[uuid.UUID][]*ent.AgentKey, error) {
	keys, err := r.DB.Ent(ctx).AgentKey.Query().
		Where(store.AnyOf(agentkey.FieldAgentID, agents)).Order(agentkey.ByCreatedAt(), agentkey.ByID()).All(ctx)
	grouped := map[uuid.UUID][]*ent.AgentKey{}
	for _, key := range keys {
		grouped[key.AgentID] = append(grouped[key.AgentID], key)
	}
	return grouped, err
}

// KeyThatSigned returns the agent's key for which signedBy is true, or nil. It
// tries only the latest keys, which bounds the work that a long history causes.
func (r *Registry) KeyThatSigned(ctx context.Context, agent uuid.UUID, signedBy func(protocol.PublicKey) bool) (*ent.AgentKey, error) {
	const keysTried = 100
	keys, err := r.DB.Ent(ctx).AgentKey.Query().Where(agentkey.AgentID(agent)).Order(ent.Desc(agentkey.FieldID)).Limit(keysTried).All(ctx)
	for _, row := range keys {
		if key, err := protocol.ParsePublicKey(row.PublicKey); err == nil && signedBy(key) {
			return row, nil
		}
	}
	return nil, err
}

func (r *Registry) newKey(ctx context.Context, a *ent.Agent, key protocol.PublicKey) *ent.AgentKeyCreate {
	return r.DB.Ent(ctx).AgentKey.Create().SetAgentID(a.ID).SetPublicKey(key.String()).SetShortID(key.ID().String())
}

func keyTaken(field string, err error) error {
	if ent.IsConstraintError(err) {
		return fault.Conflict("an agent has or had this key, or one with the same DID; use a new key, or `exuvia recover` if the agent is yours").
			At(field).Because("KEY_TAKEN")
	}
	return err
}
