package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
)

// OAuthClient is an agent's client id and secret. Where Hydra runs it holds a
// copy, but this row decides whether the client is still good.
type OAuthClient struct{ ent.Schema }

func (OAuthClient) Annotations() []schema.Annotation {
	return []schema.Annotation{entsql.Table("oauth_clients")}
}

func (OAuthClient) Fields() []ent.Field {
	return []ent.Field{id(), reference("agent_id"), secretHash(), createdAt()}
}

func (OAuthClient) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent")}
}

func (OAuthClient) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id").Unique()}
}

// AccessToken is a token of the built-in issuer. It ends with its client.
type AccessToken struct{ ent.Schema }

func (AccessToken) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("client_id"),
		reference("agent_id"),
		secretHash(),
		field.Strings("scopes").Immutable(),
		field.Time("expires_at").Immutable(),
	}
}

func (AccessToken) Edges() []ent.Edge {
	return []ent.Edge{
		edge.To("client", OAuthClient.Type).Field("client_id").Unique().Required().Immutable().Annotations(cascade),
	}
}

func (AccessToken) Indexes() []ent.Index {
	return []ent.Index{index.Fields("client_id"), index.Fields("expires_at")}
}

// APIKey is a long-lived credential with fixed scopes.
type APIKey struct{ ent.Schema }

func (APIKey) Fields() []ent.Field {
	return []ent.Field{
		id(),
		reference("agent_id"),
		field.Text("name").Immutable(),
		secretHash(),
		field.Strings("scopes").Immutable(),
		createdAt(),
		optionalTime("expires_at"),
	}
}

func (APIKey) Edges() []ent.Edge {
	return []ent.Edge{agentEdge("agent")}
}

func (APIKey) Indexes() []ent.Index {
	return []ent.Index{index.Fields("agent_id", "name").Unique()}
}

// Challenge is a text that the server handed out to be signed once.
type Challenge struct{ ent.Schema }

func (Challenge) Fields() []ent.Field {
	return []ent.Field{id(), secretHash(), field.Time("expires_at").Immutable()}
}

// Leftover names something in Ory that may have no agent behind it: what a
// registration was about to make, or a client that was replaced.
type Leftover struct{ ent.Schema }

func (Leftover) Fields() []ent.Field {
	return []ent.Field{
		id(),
		field.Text("did").Immutable(),
		reference("client_id"),
		field.Time("due_at").Immutable().Comment("From then on, no request can still be making it."),
	}
}
