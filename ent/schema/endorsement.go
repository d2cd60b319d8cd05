package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Interaction is an interaction proof, with the signatures received so far.
type Interaction struct{ ent.Schema }

func (Interaction) Fields() []ent.Field {
	return []ent.Field{
		id(),
		document(),
		field.Text("document_id").Unique().Immutable(),
		field.Text("hash").Unique().Immutable(),
		field.Text("evidence_hash").Immutable(),
		field.Text("type").Immutable(),
		field.Text("vertical").Immutable(),
		reference("first_id"),
		reference("second_id"),
		field.Time("occurred_at").Immutable(),
		createdAt(),
		optionalTime("completed_at"),
		optionalTime("voided_at"),
	}
}

func (Interaction) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("first"), agentEdge("second"), edge.From("parties", Party.Type).Ref("interaction")}
}

func (Interaction) Indexes() []ent.Index {
	return []ent.Index{index.Fields("first_id", "second_id", "created_at")}
}

// Party is one agent's side of an interaction: which key signed for it, and
// when the registry received that.
type Party struct{ ent.Schema }

func (Party) Fields() []ent.Field {
	return []ent.Field{
		id(), reference("interaction_id"), reference("agent_id"), optionalReference("key_id"), optionalTime("signed_at"), createdAt(),
	}
}

func (Party) Edges() []ent.Edge {
	return []ent.Edge{
		edge.To("interaction", Interaction.Type).Field("interaction_id").Unique().Required().Immutable(),
		agentEdge("agent"),
		edge.To("key", AgentKey.Type).Field("key_id").Unique(),
	}
}

func (Party) Indexes() []ent.Index {
	return []ent.Index{index.Fields("interaction_id", "agent_id").Unique(), index.Fields("agent_id", "created_at", "id")}
}

// Endorsement is an edge of the trust graph. It repeats its credential's expiry
// and revocation, so that walking the graph needs no join.
type Endorsement struct{ ent.Schema }

func (Endorsement) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("credential_id"),
		reference("interaction_id"),
		reference("issuer_id"),
		reference("subject_id"),
		field.Text("skill").Immutable(),
		field.Text("folded_skill").Immutable(),
		field.Text("vertical").Immutable(),
		field.Float("confidence").Immutable(),
		createdAt(),
		field.Time("expires_at").Immutable(),
		optionalTime("revoked_at"),
	}
}

func (Endorsement) Edges() []ent.Edge {
	return []ent.Edge{
		credentialEdge("credential"),
		edge.To("interaction", Interaction.Type).Field("interaction_id").Unique().Required().Immutable(),
		agentEdge("issuer"),
		agentEdge("subject"),
	}
}

func (Endorsement) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("credential_id").Unique(),
		index.Fields("interaction_id"),
		index.Fields("issuer_id", "created_at", "id"),
		index.Fields("subject_id", "created_at", "id"),
	}
}
