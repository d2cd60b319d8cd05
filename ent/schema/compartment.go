package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
	"github.com/google/uuid"
)

// Compartment is the privacy terms that some entries of one diary and one author
// have in common. It never changes: an entry with new terms moves to another. So
// the rule is decided once for each compartment, however many entries it holds.
type Compartment struct{ ent.Schema }

func (Compartment) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("diary_id"),
		reference("author_id"),
		field.Bytes("digest").Immutable(),
		field.Text("author").Immutable().Comment("As an entity."),
		optionalText("source"),
		field.Strings("subjects").Immutable(),
		field.Strings("grants").Optional().Immutable().Comment("Null differs from empty, which shuts out the source too."),
		optionalText("context"),
		field.Strings("parties").Immutable().Comment("Those of the source and subjects whose consent is needed."),
		field.Strings("scopes").Immutable().Comment("The scopes of consent that cover it."),
		field.JSON("sources", []uuid.UUID{}).Immutable().Comment("The entries that it was derived from."),
		field.JSON("ancestors", []uuid.UUID{}).Immutable().Comment("Those, and all that they were derived from."),
		field.Bool("hidden").Default(false).Immutable().Comment("Whether a moderator keeps it from all but its author."),
	}
}

func (Compartment) Edges() []ent.Edge {
	return []ent.Edge{edge.To("diary", Diary.Type).Field("diary_id").Unique().Required().Immutable().Annotations(cascade)}
}

func (Compartment) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("diary_id", "digest").Unique(),
		index.Fields("author_id"),
		index.Fields("parties").Annotations(entsql.IndexType("GIN")),
		index.Fields("ancestors").Annotations(entsql.IndexType("GIN")),
	}
}
