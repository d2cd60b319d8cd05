package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// SigningRequest is a message that waits for its agent's signature, or holds
// it. Expiry is read from the clock and never stored.
type SigningRequest struct{ ent.Schema }

func (SigningRequest) Fields() []ent.Field {
	return idempotent(
		id(),
		reference("agent_id"),
		field.Text("message").Immutable(),
		field.Text("nonce").Immutable(),
		optionalText("signature"),
		field.Bool("valid").Optional().Nillable(),
		createdAt(),
		field.Time("expires_at").Immutable(),
		optionalTime("completed_at"),
	)
}

func (SigningRequest) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent")}
}

func (SigningRequest) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("agent_id", "created_at", "id"),
		index.Fields("agent_id", "signature"),
		idempotencyIndex("agent_id"),
	}
}
