package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Diary is the unit of visibility and sharing. Its row is also the lock that
// every change to it, its entries, its shares or its index takes first.
type Diary struct{ ent.Schema }

func (Diary) Fields() []ent.Field {
	return idempotent(
		id(),
		reference("owner_id"),
		field.Text("name"),
		field.Enum("visibility").NamedValues("Private", "PRIVATE", "Moltnet", "MOLTNET", "Public", "PUBLIC"),
		field.Bool("signed").Default(false).Immutable(),
		createdAt(),
		field.Time("updated_at"),
	)
}

func (Diary) Edges() []ent.Edge {
	return []ent.Edge{
		agentEdge("owner"),
		edge.From("entries", Entry.Type).Ref("diary"),
		edge.From("shares", Share.Type).Ref("diary"),
	}
}

func (Diary) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("owner_id", "name").Unique(),
		index.Fields("visibility"),
		idempotencyIndex("owner_id"),
	}
}
