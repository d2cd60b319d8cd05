package auth

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/apikey"
	"github.com/exuvia-dev/exuvia/ent/oauthclient"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Client is an agent's OAuth2 credentials, at the one moment when the server
// knows the secret.
type Client struct {
	ID     uuid.UUID
	Secret string
}

// NewClient makes credentials that are good for nothing until installed.
func NewClient() Client {
	return Client{ID: uuid.New(), Secret: secret.New(clientSecretPrefix)}
}

// Install makes client the agent's only one, in the context's transaction, and
// returns the id of the client that it replaces, if any.
//
// The id changes with the secret. A token that Hydra signed names only the id,
// so this is what makes the old secret's tokens recognisably old.
func (a *Authority) Install(ctx context.Context, agent uuid.UUID, client Client) (replaced []uuid.UUID, err error) {
	if replaced, err = a.Uninstall(ctx, agent); err != nil {
		return nil, err
	}
	return replaced, a.DB.Ent(ctx).OAuthClient.Create().
		SetID(client.ID).SetAgentID(agent).SetSecretHash(secret.Hash(client.Secret)).SetCreatedAt(a.DB.Now()).Exec(ctx)
}

// Uninstall removes the agent's client with its tokens, in the context's
// transaction, and returns its id if there was one.
func (a *Authority) Uninstall(ctx context.Context, agent uuid.UUID) (removed []uuid.UUID, err error) {
	if err := a.hold(ctx, agent); err != nil {
		return nil, err
	}
	clients := a.DB.Ent(ctx).OAuthClient
	if removed, err = clients.Query().Where(oauthclient.AgentID(agent)).IDs(ctx); err != nil {
		return nil, err
	}
	_, err = clients.Delete().Where(oauthclient.AgentID(agent)).Exec(ctx)
	return removed, err
}

// RevokeAPIKeys ends all of an agent's API keys, in the context's transaction.
func (a *Authority) RevokeAPIKeys(ctx context.Context, agent uuid.UUID) error {
	_, err := a.DB.Ent(ctx).APIKey.Delete().Where(apikey.AgentID(agent)).Exec(ctx)
	return err
}

// Publish copies a client to Hydra, where that runs.
func (a *Authority) Publish(ctx context.Context, did string, client Client) error {
	if a.Hydra == nil {
		return nil
	}
	err := a.Hydra.PutClient(ctx, ory.OAuthClient{ID: client.ID.String(), Secret: client.Secret, DID: did, Scopes: caller.AllScopes()})
	if err != nil {
		return fault.Unavailable("Hydra", err)
	}
	return nil
}

// Holder returns the agent whose current client has this id, or nil.
func (a *Authority) Holder(ctx context.Context, clientID string) (*ent.Agent, error) {
	client, err := a.client(ctx, clientID)
	if err != nil || client == nil {
		return nil, err
	}
	return a.DB.Ent(ctx).Agent.Get(ctx, client.AgentID)
}

func (a *Authority) client(ctx context.Context, id string) (*ent.OAuthClient, error) {
	parsed, _ := uuid.Parse(id)
	if parsed.String() != id {
		return nil, nil
	}
	return store.Optional(a.DB.Ent(ctx).OAuthClient.Get(ctx, parsed))
}
