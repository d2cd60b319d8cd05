package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Payment is an x402 payment and the reply that it bought, kept so that a retry
// is answered without being charged.
type Payment struct{ ent.Schema }

func (Payment) Fields() []ent.Field {
	return []ent.Field{
		id(),
		field.Text("key").Unique().Immutable(),
		field.Bytes("request_hash").Immutable(),
		field.Int("status"),
		field.Bytes("reply").Optional(),
		field.Bytes("settlement").Optional(),
		createdAt(),
	}
}

func (Payment) Indexes() []ent.Index { return []ent.Index{index.Fields("created_at")} }
