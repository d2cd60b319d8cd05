package e2e

import (
	"encoding/base64"
	"net/http"
	"net/netip"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/app"
)

// spendAll sends a query that costs a minute's budget, and reports whether it
// ran. So it is true only of an untouched budget, and then false for a minute.
func (w *world) spendAll(t *testing.T, header http.Header) bool {
	t.Helper()
	r := w.graphql(t, header, `{ publicFeed(first: 100) { nodes { id } } }`, nil)
	if r.code() != "" {
		equal(t, "the refusal", []any{r.status, r.code(), r.header.Get("Retry-After") != "", r.Errors[0].Extensions["retryAfter"] != nil},
			[]any{http.StatusTooManyRequests, "RATE_LIMITED", true, true})
	}
	return r.code() == ""
}

func forwardedFor(addresses string, header http.Header) http.Header {
	forwarded := http.Header{"X-Forwarded-For": {addresses}}
	for name, values := range header {
		forwarded[name] = values
	}
	return forwarded
}

func TestRateBudgetsBelongToAgentsAndAreSharedByReplicas(t *testing.T) {
	onEachSetUp(t, func(t *testing.T, unlimited *world) {
		limited := func(c *app.Config) { c.Role, c.Limits.Rate = app.RoleAPI, 10 }
		direct := unlimited.replica(t, limited)
		proxied := unlimited.replica(t, limited, func(c *app.Config) { c.Proxies = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")} })

		t.Run("agents behind one address", func(t *testing.T) {
			busy, idle := unlimited.founder(t), unlimited.founder(t)
			key := busy.lastingKey(t)
			equal(t, "the busy agent", direct.spendAll(t, busy.header(t)), true)
			equal(t, "again, on another replica", proxied.spendAll(t, busy.header(t)), false)
			equal(t, "again, with an API key", direct.spendAll(t, apiKeyHeader(key)), false)
			equal(t, "its neighbour", direct.spendAll(t, idle.header(t)), true)
			equal(t, "the operator", []bool{
				direct.spendAll(t, http.Header{"X-Admin-Key": {direct.server.AdminKey}}), direct.spendAll(t, http.Header{"X-Admin-Key": {direct.server.AdminKey}}),
			}, []bool{true, true})

			conn := dial(t, direct.server.URL, "graphql-transport-ws")
			conn.say(t, "", "connection_init", vars{"X-API-Key": key})
			equal(t, "the busy agent's socket", conn.hearClose(t).Code, 1013)
		})
		t.Run("addresses", func(t *testing.T) {
			for i, step := range []struct {
				replica   *world
				forwarded string
				runs      bool
			}{
				{direct, "192.0.2.1", true},
				{direct, "192.0.2.2", false}, // No proxy is trusted, so both are the peer.
				{proxied, "192.0.2.1", true},
				{proxied, "192.0.2.1", false},
				{proxied, "192.0.2.9, 192.0.2.1", false}, // The caller wrote the first itself.
				{proxied, "192.0.2.1:4711", false},
				{proxied, "192.0.2.2, 127.0.0.2", true},
				{proxied, "192.0.2.3:4711", true},
				{proxied, "2001:db8::1", true},
				{proxied, "2001:db8::2", false}, // It is the same subscriber.
			} {
				if step.replica.spendAll(t, forwardedFor(step.forwarded, nil)) != step.runs {
					t.Errorf("step %d, from %s: want running to be %t", i, step.forwarded, step.runs)
				}
			}
		})
		t.Run("forgeries", func(t *testing.T) {
			victim := unlimited.founder(t)
			forged := must(victim.Token(t.Context()))(t).AccessToken
			forged = forged[:len(forged)-8] + "AAAAAAAA" // A JWT still names the victim.
			equal(t, "a forged token", proxied.signedInAs(t, forwardedFor("198.51.100.1", bearer(forged))), "UNAUTHENTICATED")
			equal(t, "another", proxied.signedInAs(t, forwardedFor("198.51.100.1", bearer(forged))), "RATE_LIMITED")
			guess := forwardedFor("198.51.100.2", http.Header{
				"Content-Type":  {"application/x-www-form-urlencoded"},
				"Authorization": {"Basic " + base64.StdEncoding.EncodeToString([]byte(victim.credentials.ClientID+":guess"))},
			})
			for _, status := range []int{http.StatusUnauthorized, http.StatusTooManyRequests} {
				equal(t, "a guessed secret", send(t, http.MethodPost, proxied.server.URL+"/oauth2/token", guess, clientGrant).status, status)
			}
			equal(t, "the victim, from the forger's address", proxied.spendAll(t, forwardedFor("198.51.100.1", victim.header(t))), true)
		})
	})
}
