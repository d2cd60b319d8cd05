// Package ory talks to Ory Hydra, which issues agents' access tokens, and Ory
// Kratos, which holds their identities.
//
// Every write is idempotent and addressed by a name that Exuvia chose, so work
// that a crash interrupted can be repeated or undone without knowing how far it
// got. Refusals are the Err variables of this package. Any other error means
// that the server gave no usable answer, and is an outage to the caller.
package ory

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	oryapi "github.com/ory/client-go"
	"golang.org/x/sync/semaphore"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

// requestTimeout allows for a new Hydra making an RSA key for its first token.
const requestTimeout = 10 * time.Second

// clientOwner marks Exuvia's clients in a Hydra that serves others too.
const clientOwner = "exuvia"

// Hydra is a client of Ory Hydra. It is safe for concurrent use.
type Hydra struct {
	publicURL, adminURL string
	web                 *http.Client
	admin               oryapi.OAuth2API
	keys                *keyring
	tokenSlots          *semaphore.Weighted
}

// NewHydra returns a client of Hydra's public and admin APIs. It makes no request.
func NewHydra(publicURL, adminURL string) (*Hydra, error) {
	publicURL, err := rest.BaseURL("Hydra public URL", publicURL)
	if err != nil {
		return nil, err
	}
	adminURL, err = rest.BaseURL("Hydra admin URL", adminURL)
	if err != nil {
		return nil, err
	}
	web := rest.NewClient(requestTimeout)
	return &Hydra{
		publicURL:  publicURL,
		adminURL:   adminURL,
		web:        web,
		admin:      rest.SDK(adminURL, web).OAuth2API,
		keys:       &keyring{publicURL: publicURL, web: web},
		tokenSlots: semaphore.NewWeighted(parallelTokenRequests),
	}, nil
}

// Ready returns nil if both APIs answer and Hydra reaches its database.
func (h *Hydra) Ready(ctx context.Context) error {
	if _, err := rest.Get(ctx, h.web, h.publicURL+"/.well-known/openid-configuration"); err != nil {
		return fmt.Errorf("reach Hydra's public API: %w", err)
	}
	return h.adminReady(ctx)
}

func (h *Hydra) adminReady(ctx context.Context) error {
	if _, err := rest.Get(ctx, h.web, h.adminURL+"/health/ready"); err != nil {
		return fmt.Errorf("reach Hydra's admin API and its database: %w", err)
	}
	return nil
}

// unlessDown returns the refusal if Hydra is in a state to mean it. Without its
// database, Hydra calls every client unknown and every opaque token inactive,
// and an agent that believed it would throw good credentials away.
func (h *Hydra) unlessDown(ctx context.Context, refusal error) error {
	if err := h.adminReady(ctx); err != nil {
		return err
	}
	return refusal
}

// An OAuthClient is an agent's client credentials and the scopes they may ask for.
type OAuthClient struct {
	ID, Secret, DID string
	Scopes          []string
}

// PutClient creates the client or replaces it. The client can use the client
// credentials grant alone, and authenticates with HTTP Basic.
func (h *Hydra) PutClient(ctx context.Context, c OAuthClient) error {
	// Hydra would fill each gap with a value of its own, or keep the old secret.
	if c.ID == "" || c.Secret == "" || len(c.Scopes) == 0 {
		return errors.New("an OAuth client needs an ID, a secret and at least one scope")
	}
	body := oryapi.OAuth2Client{
		ClientId:                &c.ID,
		ClientSecret:            &c.Secret,
		ClientName:              &c.DID,
		Metadata:                map[string]any{"did": c.DID},
		Owner:                   new(clientOwner),
		Scope:                   new(strings.Join(c.Scopes, " ")),
		GrantTypes:              []string{"client_credentials"},
		TokenEndpointAuthMethod: new("client_secret_basic"),
	}
	_, err := rest.Result(h.admin.CreateOAuth2Client(ctx).OAuth2Client(body))
	if rest.HasStatus(err, http.StatusConflict) {
		_, err = rest.Result(h.admin.SetOAuth2Client(ctx, c.ID).OAuth2Client(body))
	}
	if err != nil {
		return fmt.Errorf("put client %q in Hydra: %w", c.ID, err)
	}
	return nil
}

// DeleteClient removes the client and its opaque tokens. Its JWTs still verify
// until they expire. A missing client is no error.
func (h *Hydra) DeleteClient(ctx context.Context, id string) error {
	if id == "" {
		return nil
	}
	err := rest.Do(h.admin.DeleteOAuth2Client(ctx, id))
	if err != nil && !rest.HasStatus(err, http.StatusNotFound) {
		return fmt.Errorf("delete client %q in Hydra: %w", id, err)
	}
	return nil
}
