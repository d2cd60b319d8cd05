package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Declaration is one agent's signed word for or against another.
type Declaration struct{ ent.Schema }

func (Declaration) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("issuer_id"),
		reference("subject_id"),
		reference("key_id"), // The key that signed it, for the day when that is reported stolen.
		field.Enum("stance").Immutable().NamedValues("Trust", "TRUST", "Denounce", "DENOUNCE"),
		field.Float("strength").Immutable(),
		optionalText("reason"),
		document(),
		field.Text("hash").Unique().Immutable(),
		createdAt(),
		optionalTime("expires_at"),
		optionalTime("withdrawn_at"),
	}
}

func (Declaration) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("issuer_id", "subject_id").Unique().Annotations(entsql.IndexWhere("withdrawn_at IS NULL")),
		index.Fields("issuer_id", "created_at", "id"),
		index.Fields("subject_id", "created_at", "id"),
	}
}
