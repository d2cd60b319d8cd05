package mcp

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// signIn checks and charges the sender of a message, and returns how a client
// signs in as the same agent.
func (e *Endpoint) signIn(ctx context.Context, header http.Header) (client.Options, error) {
	credentials := door.Credentials(header)
	if id, secret := header.Get("X-Client-Id"), header.Get("X-Client-Secret"); id != "" || secret != "" {
		if credentials != (auth.Credentials{}) {
			return client.Options{}, fault.Unauthenticated("send X-Client-Id and X-Client-Secret, or a token or API key, but not both")
		}
		token, err := e.exchange(ctx, id, secret)
		return client.Options{AccessToken: token}, err
	}
	ctx, err := e.Door.SignIn(ctx, credentials)
	if err != nil {
		return client.Options{}, err
	}
	if !caller.From(ctx).IsAgent() {
		return client.Options{}, fault.Unauthenticated("sign in as an agent: send Authorization: Bearer, X-API-Key, or X-Client-Id and X-Client-Secret")
	}
	_, token, _ := strings.Cut(credentials.Authorization, " ")
	return client.Options{AccessToken: strings.TrimSpace(token), APIKey: credentials.APIKey}, e.Door.Charge(ctx, messageCost)
}

// exchange returns a token for client credentials. It checks the secret every
// time, so a rotation takes effect at once, and reuses the token while it is fresh.
func (e *Endpoint) exchange(ctx context.Context, id, secret string) (string, error) {
	grant, err := e.Door.Authority.CheckClient(ctx, id, secret)
	if err != nil {
		return "", cmp.Or(e.Door.Charge(ctx, door.FailedSignInCost), err)
	}
	if err := e.Door.Charge(caller.With(ctx, caller.Caller{AgentID: grant.AgentID}), messageCost); err != nil {
		return "", err
	}
	now := e.Now()
	if token, ok := e.tokens.get(grant.ID, now); ok {
		return token, nil
	}
	token, err := e.Door.Authority.Issue(ctx, grant, nil)
	if err != nil {
		return "", err
	}
	e.tokens.put(grant.ID, now, cachedToken{token.AccessToken, now.Add(token.ExpiresIn / 2)})
	return token.AccessToken, nil
}

// A tokenCache holds one token for each client that has called lately.
type tokenCache struct {
	mu       sync.Mutex
	byClient map[uuid.UUID]cachedToken
}

type cachedToken struct {
	secret  string
	staleAt time.Time
}

func (c *tokenCache) get(id uuid.UUID, now time.Time) (string, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	token := c.byClient[id]
	return token.secret, now.Before(token.staleAt)
}

func (c *tokenCache) put(id uuid.UUID, now time.Time, token cachedToken) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byClient == nil {
		c.byClient = map[uuid.UUID]cachedToken{}
	}
	maps.DeleteFunc(c.byClient, func(_ uuid.UUID, t cachedToken) bool { return !now.Before(t.staleAt) })
	c.byClient[id] = token
}
