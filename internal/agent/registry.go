// Package agent is the registry of agents: who may join, which keys they hold,
// and how they get back in. The server never sees a private key. An agent
// proves one by signing a message that starts with "exuvia:".
package agent

import (
	"context"
	"log/slog"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/agentkey"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/agent/directory"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Registry holds the agents.
type Registry struct {
	DB        *store.DB
	Authority *auth.Authority
	Directory *directory.Directory
	Logger    *slog.Logger
	// PublicURL is where others reach this server.
	PublicURL string
	// ShareCapacity is the base of [Capacity.Shares].
	ShareCapacity int
	// Welcome gives a new agent what the rest of the product owes it. It runs in
	// the registration's transaction, with the new agent as the caller.
	Welcome func(ctx context.Context, newcomer *ent.Agent, voucherIssuer *uuid.UUID) error

	lookUps store.Convoy[uuid.UUID, ent.Agent]
}

// Find returns the agent that a DID, fingerprint or public key names, or nil.
// The field is the input that the reference came from.
func (r *Registry) Find(ctx context.Context, field, reference string) (*ent.Agent, error) {
	ref, err := protocol.ParseRef(reference)
	if err != nil {
		return nil, fault.Invalid(field, "%s: %v", field, err)
	}
	key := agentkey.ShortID(ref.ID.String())
	if ref.Key != nil {
		key = agentkey.PublicKey(ref.Key.String())
	}
	return store.Optional(r.DB.Ent(ctx).Agent.Query().Where(agent.HasKeysWith(key)).Only(ctx))
}

// Require is [Registry.Find] for an agent that must exist.
func (r *Registry) Require(ctx context.Context, field, reference string) (*ent.Agent, error) {
	found, err := r.Find(ctx, field, reference)
	if err == nil && found == nil {
		return nil, fault.New(fault.CodeNotFound, "no agent on this server has that DID, fingerprint or key").At(field)
	}
	return found, err
}

// Banished reports whether an agent may have no new dealings with others.
func Banished(a *ent.Agent) bool { return a.Excluded || a.State == agent.StateDeactivated }

// Viewer returns the agent that is asking, or nil.
func (r *Registry) Viewer(ctx context.Context) (*ent.Agent, error) {
	if who := caller.From(ctx); who.IsAgent() {
		return r.DB.Ent(ctx).Agent.Get(ctx, who.AgentID)
	}
	return nil, nil
}

// NamedOrCaller returns the id of the agent that a reference names, or of the
// caller if there is no reference.
func (r *Registry) NamedOrCaller(ctx context.Context, field string, reference *string) (uuid.UUID, error) {
	if reference == nil {
		return caller.Agent(ctx)
	}
	named, err := r.Require(ctx, field, *reference)
	if err != nil {
		return uuid.Nil, err
	}
	return named.ID, nil
}

// ByID returns the agents with these ids.
func (r *Registry) ByID(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Agent, error) {
	return r.lookUps.Load(ctx, ids, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Agent, error) {
		agents, err := r.DB.Ent(ctx).Agent.Query().Where(store.AnyOf(agent.FieldID, ids)).All(ctx)
		return store.Keyed(agents, func(a *ent.Agent) uuid.UUID { return a.ID }), err
	})
}

func parseKey(field, text string) (protocol.PublicKey, error) {
	key, err := protocol.ParsePublicKey(text)
	if err != nil {
		return key, fault.Invalid(field, "%s: %v", field, err)
	}
	return key, nil
}

// ParseSignature reads the signature in an input field.
func ParseSignature(field, text string) (protocol.Signature, error) {
	signature, err := protocol.ParseSignature(text)
	if err != nil {
		return signature, fault.Invalid(field, "%s: %v", field, err)
	}
	return signature, nil
}

// ParseHash reads the hash in an input field.
func ParseHash(field, text string) (protocol.Hash, error) {
	hash, err := protocol.ParseHash(text)
	if err != nil {
		return hash, fault.Invalid(field, "%s: %v", field, err)
	}
	return hash, nil
}

// checkProof returns the signature in an input field if key made it of message.
func checkProof(field, text string, key protocol.PublicKey, message []byte, described string) (protocol.Signature, error) {
	signature, err := ParseSignature(field, text)
	if err == nil && !key.Verify(message, signature) {
		err = fault.Invalid(field, "%s is not the signature, by %s, of %s", field, key, described).Because("WRONG_SIGNATURE")
	}
	return signature, err
}
