package e2e

import (
	"encoding/base64"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/protocol"
)

// oryHoldings counts what Kratos and Hydra hold of one DID.
type oryHoldings struct{ Identities, Clients int }

func (w *world) heldByOry(t *testing.T, did string) oryHoldings {
	t.Helper()
	var clients []any
	check(t, json.Unmarshal([]byte(send(t, http.MethodGet, w.ory.HydraAdminURL+"/admin/clients?client_name="+did, nil, "").body), &clients))
	return oryHoldings{Identities: len(w.kratosKeys(t, did)), Clients: len(clients)}
}

// kratosKeys returns the key of each identity that has the DID.
func (w *world) kratosKeys(t *testing.T, did string) (keys []string) {
	t.Helper()
	var identities []struct{ Traits map[string]string }
	listed := send(t, http.MethodGet, w.ory.KratosAdminURL+"/admin/identities?credentials_identifier="+did, nil, "")
	check(t, json.Unmarshal([]byte(listed.body), &identities))
	for _, identity := range identities {
		keys = append(keys, identity.Traits["public_key"])
	}
	return keys
}

func (w *world) leftoverCount(t *testing.T) (n int) {
	t.Helper()
	conn := w.sql(t)
	defer conn.Close(t.Context())
	check(t, conn.QueryRow(t.Context(), `SELECT count(*) FROM leftovers`).Scan(&n))
	return n
}

func sweepOften(c *app.Config) { c.SweepInterval = 200 * time.Millisecond }

func TestAFailedRegistrationLeavesNothingInOry(t *testing.T) {
	w := newOryWorld(t, quietLog, sweepOften)
	issuer := w.founder(t)
	// A registration goes to Kratos, Hydra and Keto in turn, so each stops it at a later point.
	for name, server := range map[string]*stack.Process{"Kratos": w.ory.Kratos, "Hydra": w.ory.Hydra, "Keto": w.ory.Keto} {
		t.Run(name+" is down", func(t *testing.T) {
			key, code, tuples := protocol.GenerateKey(), must(issuer.IssueVoucher(t.Context()))(t).Code, w.ketoTuples(t)
			did := key.Public().ID().DID()
			check(t, server.Stop())
			refusal := refused(t, client.CodeUnavailable, errorOf(w.anonymous(t).Register(t.Context(), key, code)))
			equal(t, "the message", refusal.Message, name+" is unavailable; try again shortly")
			check(t, server.Start(t.Context()))

			equal(t, "what Ory holds", w.heldByOry(t, did), oryHoldings{})
			equal(t, "the tuples", w.ketoTuples(t), tuples)
			refused(t, client.CodeNotFound, errorOf(w.anonymous(t).Agent(t.Context(), did)))
			must(w.anonymous(t).Register(t.Context(), key, code))(t)
			w.clock.skip(time.Minute)
			eventually(t, "the first attempt's note is cleared", func() bool { return w.leftoverCount(t) == 0 })
			equal(t, "what Ory holds of the second attempt", w.heldByOry(t, did), oryHoldings{Identities: 1, Clients: 1})
		})
	}

	t.Run("the server is killed", func(t *testing.T) {
		key, code := protocol.GenerateKey(), w.genesisVoucher(t)
		did := key.Public().ID().DID()
		w.crashWhileRegistering(t, key, code)
		equal(t, "what the crash left", w.heldByOry(t, did), oryHoldings{Identities: 1, Clients: 1})
		w.clock.skip(time.Minute)
		eventually(t, "the sweep clears the note", func() bool { return w.leftoverCount(t) == 0 })
		equal(t, "what the sweep left", w.heldByOry(t, did), oryHoldings{})
		must(w.anonymous(t).Register(t.Context(), key, code))(t)
	})
}

// crashWhileRegistering sends a registration to a replica of its own, and kills
// that when Hydra has made the client and the replica has not yet heard so.
func (w *world) crashWhileRegistering(t *testing.T, key protocol.PrivateKey, voucherCode string) {
	t.Helper()
	w.clock.skipped.Store(0) // The replica keeps real time.
	replica := make(chan *process, 1)
	hydra := httputil.NewSingleHostReverseProxy(must(url.Parse(w.ory.HydraAdminURL))(t))
	hydra.ModifyResponse = func(response *http.Response) error {
		if response.StatusCode == http.StatusCreated {
			(<-replica).kill()
		}
		return nil
	}
	proxy := httptest.NewServer(hydra)
	defer proxy.Close()
	c := w.server.Config
	doomed := newMachine(t).serve(t, "127.0.0.1:0", "--role", "api", "--postgres-url", c.PostgresURL, "--redis-url", c.RedisURL,
		"--hydra-public-url", c.Ory.HydraPublicURL, "--hydra-admin-url", proxy.URL, "--hydra-hook-key", c.Ory.HydraHookKey,
		"--kratos-admin-url", c.Ory.KratosAdminURL)
	replica <- doomed
	api := must(client.New(doomed.url, client.Options{MaxRetries: -1}))(t)
	refused(t, client.CodeUnavailable, errorOf(api.Register(t.Context(), key, voucherCode)))
}

