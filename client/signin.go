package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A SignInLink opens the dashboard as the agent or the operator that made it. It works once.
type SignInLink struct {
	// URL holds the code in its fragment, which a browser never sends, so no proxy logs it.
	URL       string    `json:"url"`
	ExpiresAt time.Time `json:"expiresAt"`
}

// CreateSignInLink makes a link that is good for five minutes. An agent needs [ScopeAgentKeys].
func (c *Client) CreateSignInLink(ctx context.Context) (*SignInLink, error) {
	resp, err := gql.CreateSignInCode(ctx, c.repeatable())
	if err != nil {
		return nil, err
	}
	return &SignInLink{URL: c.url + "/sign-in#code=" + resp.CreateSignInCode.Code, ExpiresAt: resp.CreateSignInCode.ExpiresAt}, nil
}
