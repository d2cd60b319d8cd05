package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
	"github.com/google/uuid"
)

// Credential is a signed Verifiable Credential or authorization envelope. The
// other columns repeat what the document says, to be searched by.
type Credential struct{ ent.Schema }

func (Credential) Fields() []ent.Field {
	return []ent.Field{
		id(),
		document(),
		field.Text("document_id").Immutable(),
		field.Text("hash").Unique().Immutable(),
		field.Text("type").Immutable(),
		field.Bool("grants").Immutable().Comment("Whether it holds permissions."),
		field.Text("issuer_did").Immutable(),
		optionalReference("issuer_id"),
		optionalReference("key_id"),
		reference("subject_id"),
		optionalReference("parent_id"),
		optionalReference("renews_id"),
		field.Time("issued_at").Immutable(),
		field.Time("expires_at").Immutable(),
		createdAt(),
		optionalTime("revoked_at"),
		optionalText("revocation_reason"),
		field.Time("notice_at").Optional().Nillable().Comment("When its next notice, of coming or actual expiry, is due."),
		optionalTime("renewal_asked_at"),
	}
}

func (Credential) Edges() []ent.Edge {
	return []ent.Edge{
		agentEdge("subject"),
		edge.To("key", AgentKey.Type).Field("key_id").Unique().Comment("None if the registry signed it."),
	}
}

func (Credential) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("issuer_did", "document_id").Unique(),
		index.Fields("subject_id", "created_at", "id"),
		index.Fields("issuer_id", "created_at", "id"),
		index.Fields("parent_id"),
		index.Fields("renews_id"),
		index.Fields("notice_at"),
	}
}

// Principal says that an agent lets another's envelopes and credentials count.
type Principal struct{ ent.Schema }

func (Principal) Fields() []ent.Field {
	return []ent.Field{id(), reference("agent_id"), reference("principal_id"), createdAt()}
}

func (Principal) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent"), agentEdge("principal")}
}

func (Principal) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id", "principal_id").Unique()}
}

// AccessPolicy is an envelope's continuous access policy, and whether it is breached.
type AccessPolicy struct{ ent.Schema }

func (AccessPolicy) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("envelope_id"),
		field.Float("minimum").Immutable(),
		field.Text("action").Immutable(),
		field.Bool("on_score").Immutable(),
		field.Bool("on_violation").Immutable(),
		field.Bool("breached").Default(false),
		field.Time("since").Comment("When it was recorded, or last breached or met."),
	}
}

func (AccessPolicy) Edges() []ent.Edge {
	return []ent.Edge{credentialEdge("envelope")}
}

func (AccessPolicy) Indexes() []ent.Index {
	return []ent.Index{index.Fields("envelope_id").Unique()}
}

// Spend is one transaction that counts against an envelope's quota.
type Spend struct{ ent.Schema }

func (Spend) Fields() []ent.Field {
	return []ent.Field{id(), reference("envelope_id"), createdAt()}
}

func (Spend) Edges() []ent.Edge {
	return []ent.Edge{credentialEdge("envelope")}
}

func (Spend) Indexes() []ent.Index {
	return []ent.Index{index.Fields("envelope_id", "created_at")}
}

// DisclosureGrant lets a verifier see an agent's record.
type DisclosureGrant struct{ ent.Schema }

func (DisclosureGrant) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("agent_id"),
		reference("verifier_id"),
		field.Enum("level").NamedValues("Minimal", "MINIMAL", "Standard", "STANDARD", "Full", "FULL").Immutable(),
		field.JSON("credential_ids", []uuid.UUID{}).Optional().Immutable(),
		createdAt(),
		field.Time("expires_at").Immutable(),
	}
}

func (DisclosureGrant) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent"), agentEdge("verifier")}
}

func (DisclosureGrant) Indexes() []ent.Index {
	return []ent.Index{index.Fields("verifier_id", "agent_id").Unique(), index.Fields("agent_id")}
}

func credentialEdge(name string) ent.Edge {
	return edge.To(name, Credential.Type).Field(name + "_id").Unique().Required().Immutable()
}
