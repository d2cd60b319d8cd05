package ory_test

import (
	"crypto/rand"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack/stacktest"
)

const hookKey = "0123456789"

// hook answers as the client's ID tells it to, and otherwise adds the DID.
func hook(w http.ResponseWriter, r *http.Request) {
	var call struct {
		Request struct {
			ClientID string `json:"client_id"`
		}
	}
	body, _ := io.ReadAll(r.Body)
	switch {
	case r.Header.Get("X-Hook-Key") != hookKey || json.Unmarshal(body, &call) != nil:
		w.WriteHeader(http.StatusUnauthorized)
	case call.Request.ClientID == "suspended":
		w.WriteHeader(http.StatusForbidden)
	case call.Request.ClientID == "unlucky":
		w.WriteHeader(http.StatusNotFound)
	default:
		claims := map[string]any{"did": "did:test:" + call.Request.ClientID}
		_ = json.NewEncoder(w).Encode(map[string]any{"session": map[string]any{"access_token": claims}})
	}
}

type hydraFixture struct {
	*ory.Hydra
	stack *stack.Stack
	cfg   stack.Config
}

func startHydra(t testing.TB, opaque bool) hydraFixture {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(hook))
	t.Cleanup(server.Close)
	cfg := stacktest.Config(t)
	cfg.HookURL, cfg.HookKey, cfg.OpaqueTokens = server.URL, hookKey, opaque
	s := stacktest.StartWith(t, cfg)
	h, err := ory.NewHydra(s.HydraPublicURL, s.HydraAdminURL)
	check(t, err)
	check(t, h.Ready(t.Context()))
	return hydraFixture{h, s, cfg}
}

func newClient(id string) ory.OAuthClient {
	// The odd characters must survive the escaping of HTTP Basic.
	return ory.OAuthClient{ID: id, Secret: rand.Text() + "+/:% =", DID: "did:test:" + id, Scopes: []string{"diary:read", "diary:write"}}
}

func (h hydraFixture) put(t testing.TB, id string) ory.OAuthClient {
	t.Helper()
	c := newClient(id)
	check(t, h.PutClient(t.Context(), c))
	return c
}

func (h hydraFixture) token(t testing.TB, c ory.OAuthClient) string {
	t.Helper()
	token, err := h.Token(t.Context(), c.ID, c.Secret, nil)
	check(t, err)
	return token.AccessToken
}

func (h hydraFixture) tokenErr(t testing.TB, c ory.OAuthClient, scopes ...string) error {
	_, err := h.Token(t.Context(), c.ID, c.Secret, scopes)
	return err
}

func (h hydraFixture) verifyErr(t testing.TB, token string) error {
	_, err := h.Verify(t.Context(), token, time.Now())
	return err
}

func TestHydraWithJWTs(t *testing.T) {
	t.Parallel()
	h := startHydra(t, false)
	t.Run("tokens", func(t *testing.T) { testTokens(t, h) })
	t.Run("clients", func(t *testing.T) { testClients(t, h) })
	t.Run("races", func(t *testing.T) { testRaces(t, h) })
	t.Run("claims", func(t *testing.T) { testJWTClaims(t, h) })
	t.Run("rotation", func(t *testing.T) { testKeyRotation(t, h) })
	t.Run("outage", func(t *testing.T) { testJWTOutage(t, h) })
}

func TestHydraWithOpaqueTokens(t *testing.T) {
	t.Parallel()
	h := startHydra(t, true)
	t.Run("tokens", func(t *testing.T) { testTokens(t, h) })

	t.Run("a token ends with its client", func(t *testing.T) {
		token := h.token(t, h.put(t, "brief"))
		check(t, h.DeleteClient(t.Context(), "brief"))
		wantErr(t, h.verifyErr(t, token), ory.ErrInvalidToken)
	})

	t.Run("a lost database is not a refusal", func(t *testing.T) {
		c := h.put(t, "steady")
		token := h.token(t, c)
		cutDatabase(t, h.cfg, "hydra")
		wantOutage(t, h.Ready(t.Context()))
		wantOutage(t, h.verifyErr(t, token))
		wantOutage(t, h.tokenErr(t, c))
		wantOutage(t, h.PutClient(t.Context(), c))
		wantOutage(t, h.DeleteClient(t.Context(), c.ID))
	})
}

