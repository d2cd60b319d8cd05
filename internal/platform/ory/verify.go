package ory

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

// ErrInvalidToken means that a token is malformed, forged, expired or not an
// access token. Its bearer should get a new one.
var ErrInvalidToken = errors.New("invalid access token")

const (
	// opaquePrefix starts every opaque access token of Hydra's.
	opaquePrefix   = "ory_at_"
	maxTokenLength = 16 << 10
)

// algorithms has no HMAC, under which a public key could serve as the secret.
var algorithms = []jose.SignatureAlgorithm{
	jose.RS256, jose.RS384, jose.RS512,
	jose.PS256, jose.PS384, jose.PS512,
	jose.ES256, jose.ES384, jose.ES512,
	jose.EdDSA,
}

// Claims are what a valid access token says.
type Claims struct {
	ClientID  string
	Scopes    []string
	ExpiresAt time.Time
	// Ext holds the claims that the token hook added.
	Ext map[string]any
}

// Verify checks an access token of the client credentials grant: a JWT against
// Hydra's cached public keys, and an opaque token by asking Hydra.
//
// A JWT outlives its client and that client's secret, so the caller must still
// check that both are current.
func (h *Hydra) Verify(ctx context.Context, token string, now time.Time) (Claims, error) {
	if len(token) > maxTokenLength {
		return Claims{}, invalidToken("it is too long")
	}
	read := h.readJWT
	if strings.HasPrefix(token, opaquePrefix) {
		read = h.introspect
	}
	claims, err := read(ctx, token)
	if err != nil {
		return Claims{}, err
	}
	// Hydra's "not before" is the moment of issue, so checking that as well would
	// only refuse new tokens when Hydra's clock runs ahead.
	if !now.Before(claims.ExpiresAt) {
		return Claims{}, invalidToken("it has expired")
	}
	return claims, nil
}

// jwtClaims has both spellings of scopes, between which Hydra's
// strategies.jwt.scope_claim chooses.
type jwtClaims struct {
	jwt.Claims
	ClientID  string         `json:"client_id"`
	ScopeList []string       `json:"scp"`
	ScopeText string         `json:"scope"`
	Ext       map[string]any `json:"ext"`
}

func (h *Hydra) readJWT(ctx context.Context, token string) (Claims, error) {
	parsed, err := jwt.ParseSigned(token, algorithms)
	if err != nil {
		return Claims{}, invalidToken("it is not a JWT signed with a private key")
	}
	header := parsed.Headers[0]
	key, issuer, err := h.keys.find(ctx, header.KeyID)
	if err != nil {
		return Claims{}, err
	}
	var c jwtClaims
	switch {
	case header.Algorithm != key.Algorithm || parsed.Claims(key, &c) != nil:
		return Claims{}, invalidToken("its signature does not match")
	case c.Issuer != issuer:
		return Claims{}, invalidToken("it has another issuer")
	case c.ClientID == "" || c.Subject != c.ClientID:
		// The same key set verifies ID tokens, which name no client_id, and tokens
		// that a client holds on behalf of a person.
		return Claims{}, invalidToken("it is not a client's own access token")
	}
	if c.ScopeList == nil {
		c.ScopeList = strings.Fields(c.ScopeText)
	}
	return Claims{ClientID: c.ClientID, Scopes: c.ScopeList, ExpiresAt: c.Expiry.Time(), Ext: c.Ext}, nil
}

func (h *Hydra) introspect(ctx context.Context, token string) (Claims, error) {
	t, err := rest.Result(h.admin.IntrospectOAuth2Token(ctx).Token(token))
	switch {
	case err != nil:
		return Claims{}, fmt.Errorf("introspect a token at Hydra: %w", err)
	case !t.Active:
		return Claims{}, h.unlessDown(ctx, invalidToken("it is unknown, expired or revoked"))
	case t.GetTokenUse() != "access_token" || t.GetSub() != t.GetClientId():
		return Claims{}, invalidToken("it is not a client's own access token")
	}
	return Claims{
		ClientID:  t.GetClientId(),
		Scopes:    strings.Fields(t.GetScope()),
		ExpiresAt: time.Unix(t.GetExp(), 0),
		Ext:       t.Ext,
	}, nil
}

func invalidToken(reason string) error {
	return fmt.Errorf("%w: %s", ErrInvalidToken, reason)
}
