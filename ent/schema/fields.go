// Package schema describes the tables that hold what users gave the server.
// The search index is derived from them, is reached through SQL alone, and is
// described by its migration.
//
// No time has a default: the server's clock, which tests replace, sets them all.
package schema

import (
	"encoding/json"

	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
	"github.com/google/uuid"
)

var cascade = entsql.OnDelete(entsql.Cascade)

// id is a version 7 UUID, so rows made in one instant still sort in the order
// of their making.
func id() ent.Field {
	return field.UUID("id", uuid.UUID{}).Immutable().Default(func() uuid.UUID { return uuid.Must(uuid.NewV7()) })
}

func reference(name string) ent.Field {
	return field.UUID(name, uuid.UUID{}).Immutable()
}

func optionalReference(name string) ent.Field {
	return field.UUID(name, uuid.UUID{}).Optional().Nillable()
}

func createdAt() ent.Field {
	return field.Time("created_at").Immutable()
}

func optionalTime(name string) ent.Field {
	return field.Time(name).Optional().Nillable()
}

func optionalText(name string) ent.Field {
	return field.Text(name).Optional().Nillable()
}

// document is a signed document, byte for byte. A JSON column would let the
// driver respell it.
func document() ent.Field {
	return field.Bytes("document").GoType(json.RawMessage{})
}

// secretHash is the SHA-256 of a random secret. Such a secret is too long to
// guess, so it needs neither salt nor stretching.
func secretHash() ent.Field {
	return field.Bytes("secret_hash").Unique().Immutable().Sensitive()
}

// idempotent adds what a repeated write is recognised by. Keeping it in the row
// means that nothing of the input outlives the row.
func idempotent(fields ...ent.Field) []ent.Field {
	return append(fields,
		field.Text("idempotency_key").Optional().Nillable().Immutable(),
		field.Bytes("input_hash").Optional().Immutable(),
	)
}

func idempotencyIndex(agent string) ent.Index {
	return index.Fields(agent, "idempotency_key").Unique().Annotations(whereSet("idempotency_key"))
}

// whereSet keeps the rows that lack a column out of an index.
func whereSet(column string) *entsql.IndexAnnotation {
	return entsql.IndexWhere(column + " IS NOT NULL")
}
