package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// IPR is an agent's signed word that it produced an output. The columns from
// hash to produced_at repeat what the document says, to be searched and summed.
type IPR struct{ ent.Schema }

func (IPR) Annotations() []schema.Annotation { return []schema.Annotation{entsql.Table("iprs")} }

func (IPR) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("agent_id"),
		reference("key_id"),
		document(),
		field.Text("hash").Immutable(),
		field.Text("output_hash").Immutable(),
		field.Text("output_type").Immutable(),
		field.Float("confidence").Immutable(),
		optionalText("confidence_basis"),
		optionalText("aae_ref"),
		field.Time("produced_at").Immutable(),
		createdAt(),
		optionalText("outcome_hash"),
		field.Bool("outcome_correct").Optional().Nillable(),
		optionalTime("outcome_at"),
		optionalTime("voided_at"),
	}
}

func (IPR) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent"), keyEdge()}
}

func (IPR) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id", "output_hash").Unique(), index.Fields("agent_id", "created_at", "id")}
}

// keyEdge ties key_id to the key that signed, which was current when the
// registry received the signature.
func keyEdge() ent.Edge {
	return edge.To("key", AgentKey.Type).Field("key_id").Unique().Required().Immutable()
}
