// Package auth issues credentials and turns them back into a caller.
//
// The database decides whether a credential is good, on every request and with
// no cache. That holds where Hydra signs the tokens too, so a revocation takes
// effect at once on every replica.
package auth

import (
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/accesstoken"
	"github.com/exuvia-dev/exuvia/ent/apikey"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	clientSecretPrefix = "exv_secret_" //nolint:gosec // Prefixes are public.
	tokenPrefix        = "exv_token_"  //nolint:gosec // Prefixes are public.
	apiKeyPrefix       = "exv_key_"    //nolint:gosec // Prefixes are public.
)

// Authority is the keeper of credentials.
type Authority struct {
	DB       *store.DB
	AdminKey string
	// Hydra issues the tokens. If it is nil, the Authority does.
	Hydra *ory.Hydra

	tokens, apiKeys keyring
}

// Credentials are what a request came with. All are optional.
type Credentials struct {
	// Authorization is the whole header, with its scheme.
	Authorization string
	APIKey        string
	AdminKey      string
}

// Authenticate returns who holds the credentials. None mean anonymous, and bad
// ones are an error rather than anonymous, so that a client notices.
func (a *Authority) Authenticate(ctx context.Context, c Credentials) (caller.Caller, error) {
	switch c {
	case Credentials{}:
		return caller.Caller{}, nil
	case Credentials{Authorization: c.Authorization}:
		return a.bearer(ctx, c.Authorization)
	case Credentials{APIKey: c.APIKey}:
		return a.apiKey(ctx, c.APIKey)
	case Credentials{AdminKey: c.AdminKey}:
		if !secret.Equal(c.AdminKey, a.AdminKey) {
			return caller.Caller{}, fault.Unauthenticated("the admin key is wrong; it is in admin.key in the server's data folder, unless --admin-key was given")
		}
		return caller.Caller{Operator: true}, nil
	}
	return caller.Caller{}, fault.Unauthenticated("send only one of Authorization, X-API-Key and X-Admin-Key")
}

func (a *Authority) bearer(ctx context.Context, header string) (caller.Caller, error) {
	scheme, token, _ := strings.Cut(header, " ")
	token = strings.TrimSpace(token)
	switch {
	case !strings.EqualFold(scheme, "Bearer") || token == "":
		return caller.Caller{}, fault.Unauthenticated("Authorization must be the word Bearer, a space and an access token")
	case strings.HasPrefix(token, apiKeyPrefix):
		return a.apiKey(ctx, token)
	case strings.HasPrefix(token, operatorTokenPrefix):
		return a.operatorSession(ctx, token)
	case a.Hydra != nil && !strings.HasPrefix(token, tokenPrefix):
		return a.hydraToken(ctx, token)
	}
	who, err := a.tokens.find(ctx, a.DB, accesstoken.Table, token)
	if err != nil {
		return caller.Caller{}, err
	}
	if who == nil {
		return caller.Caller{}, badToken()
	}
	return *who, nil
}

func (a *Authority) hydraToken(ctx context.Context, token string) (caller.Caller, error) {
	claims, err := a.Hydra.Verify(ctx, token, a.DB.Now())
	if errors.Is(err, ory.ErrInvalidToken) {
		return caller.Caller{}, badToken()
	}
	if err != nil {
		return caller.Caller{}, fault.Unavailable("Hydra", err)
	}
	client, err := a.client(ctx, claims.ClientID)
	if err != nil {
		return caller.Caller{}, err
	}
	if client == nil {
		return caller.Caller{}, badToken()
	}
	return caller.Caller{AgentID: client.AgentID, Scopes: claims.Scopes, ExpiresAt: claims.ExpiresAt}, nil
}

func (a *Authority) apiKey(ctx context.Context, key string) (caller.Caller, error) {
	who, err := a.apiKeys.find(ctx, a.DB, apikey.Table, key)
	if err != nil {
		return caller.Caller{}, err
	}
	if who == nil {
		return caller.Caller{}, fault.Unauthenticated("the API key is unknown, expired or revoked; its agent can make a new one")
	}
	return *who, nil
}

func badToken() error {
	return fault.Unauthenticated("the access token is unknown, expired or revoked; get a new one at /oauth2/token")
}

// hold serialises changes to one agent's credentials, and fails if those that
// the caller came with were evicted while it waited.
func (a *Authority) hold(ctx context.Context, agent uuid.UUID) error {
	if err := a.DB.Lock(ctx, "credentials:"+agent.String()); err != nil {
		return err
	}
	if c, ok := ctx.Value(credentialsKey{}).(Credentials); ok {
		_, err := a.Authenticate(ctx, c)
		return err
	}
	return nil
}

type credentialsKey struct{}

// SignIn authenticates, and returns a context in which that caller is asking.
func (a *Authority) SignIn(ctx context.Context, c Credentials) (context.Context, error) {
	who, err := a.Authenticate(ctx, c)
	if err != nil {
		return ctx, err
	}
	return caller.With(context.WithValue(ctx, credentialsKey{}, c), who), nil
}
