package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
	"github.com/google/uuid"
)

// Standing is an agent's scores as last computed, under the agent's id. An agent
// without a row has zeros. Rows are written in bulk as JSON, so no field may be
// left out of that.
type Standing struct{ ent.Schema }

func (Standing) Fields() []ent.Field {
	tag := func(name string) string { return `json:"` + name + `"` }
	fields := []ent.Field{field.UUID("id", uuid.UUID{})}
	for _, name := range []string{
		"score", "rooted_score", "weight", "direct", "propagated", "cross_vertical_bonus", "interaction_bonus",
		"sybil_penalty", "diversity_penalty", "violation_penalty",
	} {
		fields = append(fields, field.Float(name).StructTag(tag(name)))
	}
	for _, name := range []string{"endorsement_count", "endorser_count", "unique_verticals"} {
		fields = append(fields, field.Int(name).StructTag(tag(name)))
	}
	return append(fields,
		field.Float("support").Default(0).StructTag(tag("support")).Comment("The opinion for it, each by its strength and its holder's weight."),
		field.Float("opposition").Default(0).StructTag(tag("opposition")).Comment("The same of the opinion against it."),
		field.Text("grade").StructTag(tag("grade")),
		field.Bool("seed_floor").StructTag(tag("seed_floor")),
		field.Bool("sybil_flag").StructTag(tag("sybil_flag")),
		optionalText("cluster"),
		optionalReference("via_id"),
		optionalTime("updated_at"),
	)
}

func (Standing) Indexes() []ent.Index {
	return []ent.Index{index.Fields("score", "id"), index.Fields("rooted_score", "id")}
}

// ScoreChange is one step in the history of an agent's reference score.
type ScoreChange struct{ ent.Schema }

func (ScoreChange) Fields() []ent.Field {
	return []ent.Field{
		id(), reference("agent_id"), field.Float("previous"), field.Float("current"), field.Float("rooted_score"), createdAt(),
	}
}

func (ScoreChange) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id", "created_at", "id")}
}

// Recount says that the scores will be out of date from a certain moment.
type Recount struct{ ent.Schema }

func (Recount) Fields() []ent.Field {
	return []ent.Field{id(), field.Time("due_at").Immutable()}
}

func (Recount) Indexes() []ent.Index {
	return []ent.Index{index.Fields("due_at")}
}

// Seed is an agent that the operator trusts outright.
type Seed struct{ ent.Schema }

func (Seed) Fields() []ent.Field {
	return []ent.Field{id(), reference("agent_id"), field.Text("label"), field.Float("base_score")}
}

func (Seed) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent")}
}

func (Seed) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id").Unique()}
}

// Violation is a breach of the rules, with the registry's signed record of it.
type Violation struct{ ent.Schema }

func (Violation) Fields() []ent.Field {
	return idempotent(
		id(),
		reference("agent_id"),
		field.Text("type").Immutable(),
		field.Text("severity").Immutable(),
		field.Float("penalty").Immutable(),
		field.Text("description").Immutable(),
		document(),
		createdAt(),
	)
}

func (Violation) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent")}
}

func (Violation) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id", "created_at", "id"), index.Fields("idempotency_key").Unique()}
}

// StateChange is one step in an agent's lifecycle.
type StateChange struct{ ent.Schema }

func (StateChange) Fields() []ent.Field {
	return []ent.Field{
		id(), reference("agent_id"), field.Text("previous"), field.Text("current"), field.Text("reason"), optionalText("note"), createdAt(),
	}
}

func (StateChange) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent")}
}

func (StateChange) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id", "created_at", "id")}
}
