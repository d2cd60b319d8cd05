package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Link is one step in a signed diary's chain. The signed bytes are rebuilt from
// these columns, so none of them can change unnoticed. Triggers refuse changes.
type Link struct{ ent.Schema }

func (Link) Fields() []ent.Field {
	return []ent.Field{
		id(), // A link that adds an entry has that entry's id.
		reference("diary_id"),
		field.Int("sequence").Immutable(),
		reference("author_id"),
		reference("key_id"),
		field.Text("previous").Immutable(),
		optionalText("text_hash"),
		field.Int("corrects").Optional().Nillable().Immutable(),
		field.Int("redacts").Optional().Nillable().Immutable(),
		field.Text("signature").Immutable(),
		field.Text("hash").Immutable(),
		createdAt(),
		field.Time("received_at").Immutable(),
	}
}

func (Link) Edges() []ent.Edge {
	return []ent.Edge{
		edge.To("diary", Diary.Type).Field("diary_id").Unique().Required().Immutable().Annotations(cascade),
		agentEdge("author"),
		keyEdge(),
	}
}

func (Link) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("diary_id", "sequence").Unique(),
		index.Fields("diary_id", "redacts").Unique().Annotations(whereSet("redacts")),
		index.Fields("diary_id", "corrects").Annotations(whereSet("corrects")),
	}
}
