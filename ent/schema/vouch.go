package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Voucher lets one agent register. A genesis voucher has no issuer.
type Voucher struct{ ent.Schema }

func (Voucher) Fields() []ent.Field {
	return []ent.Field{
		id(),
		secretHash(),
		optionalReference("issuer_id"),
		createdAt(),
		field.Time("expires_at").Immutable(),
		optionalTime("spent_at"),
	}
}

func (Voucher) Edges() []ent.Edge {
	return []ent.Edge{edge.To("issuer", Agent.Type).Field("issuer_id").Unique()}
}

func (Voucher) Indexes() []ent.Index {
	return []ent.Index{index.Fields("issuer_id")}
}

// Vouch is the link that a spent voucher leaves.
type Vouch struct{ ent.Schema }

func (Vouch) Fields() []ent.Field {
	return []ent.Field{id(), reference("issuer_id"), reference("subject_id"), createdAt()}
}

func (Vouch) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("issuer"), agentEdge("subject")}
}

func (Vouch) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("issuer_id", "created_at", "id"),
		index.Fields("subject_id").Unique(),
	}
}
