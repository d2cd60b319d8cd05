package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// Leaf is a hash that is to be anchored, or has been. It has no foreign key to
// its subject, since the proofs of its neighbours need it for good.
type Leaf struct{ ent.Schema }

func (Leaf) Annotations() []schema.Annotation { return []schema.Annotation{entsql.Table("leaves")} }

func (Leaf) Fields() []ent.Field {
	return []ent.Field{
		id(),
		field.Enum("kind").Immutable().NamedValues(
			"Credential", "CREDENTIAL", "Interaction", "INTERACTION", "IPR", "IPR", "ChainHead", "CHAIN_HEAD", "Document", "DOCUMENT", "Vote", "VOTE"),
		field.Text("hash"),
		reference("subject_id"), // The credential, interaction, IPR, diary or vote; for a document, the agent that sent it.
		field.Int("sequence").Default(0).Comment("A chain head's place in its diary."),
		optionalReference("batch_id"),
		field.Int("position").Default(0).Comment("Its index in the batch's tree."),
		createdAt(),
	}
}

func (Leaf) Edges() []ent.Edge {
	return []ent.Edge{edge.To("batch", Batch.Type).Field("batch_id").Unique()}
}

func (Leaf) Indexes() []ent.Index {
	return []ent.Index{
		index.Fields("hash", "kind").Unique(),
		index.Fields("subject_id", "sequence"),
		index.Fields("batch_id", "position"),
		index.Fields("created_at").Annotations(entsql.IndexWhere("batch_id IS NULL")),
	}
}

// Batch is a Merkle tree of leaves, and the transaction that anchors its root.
type Batch struct{ ent.Schema }

func (Batch) Fields() []ent.Field {
	return []ent.Field{
		id(),
		field.Text("root").Immutable(),
		field.Int("leaf_count").Immutable(),
		createdAt(),
		field.Text("reason").Optional().Nillable().Comment("Why it is not anchored yet."),
		field.Uint64("chain_id").Optional(),
		field.Bool("local").Default(false),
		field.Text("sender").Optional(),
		field.Text("tx_hash").Optional(),
		field.Uint64("block_number").Optional(),
		field.Time("block_time").Optional().Nillable().Comment("Set while it is anchored."),
		field.JSON("signed", [][]byte{}).Optional().Comment("The transactions signed for it, oldest first, until one is final."),
	}
}

func (Batch) Edges() []ent.Edge {
	return []ent.Edge{edge.From("leaves", Leaf.Type).Ref("batch")}
}

func (Batch) Indexes() []ent.Index {
	return []ent.Index{index.Fields("created_at").Annotations(entsql.IndexWhere("((block_time IS NULL) OR (signed IS NOT NULL))"))}
}
