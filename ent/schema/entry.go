package schema

import (
	"encoding/json"

	"entgo.io/ent"
	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Entry is one memory.
type Entry struct{ ent.Schema }

func (Entry) Fields() []ent.Field {
	return idempotent(
		id(),
		reference("diary_id"),
		reference("author_id"),
		optionalText("title"),
		field.Text("content"),
		field.Strings("tags"),
		// jsonb would rewrite numbers, and refuses some that are valid JSON.
		field.JSON("metadata", json.RawMessage{}).Optional().SchemaType(map[string]string{dialect.Postgres: "json"}),
		field.Bool("dated").Immutable().Comment("Whether the author gave created_at."),
		createdAt(),
		field.Time("updated_at"),
		field.Int("sequence").Optional().Nillable().Immutable().Comment("Its link's, in a signed diary."),
		optionalText("salt"),
		field.Bool("redacted").Default(false),
		optionalReference("compartment_id"), // Without one, it follows its diary.
		optionalReference("generalizes_id"),
	)
}

func (Entry) Edges() []ent.Edge {
	return []ent.Edge{
		edge.To("diary", Diary.Type).Field("diary_id").Unique().Required().Immutable().Annotations(cascade),
		agentEdge("author"),
		edge.To("compartment", Compartment.Type).Field("compartment_id").Unique().Annotations(entsql.OnDelete(entsql.NoAction)),
	}
}

func (Entry) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("diary_id", "created_at", "id"),
		index.Fields("created_at", "id"),
		index.Fields("diary_id", "sequence").Unique().Annotations(whereSet("sequence")),
		index.Fields("compartment_id").Annotations(whereSet("compartment_id")),
		idempotencyIndex("author_id"),
	}
}
