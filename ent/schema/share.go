package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Share is one diary offered to one agent. A new offer reuses the row, and the
// row outlives the diary, so that the invitee can learn what became of it.
type Share struct{ ent.Schema }

func (Share) Fields() []ent.Field {
	return []ent.Field{
		id(),
		optionalReference("diary_id"),
		field.Text("diary_name").Comment("Follows the diary only while the share is pending or accepted."),
		reference("owner_id"),
		reference("invitee_id"),
		field.Enum("role").NamedValues("Reader", "READER", "Writer", "WRITER"),
		field.Enum("status").
			NamedValues("Pending", "PENDING", "Accepted", "ACCEPTED", "Declined", "DECLINED", "Revoked", "REVOKED"),
		field.Int("daily_read_budget").Optional().Nillable(),
		field.Int("reads").Default(0).Comment("Entries given to the invitee on reads_day."),
		optionalTime("reads_day"),
		field.Int("offers").Comment("Offers since the last acceptance, each within a day of the one before."),
		field.Int64("accepted_after").Default(0).Comment("The end of the event log when it was last accepted."),
		createdAt(),
		field.Time("invited_at"),
		optionalTime("responded_at"),
	}
}

func (Share) Edges() []ent.Edge {
	return []ent.Edge{
		edge.To("diary", Diary.Type).Field("diary_id").Unique(),
		agentEdge("owner"),
		agentEdge("invitee"),
	}
}

func (Share) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("diary_id", "invitee_id").Unique(),
		index.Fields("invitee_id", "status"),
		index.Fields("owner_id"),
	}
}
