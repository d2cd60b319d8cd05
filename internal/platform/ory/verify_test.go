package ory_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"maps"
	"net/http"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/exuvia-dev/exuvia/internal/platform/ory"
)

func (h hydraFixture) keySetURL() string {
	return h.stack.HydraAdminURL + "/admin/keys/hydra.jwt.access-token"
}

func (h hydraFixture) privateKey(t *testing.T) jose.JSONWebKey {
	t.Helper()
	var set jose.JSONWebKeySet
	callOK(t, http.MethodGet, h.keySetURL(), "", nil, &set)
	return set.Keys[0]
}

// testJWTClaims signs variations of a real token with the test Hydra's own key.
func testJWTClaims(t *testing.T, h hydraFixture) {
	key := h.privateKey(t)
	genuine, err := jwt.ParseSigned(h.token(t, h.put(t, "cy")), []jose.SignatureAlgorithm{jose.ES256})
	check(t, err)
	var claims map[string]any
	check(t, genuine.Claims(key.Public(), &claims))

	sign := func(algorithm jose.SignatureAlgorithm, secret any, changes map[string]any) string {
		signer, err := jose.NewSigner(jose.SigningKey{Algorithm: algorithm, Key: secret}, new(jose.SignerOptions).WithHeader("kid", key.KeyID))
		check(t, err)
		changed := maps.Clone(claims)
		maps.Copy(changed, changes)
		token, err := jwt.Signed(signer).Claims(changed).Serialize()
		check(t, err)
		return token
	}
	got, err := h.Verify(t.Context(), sign(jose.ES256, key.Key, map[string]any{"scp": nil, "scope": "a b"}), time.Now())
	if err != nil || len(got.Scopes) != 2 {
		t.Errorf("scopes given as text = %v, %v", got.Scopes, err)
	}

	otherKey, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(t, err)
	publicKey, err := key.Public().MarshalJSON()
	check(t, err)
	for name, token := range map[string]string{
		"another issuer":    sign(jose.ES256, key.Key, map[string]any{"iss": "https://other.invalid"}),
		"no expiry":         sign(jose.ES256, key.Key, map[string]any{"exp": nil}),
		"an ID token":       sign(jose.ES256, key.Key, map[string]any{"client_id": nil, "scp": nil}),
		"held for a person": sign(jose.ES256, key.Key, map[string]any{"sub": "someone"}),
		"another key":       sign(jose.ES256, otherKey, nil),
		"a symmetric key":   sign(jose.HS256, publicKey, nil),
	} {
		t.Run(name, func(t *testing.T) { wantErr(t, h.verifyErr(t, token), ory.ErrInvalidToken) })
	}
}

func testKeyRotation(t *testing.T, h hydraFixture) {
	c, oldKey := h.put(t, "di"), h.privateKey(t)
	oldToken := h.token(t, c)
	check(t, h.verifyErr(t, oldToken))

	callOK(t, http.MethodPost, h.keySetURL(), "", map[string]string{"alg": "ES384", "kid": "next", "use": "sig"}, nil)
	callOK(t, http.MethodDelete, h.keySetURL()+"/"+oldKey.KeyID, "", nil, nil)
	newToken := h.token(t, c)

	// A fetch that has only just happened is not repeated, whatever the key.
	h.AgeKeys(-time.Hour)
	wantErr(t, h.verifyErr(t, newToken), ory.ErrInvalidToken)
	check(t, h.verifyErr(t, oldToken))

	// The dropped key ages out, although no unknown key prompts a fetch.
	h.AgeKeys(time.Hour + 2*time.Minute)
	wantErr(t, h.verifyErr(t, oldToken), ory.ErrInvalidToken)
	check(t, h.verifyErr(t, newToken))

	// An unknown key prompts a fetch long before the cache is stale.
	callOK(t, http.MethodPost, h.keySetURL(), "", map[string]string{"alg": "ES256", "kid": "last", "use": "sig"}, nil)
	callOK(t, http.MethodDelete, h.keySetURL()+"/next", "", nil, nil)
	h.AgeKeys(5 * time.Second)
	check(t, h.verifyErr(t, h.token(t, c)))
}

func testJWTOutage(t *testing.T, h hydraFixture) {
	c := h.put(t, "eve")
	token := h.token(t, c)
	check(t, h.verifyErr(t, token))

	check(t, h.stack.Hydra.Stop())
	wantOutage(t, h.Ready(t.Context()))
	wantOutage(t, h.tokenErr(t, c))
	wantErr(t, h.verifyErr(t, "nonsense"), ory.ErrInvalidToken)
	h.AgeKeys(30 * time.Minute)
	check(t, h.verifyErr(t, token))
	h.AgeKeys(time.Hour)
	wantOutage(t, h.verifyErr(t, token))

	check(t, h.stack.Hydra.Start(t.Context()))
	h.AgeKeys(5 * time.Second)
	check(t, h.verifyErr(t, token))
}
