package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Agent is the holder of a key.
type Agent struct{ ent.Schema }

func (Agent) Fields() []ent.Field {
	return []ent.Field{
		id(),
		field.Text("did").Unique().Immutable(),
		field.Text("fingerprint").Immutable(),
		field.Text("public_key"),
		createdAt(),
		optionalTime("confirmed_at"),
		field.Enum("state").Default("REGISTERED").NamedValues(
			"Registered", "REGISTERED", "Active", "ACTIVE", "Suspended", "SUSPENDED",
			"UnderReview", "UNDER_REVIEW", "Deactivated", "DEACTIVATED"),
		optionalTime("state_since"),
		field.Bool("activated").Default(false).Comment("Whether it has ever been active."),
		field.Bool("held").Default(false).Comment("Whether the operator has suspended it."),
		field.Text("cleared_cluster").Default("").Comment("Its Jaccard cluster when a review last cleared it."),
		optionalTime("cleared_at"),
		field.Bool("publishing_restricted").Default(false),
		field.Bool("excluded").Default(false),
	}
}

func (Agent) Indexes() []ent.Index {
	return []ent.Index{index.Fields("created_at", "id"), index.Fields("excluded").Annotations(entsql.IndexWhere("excluded"))}
}

func (Agent) Edges() []ent.Edge {
	return []ent.Edge{edge.From("keys", AgentKey.Type).Ref("agent")}
}

// AgentKey is a key that an agent holds or held.
type AgentKey struct{ ent.Schema }

func (AgentKey) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("agent_id"),
		field.Text("public_key").Unique().Immutable(),
		field.Text("short_id").Unique().Immutable().
			Comment("The eight bytes that a DID would take from this key. No two keys share them."),
		optionalText("old_key_signature"),
		optionalText("new_key_signature"),
		createdAt(),
		optionalTime("retired_at"),
		optionalTime("stolen_at"),
	}
}

func (AgentKey) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent")}
}

func (AgentKey) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id")}
}

// agentEdge ties the field <name>_id to an agent. Agents are never deleted.
func agentEdge(name string) ent.Edge {
	return edge.To(name, Agent.Type).Field(name + "_id").Unique().Required().Immutable()
}
