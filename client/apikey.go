package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// An APIKey is a long-lived credential with fixed scopes.
type APIKey struct {
	ID        string    `json:"id"`
	Name      string    `json:"name"`
	Scopes    []string  `json:"scopes"`
	CreatedAt time.Time `json:"createdAt"`
	ExpiresAt time.Time `json:"expiresAt,omitzero"`
	// Secret is the value for [Options.APIKey]. Only [Client.CreateAPIKey] returns it.
	Secret string `json:"secret,omitempty"`
}

// NewAPIKey describes a key to make.
type NewAPIKey struct {
	// Name is unique among the agent's keys.
	Name string
	// Scopes default to all of the caller's but [ScopeAgentKeys].
	Scopes []string
	// ExpiresAt defaults to never.
	ExpiresAt time.Time
}

// CreateAPIKey makes an API key.
func (c *Client) CreateAPIKey(ctx context.Context, key NewAPIKey) (*APIKey, error) {
	resp, err := gql.CreateAPIKey(ctx, c.once(), gql.CreateApiKeyInput{Name: key.Name, Scopes: key.Scopes, ExpiresAt: optionalTime(key.ExpiresAt)})
	if err != nil {
		return nil, err
	}
	created := toAPIKey(resp.CreateApiKey.ApiKey)
	created.Secret = resp.CreateApiKey.Secret
	return &created, nil
}

// APIKeys lists the caller's API keys.
func (c *Client) APIKeys() List[APIKey] {
	return List[APIKey]{func(ctx context.Context, p PageOptions) (*Page[APIKey], error) {
		resp, err := gql.APIKeys(ctx, c.repeatable(), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return newPage(resp.ApiKeys.Nodes, resp.ApiKeys.PageInfo, resp.ApiKeys.TotalCount, toAPIKey), nil
	}}
}

// RevokeAPIKey ends an API key at once.
func (c *Client) RevokeAPIKey(ctx context.Context, id string) error {
	_, err := gql.RevokeAPIKey(ctx, c.once(), gql.RevokeApiKeyInput{Id: id})
	return err
}

func toAPIKey(k gql.APIKey) APIKey {
	return APIKey{ID: k.Id, Name: k.Name, Scopes: k.Scopes, CreatedAt: k.CreatedAt, ExpiresAt: k.ExpiresAt}
}
