package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Event is one row of the log that subscriptions read. Its id is its position.
type Event struct{ ent.Schema }

func (Event) Fields() []ent.Field {
	return []ent.Field{
		field.Int64("id"),
		field.Text("kind").Immutable(),
		reference("topic"),
		reference("subject"),
		field.Text("detail").Immutable(),
	}
}

func (Event) Indexes() []ent.Index {
	return []ent.Index{index.Fields("topic", "id")}
}

// Job is a row of the outbox: work that a transaction asked for and the relay
// has not yet handed to the queue.
type Job struct{ ent.Schema }

func (Job) Annotations() []schema.Annotation {
	return []schema.Annotation{entsql.Table("outbox")}
}

func (Job) Fields() []ent.Field {
	return []ent.Field{field.Int64("id"), field.Text("kind").Immutable(), reference("subject"), createdAt()}
}

// Setting is a value that all replicas must agree on.
type Setting struct{ ent.Schema }

func (Setting) Fields() []ent.Field {
	return []ent.Field{field.Text("id"), field.Text("value")}
}
