package e2e

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

func signInCode(t *testing.T, of *client.Client) string {
	t.Helper()
	_, code, _ := strings.Cut(must(of.CreateSignInLink(t.Context()))(t).URL, "/sign-in#code=")
	return code
}

// startSession returns the token that a code buys, or "" if it is refused.
func (w *world) startSession(t *testing.T, code string) string {
	t.Helper()
	r := w.graphql(t, nil, `mutation($code: String!) { startSession(input: {code: $code}) { token } }`, vars{"code": code})
	if r.code() == "UNAUTHENTICATED" {
		return ""
	}
	equal(t, "the error", r.code(), "")
	var data struct{ StartSession struct{ Token string } }
	check(t, json.Unmarshal(r.Data, &data))
	return data.StartSession.Token
}

func (s suite) ASignInCodeWorksOnceAndGrantsNoMoreThanItsMaker(t *testing.T) {
	ada := s.founder(t)
	code := signInCode(t, s.lacking(t, ada, client.ScopeDiaryWrite).Client)
	equal(t, "a code with a scope added", s.startSession(t, strings.Replace(code, "diary:read", "diary:read~diary:write", 1)), "")
	token := s.startSession(t, code)
	equal(t, "a spent code", s.startSession(t, code), "")

	session := s.client(t, client.Options{AccessToken: token})
	equal(t, "the viewer", must(session.Viewer(t.Context()))(t).DID, ada.did)
	refused(t, client.CodeForbidden, errorOf(session.CreateEntry(t.Context(), client.NewEntry{Content: "No."})))
	refused(t, client.CodeForbidden, errorOf(session.CreateSignInLink(t.Context())))
	refused(t, client.CodeForbidden, errorOf(session.Sync(t.Context())))

	unspent := signInCode(t, ada.Client)
	must(ada.RotateSecret(t.Context()))(t)
	refused(t, client.CodeUnauthenticated, errorOf(session.Viewer(t.Context())))
	equal(t, "a code from before the rotation", s.startSession(t, unspent), "")
}

func (s suite) TheOperatorsSessionCannotRenewItselfAndCanBeEnded(t *testing.T) {
	code := signInCode(t, s.operator(t))
	health := `{ queueHealth { queues { name waiting } } }`
	equal(t, "a code as a token", s.graphql(t, bearer(code), health, nil).code(), "UNAUTHENTICATED")
	token := s.startSession(t, code)
	equal(t, "a token as a code", s.startSession(t, token), "")
	equal(t, "the queues", strings.Contains(s.graphql(t, bearer(token), health, nil).body, `"exuvia-embed"`), true)
	refused(t, client.CodeForbidden, errorOf(s.client(t, client.Options{AccessToken: token}).CreateSignInLink(t.Context())))

	for _, token := range []string{token, s.startSession(t, signInCode(t, s.founder(t).Client))} {
		ended := s.graphql(t, nil, `mutation($token: String!) { endSession(input: {token: $token}) { ended } }`, vars{"token": token})
		equal(t, "the end", string(ended.Data), `{"endSession":{"ended":true}}`)
		equal(t, "an ended session", s.graphql(t, bearer(token), `{ eventCursor }`, nil).status, http.StatusUnauthorized)
	}
}

func TestSignInCodesAndSessionsEnd(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	status := func(token string) int { return w.graphql(t, bearer(token), `{ eventCursor }`, nil).status }
	operator, agent := w.startSession(t, signInCode(t, w.operator(t))), w.startSession(t, signInCode(t, w.founder(t).Client))
	code := signInCode(t, w.operator(t))

	w.clock.skip(5 * time.Minute)
	equal(t, "a code after five minutes", w.startSession(t, code), "")
	equal(t, "sessions after five minutes", []int{status(operator), status(agent)}, []int{200, 200})
	w.clock.skip(8 * time.Hour)
	equal(t, "sessions after eight hours", []int{status(operator), status(agent)}, []int{401, 401})

	operator = w.startSession(t, signInCode(t, w.operator(t)))
	w.restart(t, func(c *app.Config) { c.AdminKey += "-changed" })
	equal(t, "the operator's session under a new key", status(operator), http.StatusUnauthorized)
}

func TestTheWholeNetworkComesInPages(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	must(w.sql(t).Exec(t.Context(), `
		INSERT INTO agents (id, did, fingerprint, public_key, created_at)
		SELECT md5(i::text)::uuid, 'did:moltrust:' || i, i, i, now() FROM generate_series(0, 5001) i;
		INSERT INTO vouches (id, created_at, issuer_id, subject_id)
		SELECT gen_random_uuid(), now(), md5('0')::uuid, md5(i::text)::uuid FROM generate_series(1, 5001) i`))(t)
	for field, want := range map[string][]int{
		"networkAgents(after: $after) { next nodes { did } }":    {3, 5002, 5002},
		"networkLinks(after: $after) { next nodes { did: to } }": {2, 5001, 5001},
	} {
		query := "query($after: String) { page: " + field + " }"
		pages, rows, distinct := 0, 0, map[string]bool{}
		for after := (*string)(nil); pages == 0 || after != nil; pages++ {
			var data struct {
				Page struct {
					Next  *string
					Nodes []struct{ DID string }
				}
			}
			check(t, json.Unmarshal(w.graphql(t, nil, query, vars{"after": after}).Data, &data))
			for _, node := range data.Page.Nodes {
				distinct[node.DID] = true
			}
			after, rows = data.Page.Next, rows+len(data.Page.Nodes)
		}
		equal(t, "the pages, rows and distinct rows of "+field, []int{pages, rows, len(distinct)}, want)
		equal(t, "a made-up cursor", w.graphql(t, nil, query, vars{"after": "x"}).code(), "BAD_USER_INPUT")
	}
}
