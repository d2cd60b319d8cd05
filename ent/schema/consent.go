package schema

import (
	"encoding/json"

	"entgo.io/ent"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Consent is an entity's leave for a grantee to hear of it. One that a delegate
// gave repeats the limits of its delegation, so the rule reads one row.
type Consent struct{ ent.Schema }

func (Consent) Fields() []ent.Field {
	return []ent.Field{
		id(),
		field.Text("grantor").Immutable(),
		field.Text("grantee").Immutable(),
		field.Text("scope").Immutable(),
		optionalReference("holder_id"), // It covers only this agent's entries.
		field.Enum("basis").Immutable().NamedValues("Given", "GIVEN", "Signed", "SIGNED", "Attested", "ATTESTED"),
		field.Bool("delegation").Immutable().Comment("It lets the grantee consent for the grantor, and not hear."),
		optionalText("delegate"),
		optionalReference("parent_id"),
		reference("recorder_id"),
		field.Bytes("document").GoType(json.RawMessage{}).Optional().Immutable(),
		field.Text("hash").Optional().Nillable().Unique().Immutable(),
		optionalText("reason"),
		createdAt(),
		optionalTime("expires_at"),
		optionalTime("revoked_at"),
		optionalText("revocation_reason"),
	}
}

func (Consent) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("grantor", "scope"),
		index.Fields("grantee"),
		index.Fields("holder_id"),
		index.Fields("recorder_id"),
		index.Fields("delegate").Annotations(whereSet("delegate")),
		index.Fields("parent_id").Annotations(whereSet("parent_id")),
	}
}
