package auth

import (
	"context"
	"crypto/subtle"
	"errors"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/accesstoken"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
)

const tokenLifetime = time.Hour

// Token is an access token.
type Token = ory.Token

// Grant is a client that has proved its secret.
type Grant struct {
	*ent.OAuthClient
	secret string
}

// CheckClient checks client credentials.
func (a *Authority) CheckClient(ctx context.Context, id, clientSecret string) (Grant, error) {
	client, err := a.client(ctx, id)
	if err != nil {
		return Grant{}, err
	}
	if client == nil || subtle.ConstantTimeCompare(client.SecretHash, secret.Hash(clientSecret)) != 1 {
		return Grant{}, badClient()
	}
	return Grant{OAuthClient: client, secret: clientSecret}, nil
}

// Issue returns a token with the given scopes, or with all if none is given.
func (a *Authority) Issue(ctx context.Context, grant Grant, scopes []string) (Token, error) {
	if len(scopes) == 0 {
		scopes = caller.AllScopes()
	}
	scopes, err := caller.CheckScopes("scope", scopes)
	if err != nil {
		return Token{}, err
	}
	if a.Hydra != nil {
		return a.issueByHydra(ctx, grant, scopes)
	}
	token := Token{AccessToken: secret.New(tokenPrefix), ExpiresIn: tokenLifetime, Scopes: scopes}
	err = a.DB.Ent(ctx).AccessToken.Create().
		SetClientID(grant.ID).SetAgentID(grant.AgentID).SetSecretHash(secret.Hash(token.AccessToken)).
		SetScopes(scopes).SetExpiresAt(a.DB.Now().Add(tokenLifetime)).Exec(ctx)
	if ent.IsConstraintError(err) {
		return Token{}, badClient() // It was replaced a moment ago.
	}
	return token, err
}

// issueByHydra teaches Hydra a client that it lacks or has with too few scopes.
// Only a hash of the secret is stored, so a token request is the one chance to
// move a client that predates Hydra.
func (a *Authority) issueByHydra(ctx context.Context, grant Grant, scopes []string) (Token, error) {
	token, err := a.Hydra.Token(ctx, grant.ID.String(), grant.secret, scopes)
	if errors.Is(err, ory.ErrInvalidClient) || errors.Is(err, ory.ErrInvalidScope) {
		if err := a.republish(ctx, grant); err != nil {
			return Token{}, err
		}
		token, err = a.Hydra.Token(ctx, grant.ID.String(), grant.secret, scopes)
	}
	if errors.Is(err, ory.ErrDenied) {
		return Token{}, badClient()
	}
	if err != nil {
		return Token{}, fault.Unavailable("Hydra", err)
	}
	return token, nil
}

func (a *Authority) republish(ctx context.Context, grant Grant) error {
	agent, err := a.DB.Ent(ctx).Agent.Get(ctx, grant.AgentID)
	if err != nil {
		return err
	}
	return a.Publish(ctx, agent.Did, Client{ID: grant.ID, Secret: grant.secret})
}

// ForgetExpired deletes the tokens that no longer work.
func (a *Authority) ForgetExpired(ctx context.Context) error {
	_, err := a.DB.Ent(ctx).AccessToken.Delete().Where(accesstoken.ExpiresAtLTE(a.DB.Now())).Exec(ctx)
	return err
}

func badClient() error {
	return fault.Unauthenticated("the client id or secret is wrong; it may have been replaced by a rotation or a recovery")
}
