package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// AuditRecord says what was done to an owner's account or diaries. It has no
// foreign keys, since it outlives what it names.
type AuditRecord struct{ ent.Schema }

func (AuditRecord) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("owner_id"),
		reference("actor_id"),
		field.Text("action").Immutable(),
		optionalReference("diary_id"),
		optionalReference("entry_id"),
		optionalReference("share_id"),
		optionalReference("object_id"),
		optionalText("entity"),
		createdAt(),
	}
}

func (AuditRecord) Indexes() []ent.Index {
	return []ent.Index{index.Fields("owner_id", "created_at", "id")}
}