func TestHydraIssuesJWTsOnlyWithTheHooksConsent(t *testing.T) {
	w := newOryWorld(t, quietLog)
	a := w.founder(t)

	t.Run("claims", func(t *testing.T) {
		payload := strings.Split(askToken(t, w.ory.HydraPublicURL, a.credentials, clientGrant).AccessToken, ".")[1]
		var claims struct{ Ext map[string]string }
		check(t, json.Unmarshal(must(base64.RawURLEncoding.DecodeString(payload))(t), &claims))
		equal(t, "the claims", claims.Ext, identityClaims(a))
	})
	t.Run("the hook's key", func(t *testing.T) {
		for key, status := range map[string]int{"": 401, "a guess": 401, w.server.AdminKey: 401, w.server.Config.Ory.HydraHookKey: 200} {
			r := send(t, http.MethodPost, w.server.URL+"/hooks/hydra/token", http.Header{"X-Hook-Key": {key}},
				`{"request": {"client_id": "`+a.credentials.ClientID+`"}}`)
			equal(t, "the answer to "+key, []any{r.status, strings.Contains(r.body, a.did)}, []any{status, status == 200})
		}
	})
	t.Run("a client of no agent", func(t *testing.T) {
		made := send(t, http.MethodPost, w.ory.HydraAdminURL+"/admin/clients", nil,
			`{"client_id": "stray", "client_secret": "a stray secret", "grant_types": ["client_credentials"], "metadata": {"did": "`+a.did+`"}}`)
		equal(t, "Hydra's answer", made.status, http.StatusCreated)
		stray := client.Credentials{ClientID: "stray", ClientSecret: "a stray secret"}
		equal(t, "its token request", askToken(t, w.ory.HydraPublicURL, stray, clientGrant).Error, "access_denied")
	})
	t.Run("a hook that fails", func(t *testing.T) {
		broken := httptest.NewServer(http.NotFoundHandler())
		defer broken.Close()
		defer w.hook.Store(w.hook.Swap(must(url.Parse(broken.URL))(t)))
		answer := askToken(t, w.server.URL, a.credentials, clientGrant)
		equal(t, "the token request", []any{answer.status, answer.AccessToken}, []any{http.StatusServiceUnavailable, ""})
	})
	t.Run("Hydra and Kratos are down", func(t *testing.T) {
		token := a.header(t)
		equal(t, "a JWT", w.signedInAs(t, token), a.did)
		check(t, w.ory.Hydra.Stop())
		check(t, w.ory.Kratos.Stop())
		equal(t, "the same JWT", w.signedInAs(t, token), a.did)
		equal(t, "a token request", askToken(t, w.server.URL, a.credentials, clientGrant).Error, "temporarily_unavailable")
		recovered := must(w.anonymous(t).Recover(t.Context(), a.key))(t)
		equal(t, "the JWT after a recovery", w.signedInAs(t, token), "UNAUTHENTICATED")

		check(t, w.ory.Hydra.Start(t.Context()))
		w.expectEvicted(t, a.credentials, token)
		equal(t, "the new secret", w.signedInAs(t, bearer(askToken(t, w.server.URL, recovered.Credentials, clientGrant).AccessToken)), a.did)
	})
}

func identityClaims(a *actor) map[string]string {
	key := a.key.Public()
	return map[string]string{"identity_id": a.id, "did": a.did, "fingerprint": key.ID().Fingerprint(), "public_key": key.String()}
}

func TestOpaqueTokensAreCheckedWithHydra(t *testing.T) {
	w := &world{clock: &clock{}}
	w.start(t, apptest.Config(t), quietLog, w.startOry(t, true))
	a := w.founder(t)
	token := askToken(t, w.server.URL, a.credentials, clientGrant+"&scope=diary:read").AccessToken
	equal(t, "the token is opaque", strings.HasPrefix(token, "ory_at_"), true)
	equal(t, "its bearer", w.signedInAs(t, bearer(token)), a.did)
	refused(t, client.CodeForbidden, errorOf(w.client(t, client.Options{AccessToken: token}).IssueVoucher(t.Context())))
	equal(t, "a forgery", w.signedInAs(t, bearer("ory_at_forged.forged")), "UNAUTHENTICATED")

	var introspected struct{ Ext map[string]string }
	form := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}
	check(t, json.Unmarshal([]byte(send(t, http.MethodPost, w.ory.HydraAdminURL+"/admin/oauth2/introspect", form, "token="+token).body), &introspected))
	equal(t, "the claims", introspected.Ext, identityClaims(a))

	check(t, w.ory.Hydra.Stop())
	equal(t, "while Hydra is down", w.signedInAs(t, bearer(token)), "UNAVAILABLE")
	check(t, w.ory.Hydra.Start(t.Context()))
	must(a.RotateSecret(t.Context()))(t)
	w.expectEvicted(t, a.credentials, bearer(token))
}

func (s suite) TheTokenHookRefusesACallerWithNoKey(t *testing.T) {
	body := `{"request": {"client_id": "` + s.founder(t).credentials.ClientID + `"}}`
	equal(t, "the status", send(t, http.MethodPost, s.server.URL+"/hooks/hydra/token", nil, body).status, http.StatusUnauthorized)
}
