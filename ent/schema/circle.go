package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Circle is a context or a group.
type Circle struct{ ent.Schema }

func (Circle) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("owner_id"),
		field.Text("name").Immutable().Comment("As its owner writes it: ctx:park."),
		field.Text("entity").Unique().Immutable().Comment("As anyone does: ctx:21fe31dfa154a261/park."),
		field.Strings("members").Comment("Its owner is one."),
		optionalText("role"),
		field.Bool("open").Comment("Whether others than its members may be present."),
		createdAt(),
	}
}

func (Circle) Edges() []ent.Edge { return []ent.Edge{agentEdge("owner")} }

func (Circle) Indexes() []ent.Index { return []ent.Index{index.Fields("owner_id", "name").Unique()} }

// Acquaintance is what one agent has recorded of an entity.
type Acquaintance struct{ ent.Schema }

func (Acquaintance) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("owner_id"),
		field.Text("entity").Immutable(),
		field.Strings("names"),
		field.Strings("guardians"),
		createdAt(),
	}
}

func (Acquaintance) Edges() []ent.Edge { return []ent.Edge{agentEdge("owner")} }

func (Acquaintance) Indexes() []ent.Index {
	return []ent.Index{index.Fields("owner_id", "entity").Unique()}
}