func testTokens(t *testing.T, h hydraFixture) {
	c := h.put(t, "ada")
	for _, scopes := range []struct{ ask, want []string }{{nil, c.Scopes}, {c.Scopes[:1], c.Scopes[:1]}} {
		token, err := h.Token(t.Context(), c.ID, c.Secret, scopes.ask)
		check(t, err)
		if token.ExpiresIn.Round(10*time.Minute) != time.Hour || !cmp.Equal(token.Scopes, scopes.want) {
			t.Errorf("the token lasts %v and has %v, want an hour and %v", token.ExpiresIn, token.Scopes, scopes.want)
		}
		if opaque := strings.HasPrefix(token.AccessToken, "ory_at_"); opaque != h.cfg.OpaqueTokens {
			t.Errorf("opaque = %v", opaque)
		}
		claims, err := h.Verify(t.Context(), token.AccessToken, time.Now())
		check(t, err)
		want := ory.Claims{ClientID: c.ID, Scopes: scopes.want, ExpiresAt: claims.ExpiresAt, Ext: map[string]any{"did": c.DID}}
		if diff := cmp.Diff(want, claims); diff != "" {
			t.Errorf("claims (-want +got):\n%s", diff)
		}
		_, err = h.Verify(t.Context(), token.AccessToken, claims.ExpiresAt)
		wantErr(t, err, ory.ErrInvalidToken)
	}

	token := h.token(t, c)
	for _, bad := range []string{"", "nonsense", "a.b.c", "ory_at_", "ory_at_a.b\x00", token[:len(token)-4], strings.Repeat("ory_at_", 1e4)} {
		wantErr(t, h.verifyErr(t, bad), ory.ErrInvalidToken)
	}
	for _, id := range []string{"ada", "nobody", "", "a\x00\xff"} {
		wantErr(t, h.tokenErr(t, newClient(id)), ory.ErrInvalidClient)
	}
	wantErr(t, h.tokenErr(t, c, "diary:read", "admin"), ory.ErrInvalidScope)
	wantErr(t, h.tokenErr(t, h.put(t, "suspended")), ory.ErrDenied)
	wantOutage(t, h.tokenErr(t, h.put(t, "unlucky")))
}

func testClients(t *testing.T, h hydraFixture) {
	old, current := h.put(t, "bo"), h.put(t, "bo")
	wantErr(t, h.tokenErr(t, old), ory.ErrInvalidClient)
	check(t, h.tokenErr(t, current))

	var stored struct {
		Owner      string
		GrantTypes []string `json:"grant_types"`
	}
	callOK(t, http.MethodGet, h.stack.HydraAdminURL+"/admin/clients/bo", "", nil, &stored)
	if stored.Owner != "exuvia" || !cmp.Equal(stored.GrantTypes, []string{"client_credentials"}) {
		t.Errorf("stored client = %+v", stored)
	}
	if h.PutClient(t.Context(), ory.OAuthClient{ID: "bo", Scopes: old.Scopes}) == nil {
		t.Error("a client without a secret was accepted")
	}
	for _, id := range []string{"bo", "bo", ""} {
		check(t, h.DeleteClient(t.Context(), id))
	}
	wantErr(t, h.tokenErr(t, current), ory.ErrInvalidClient)
}

// testRaces has more callers than Hydra has database connections.
func testRaces(t *testing.T, h hydraFixture) {
	c := newClient("busy")
	var puts, tokens errgroup.Group
	for range 8 {
		puts.Go(func() error { return h.PutClient(t.Context(), c) })
	}
	check(t, puts.Wait())
	for range 64 {
		tokens.Go(func() error { return h.tokenErr(t, c) })
	}
	check(t, tokens.Wait())
}

func BenchmarkHydra(b *testing.B) {
	for name, opaque := range map[string]bool{"jwt": false, "opaque": true} {
		h := startHydra(b, opaque)
		c := h.put(b, "ada")
		b.Run("Token/"+name, func(b *testing.B) {
			for b.Loop() {
				h.token(b, c)
			}
		})
		b.Run("Verify/"+name, func(b *testing.B) {
			for token := h.token(b, c); b.Loop(); {
				check(b, h.verifyErr(b, token))
			}
		})
	}
}
