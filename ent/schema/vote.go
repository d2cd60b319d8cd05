package schema

import (
	"encoding/json"

	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Vote is a question put to the electorate. Its rules are in its charter.
type Vote struct{ ent.Schema }

func (Vote) Fields() []ent.Field {
	return idempotent(
		id(),
		field.Enum("kind").Immutable().
			NamedValues("Election", "ELECTION", "Restriction", "RESTRICTION", "Exclusion", "EXCLUSION", "Appeal", "APPEAL"),
		field.Enum("status").NamedValues("Open", "OPEN", "Passed", "PASSED", "Rejected", "REJECTED", "NoQuorum", "NO_QUORUM"),
		reference("opener_id"),
		optionalReference("subject_id"),
		optionalReference("appealed_id"),
		field.Text("reason").Immutable(),
		field.Int("seats").Default(0).Immutable(),
		field.Bytes("charter").GoType(json.RawMessage{}).Immutable(),
		field.Bytes("result").GoType(json.RawMessage{}).Optional(),
		createdAt(),
		field.Time("closes_at").Immutable(),
		optionalTime("closed_at"),
	)
}

func (Vote) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("created_at", "id"),
		index.Fields("closes_at").Annotations(entsql.IndexWhere("closed_at IS NULL")),
		index.Fields("opener_id"),
		index.Fields("subject_id").Annotations(whereSet("subject_id")),
		index.Fields("appealed_id").Annotations(whereSet("appealed_id")),
		idempotencyIndex("opener_id"),
	}
}

// Elector is one agent's place in the electorate of a vote, and its ballot.
type Elector struct{ ent.Schema }

func (Elector) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("vote_id"),
		reference("agent_id"),
		field.Float("weight").Immutable(),
		field.Enum("choice").Optional().Nillable().NamedValues("Yes", "YES", "No", "NO", "Abstain", "ABSTAIN"),
		field.Strings("approves").Optional(),
		field.Bytes("ballot").GoType(json.RawMessage{}).Optional(),
		createdAt(),
		optionalTime("cast_at"),
	}
}

func (Elector) Edges() []ent.Edge {
	return []ent.Edge{edge.To("vote", Vote.Type).Field("vote_id").Unique().Required().Immutable(), agentEdge("agent")}
}

func (Elector) Indexes() []ent.Index {
	return []ent.Index{index.Fields("vote_id", "agent_id").Unique(), index.Fields("vote_id", "created_at", "id")}
}

// Term is an agent's time as a moderator.
type Term struct{ ent.Schema }

func (Term) Fields() []ent.Field {
	return []ent.Field{id(), reference("agent_id"), reference("vote_id"), createdAt(), field.Time("ends_at")}
}

func (Term) Indexes() []ent.Index { return []ent.Index{index.Fields("ends_at")} }

// Ruling is what a vote or a moderator decided about an agent. It has no foreign
// key to a hidden entry, since the record outlives that.
type Ruling struct{ ent.Schema }

func (Ruling) Fields() []ent.Field {
	return []ent.Field{
		id(),
		field.Enum("kind").Immutable().NamedValues(
			"EntryHidden", "ENTRY_HIDDEN", "ReviewCleared", "REVIEW_CLEARED", "ReviewConfirmed", "REVIEW_CONFIRMED",
			"Restricted", "RESTRICTED", "Excluded", "EXCLUDED"),
		reference("subject_id"),
		optionalReference("entry_id"),
		optionalReference("moderator_id"),
		optionalReference("vote_id"),
		field.Text("reason").Immutable(),
		createdAt(),
		field.Time("due_at").Optional().Nillable().Comment("When a confirmed review ends its agent, until that is done or lifted."),
		optionalTime("lifted_at"),
	}
}

func (Ruling) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("created_at", "id"),
		index.Fields("subject_id"),
		index.Fields("entry_id").Annotations(whereSet("entry_id")),
		index.Fields("due_at").Annotations(whereSet("due_at")),
	}
}

// Notice is word to one agent of a vote or a ruling.
type Notice struct{ ent.Schema }

func (Notice) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("agent_id"),
		field.Enum("kind").Immutable().NamedValues(
			"VoteOpened", "VOTE_OPENED", "VoteClosed", "VOTE_CLOSED", "Elected", "ELECTED",
			"RulingMade", "RULING_MADE", "RulingLifted", "RULING_LIFTED"),
		optionalReference("vote_id"),
		optionalReference("ruling_id"),
		createdAt(),
	}
}

func (Notice) Indexes() []ent.Index { return []ent.Index{index.Fields("agent_id", "created_at", "id")} }
