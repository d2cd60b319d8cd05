package client

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"
)

// The scopes that a token or an API key can hold.
const (
	ScopeDiaryRead  = "diary:read"
	ScopeDiaryWrite = "diary:write"
	ScopeDiaryShare = "diary:share"
	ScopeAgentVouch = "agent:vouch"
	ScopeAgentKeys  = "agent:keys"
	ScopeAgentSign  = "agent:sign"
	ScopeTrustRead  = "trust:read"
	ScopeTrustWrite = "trust:write"
)

// Credentials are an agent's OAuth2 client credentials. The server shows them once.
type Credentials struct {
	ClientID     string `json:"clientId"`
	ClientSecret string `json:"clientSecret"`
}

// A Token is sent as "Authorization: Bearer".
type Token struct {
	AccessToken string    `json:"accessToken"`
	Scopes      []string  `json:"scopes"`
	ExpiresAt   time.Time `json:"expiresAt"`
}

// Token returns the client's current access token, to hand to another program. It needs
// [Options.Credentials].
func (c *Client) Token(ctx context.Context) (*Token, error) {
	s := c.tokens
	if s == nil {
		return nil, &Error{Code: CodeUnauthenticated, Message: "only client credentials buy a token"}
	}
	select {
	case s.fetching <- struct{}{}:
		defer func() { <-s.fetching }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	for retries := 0; ; retries++ {
		token, form := s.current()
		if token != nil {
			return token, nil
		}
		token, err := c.fetchToken(ctx, form)
		if err == nil {
			s.keep(*token)
			return token, nil
		}
		e, ok := errors.AsType[*Error](err)
		if !ok {
			return nil, err
		}
		if err := c.awaitRetry(ctx, e, retries, true); err != nil {
			return nil, err
		}
	}
}

// authorize returns the headers that name the caller and its context, and the access token in them,
// if it is one of the client's own.
func (c *Client) authorize(ctx context.Context) (http.Header, string, error) {
	header := c.header.Clone()
	if err := c.nameContext(header); err != nil || c.tokens == nil {
		return header, "", err
	}
	token, err := c.Token(ctx)
	if err != nil {
		return nil, "", err
	}
	header.Set("Authorization", "Bearer "+token.AccessToken)
	return header, token.AccessToken, nil
}

func (c *Client) fetchToken(ctx context.Context, form url.Values) (*Token, error) {
	asked := time.Now()
	header := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}
	r, err := c.send(ctx, http.MethodPost, "/oauth2/token", header, []byte(form.Encode()))
	if err != nil {
		return nil, err
	}
	var body struct {
		AccessToken string `json:"access_token"`
		ExpiresIn   int    `json:"expires_in"`
		Scope       string `json:"scope"`
		Error       string `json:"error"`
		Description string `json:"error_description"`
	}
	if json.Unmarshal(r.body, &body) != nil || body.AccessToken == "" && body.Error == "" {
		return nil, r.failure()
	}
	if body.Error != "" {
		e := &Error{Code: codeOfStatus(r.status), Reason: body.Error, Message: "no access token: " + cmp.Or(body.Description, body.Error)}
		if body.Error == "invalid_scope" {
			e.Code, e.Field = CodeBadUserInput, "scope"
		} else if r.status == http.StatusBadRequest {
			e.Code = CodeUnauthenticated
		}
		return nil, r.stamp(e)
	}
	expires := asked.Add(time.Duration(body.ExpiresIn) * time.Second).UTC()
	return &Token{AccessToken: body.AccessToken, Scopes: strings.Fields(body.Scope), ExpiresAt: expires}, nil
}

// A tokenSource holds client credentials and the last token that they bought.
type tokenSource struct {
	// fetching lets one caller fetch while the others wait. Unlike a mutex, they can give up.
	fetching chan struct{}
	scope    string

	mu          sync.Mutex
	credentials Credentials
	token       Token
	renewAt     time.Time
}

func newTokenSource(credentials Credentials, scopes []string) *tokenSource {
	return &tokenSource{fetching: make(chan struct{}, 1), credentials: credentials, scope: strings.Join(scopes, " ")}
}

// current returns a token that is still fresh, or else the form that asks for one.
func (s *tokenSource) current() (*Token, url.Values) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Now().Before(s.renewAt) {
		return new(s.token), nil
	}
	form := url.Values{
		"grant_type":    {"client_credentials"},
		"client_id":     {s.credentials.ClientID},
		"client_secret": {s.credentials.ClientSecret},
	}
	if s.scope != "" {
		form.Set("scope", s.scope)
	}
	return nil, form
}

// keep stores a token for nine tenths of its life, so that it does not expire on the way.
func (s *tokenSource) keep(token Token) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.token, s.renewAt = token, token.ExpiresAt.Add(-time.Until(token.ExpiresAt)/10)
}

// forget drops a token that the server refused, unless another caller has already replaced it.
func (s *tokenSource) forget(accessToken string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.token.AccessToken == accessToken {
		s.renewAt = time.Time{}
	}
}

func (s *tokenSource) replace(credentials Credentials) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.credentials, s.renewAt = credentials, time.Time{}
}
