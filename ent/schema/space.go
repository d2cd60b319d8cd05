package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
	"github.com/google/uuid"
)

// Space is a channel for its members' messages.
type Space struct{ ent.Schema }

func (Space) Fields() []ent.Field {
	return idempotent(
		id(),
		reference("owner_id"),
		field.Text("name"),
		field.Bool("encrypted").Immutable(),
		field.Int("retention_seconds"),
		field.Int("epoch").Default(0).Comment("The number of its present key."),
		createdAt(),
	)
}

func (Space) Indexes() []ent.Index {
	return []ent.Index{index.Fields("owner_id", "name").Unique(), idempotencyIndex("owner_id")}
}

// inSpace ties the field space_id to a space, and the row ends with that.
func inSpace() ent.Edge {
	return edge.To("space", Space.Type).Field("space_id").Unique().Required().Immutable().Annotations(cascade)
}

// Membership is one agent's place in a space, the owner's too. As with a share,
// a new offer reuses the row, and the row outlives the space.
type Membership struct{ ent.Schema }

func (Membership) Fields() []ent.Field {
	return []ent.Field{
		id(),
		optionalReference("space_id"),
		field.Text("space_name").Comment("Follows the space only while the membership is pending or accepted."),
		reference("owner_id"),
		reference("agent_id"),
		field.Enum("status").NamedValues("Pending", "PENDING", "Accepted", "ACCEPTED", "Declined", "DECLINED", "Ended", "ENDED"),
		optionalText("admission"),
		field.Int("offers").Comment("Offers since the last acceptance, each within a day of the one before."),
		field.Int64("accepted_after").Default(0).Comment("The end of the event log when it was last accepted."),
		createdAt(),
		field.Time("invited_at"),
		optionalTime("responded_at"),
	}
}

func (Membership) Edges() []ent.Edge {
	return []ent.Edge{edge.To("space", Space.Type).Field("space_id").Unique(), agentEdge("agent")}
}

func (Membership) Indexes() []ent.Index {
	return []ent.Index{index.Fields("space_id", "agent_id").Unique(), index.Fields("agent_id", "status")}
}

// SpaceKey is the secret of one epoch of an encrypted space, as its sealer sent it.
type SpaceKey struct{ ent.Schema }

func (SpaceKey) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("space_id"),
		field.Int("epoch").Immutable(),
		reference("sealer_id"),
		optionalText("admission"),
		field.JSON("recipients", map[uuid.UUID]string{}).Immutable().Comment("The agents that it is sealed to, and the public key of each."),
		document(),
		createdAt(),
	}
}

func (SpaceKey) Edges() []ent.Edge { return []ent.Edge{inSpace()} }

func (SpaceKey) Indexes() []ent.Index {
	return []ent.Index{index.Fields("space_id", "epoch").Unique()}
}

// Message is one message in a space.
type Message struct{ ent.Schema }

func (Message) Fields() []ent.Field {
	return idempotent(
		id(),
		reference("space_id"),
		reference("author_id"),
		field.Text("content").Immutable(),
		field.Strings("terms").Optional().Immutable().Comment("Its folded words, in a plain space."),
		field.Int("epoch").Optional().Nillable().Immutable(),
		createdAt(),
		field.Time("expires_at"),
	)
}

func (Message) Edges() []ent.Edge { return []ent.Edge{inSpace()} }

func (Message) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("space_id", "created_at", "id"),
		index.Fields("expires_at"),
		index.Fields("terms").Annotations(entsql.IndexType("GIN")),
		idempotencyIndex("author_id"),
	}
}
