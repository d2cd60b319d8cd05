package e2e

import (
	"bytes"
	"cmp"
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/protocol"
)

// EveryRegistryRouteKnowsWhoMayCallIt sends empty bodies, so whoever gets past a
// route's rule gets 200, 400 or 404, and changes nothing.
func (s suite) EveryRegistryRouteKnowsWhoMayCallIt(t *testing.T) {
	r := s.registry(t)
	agent, suspended, excluded, restricted := r.enrol(t), r.enrol(t), r.enrol(t), r.enrol(t)
	court := s.court(t)
	court.exclude(t, must(excluded.Viewer(t.Context()))(t).ID, true)
	court.restrict(t, must(restricted.Viewer(t.Context()))(t).ID, true)
	must(s.operator(t).SuspendAgent(t.Context(), suspended.did, "For a test."))(t)
	reader := must(agent.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "reader", Scopes: []string{"trust:read"}}))(t).Secret
	callers := []http.Header{nil, bearer("wrong"), agent.auth, agent.header(t), apiKeyHeader(reader), suspended.auth, s.adminHeader(), excluded.auth, restricted.auth}
	// The columns: anonymous, a bad token, an API key, a token, a key without trust:write, a suspended agent, the operator,
	// an excluded agent, and one that may not publish.
	const public, writers = "in 401 in in in in in in in", "401 401 in in 403 403 401 403 in"
	exceptions := map[string]string{
		"/health":                  "in in in in in in in in in",
		"/agent/register":          "401 401 in 401 in in 401 in in", // Any X-API-Key is taken for a voucher.
		"/swarm/seed":              "401 401 403 403 403 403 in 403 403",
		"/skill/interaction-proof": writers, "/skill/endorse": writers, "/vc/issue": writers,
		"/vc/ipr/submit": writers, "/vc/ipr/{ipr_id}/outcome": writers,
	}
	equal(t, "the routes, beside the OpenAPI document's own", len(r.paths)-1, 28)
	fill := strings.NewReplacer("{did}", agent.did, "{issuer_did}", agent.did, "{ipr_id}", uuid.NewString())
	for route := range r.paths {
		method, wrong := http.MethodGet, http.MethodPost
		if dig(r.paths, route, "get") == nil {
			method, wrong = wrong, method
		}
		var row []string
		for _, header := range callers {
			status, _, _ := strings.Cut(r.call(t, method, fill.Replace(route), header, "{}").is(), " ")
			row = append(row, strings.NewReplacer("200", "in", "400", "in", "404", "in").Replace(status))
		}
		equal(t, route, strings.Join(row, " "), cmp.Or(exceptions[route], public))
		refusal := r.call(t, wrong, fill.Replace(route), agent.auth, "{}")
		equal(t, wrong+" "+route, []string{refusal.is(), refusal.header.Get("Allow")}, []string{"405 BAD_USER_INPUT WRONG_METHOD", method})
	}
	transaction := vars{"did": agent.did, "nonce": "00", "signature": "00", "action": vars{"permission": "shopping:purchase"}}
	equal(t, "a transaction verified by a suspended agent", r.post(t, "/agent/verify", suspended.auth, transaction).is(), "403 FORBIDDEN SUSPENDED")
	equal(t, "and by an excluded one", r.post(t, "/agent/verify", excluded.auth, transaction).is(), "403 FORBIDDEN EXCLUDED")
	r.post(t, "/agent/verify", nil, vars{"did": excluded.did, "nonce": "00", "signature": "00"}).
		expect(t, 200, vars{"verified": false, "failed_step": "state", "reason": "excluded"})

	// This world batches once it has 256 items, so the record may or may not be pending.
	record := r.post(t, "/vc/ipr/submit", agent.auth, agent.record(t, "an output", 1)).expect(t, 201, nil)
	verdict := r.post(t, "/vc/ipr/verify", nil, vars{"agent_id": agent.did, "output_hash": protocol.HashOf([]byte("an output"))})
	if verdict.expect(t, 200, vars{"ipr_id": record.text("ipr_id")}).text("anchor_status") == "pending" {
		verdict.expect(t, 200, vars{"verified": false, "reason": "anchor_not_confirmed", "anchor_tx": nil, "merkle_proof": nil})
	}
}

func (r *registry) badRequests(t *testing.T) {
	key, voucher := protocol.GenerateKey(), must(r.operator(t).IssueVoucher(t.Context()))(t).Code
	did, application := key.Public().ID().DID(), applicationFor(key, voucher, r.world)
	register := func(voucher string, body any) string {
		return r.post(t, "/agent/register", apiKeyHeader(voucher), body).is()
	}
	forged := bytes.ReplaceAll(must(json.Marshal(application))(t), []byte(did), []byte("did:moltrust:0123456789abcdef"))
	flat := vars{"proof": application["proof"]}
	check(t, json.Unmarshal(must(json.Marshal(application["did_document"]))(t), &flat))
	verify := func(body string) string { return r.post(t, "/agent/verify", nil, []byte(body)).is() }

	for _, c := range [][2]string{
		{r.get(t, "/agent/"+did).is(), "404 NOT_FOUND did"},
		{register("unknown", applicationFor(key, "unknown", r.world)), "401 UNAUTHENTICATED VOUCHER_UNKNOWN"},
		{register(voucher, applicationFor(key, "another", r.world)), "422 BAD_USER_INPUT WRONG_SIGNATURE proof"},
		{register(voucher, forged), "400 BAD_USER_INPUT INVALID_DOCUMENT did_document"},
		{register(voucher, flat), "201"},
		{register(voucher, application), "409 CONFLICT VOUCHER_SPENT X-API-Key"},

		{r.get(t, "/agent/%00%ff").is(), "400 BAD_USER_INPUT did"},
		{r.get(t, "/agent/"+strings.ReplaceAll(did, ":", "%3A")).is(), "200"},
		{r.get(t, "/vc/ipr/not-an-id").is(), "404 NOT_FOUND ipr_id"},
		{r.get(t, "/vc/ipr/agent/"+did+"?limit=101").is(), "400 LIMIT_EXCEEDED limit"},
		{r.get(t, "/vc/ipr/agent/"+did+"?page=0").is(), "400 BAD_USER_INPUT page"},
		{r.get(t, "/guard/leaderboard?after=x").is(), "400 BAD_USER_INPUT after"},
		{r.get(t, "/guard/leaderboard?by=age").is(), "400 BAD_USER_INPUT by"},
		{r.get(t, "/swarm/nothing").is(), "404 NOT_FOUND UNKNOWN_ROUTE"},
		{r.call(t, http.MethodDelete, "/agent/", nil, "").is(), "404 NOT_FOUND UNKNOWN_ROUTE"},

		{verify(`{"did": `), "400 BAD_USER_INPUT"},
		{verify(`[]`), "400 BAD_USER_INPUT"},
		{verify(`{"did": 7}`), "400 BAD_USER_INPUT did"},
		{verify(`{"did": "` + did + `", "minScore": 50}`), "400 BAD_USER_INPUT"},
		{verify(`{"did": "a", "nonce": "b", "signature": "c", "action": {"permission": "d", "amount": "ten"}}`), "400 BAD_USER_INPUT action.amount"},
		{verify(`{"did": "a", "did": "b"}`), "400 BAD_USER_INPUT DUPLICATE_KEY"},
		{verify(`{"action": {"currency": "\ud800"}}`), "400 BAD_USER_INPUT INVALID_TEXT action.currency"},
		{verify(`"` + strings.Repeat("a", r.server.Config.Limits.BodyBytes-1) + `"`), "413 LIMIT_EXCEEDED BODY_SIZE"},
		{r.call(t, http.MethodPost, "/vc/verify", http.Header{"Content-Type": {"text/plain"}}, "{}").is(), "415 BAD_USER_INPUT"},
		{r.post(t, "/swarm/seed", r.adminHeader(), vars{"did": did, "base_score": 101}).is(), "400 BAD_USER_INPUT base_score"},
		{r.post(t, "/vc/verify", nil, vars{"credential": vars{}}).text("reason"), "schema_invalid"},
	} {
		equal(t, "the answer", c[0], c[1])
	}
	equal(t, "a wrong method where a page could answer", send(t, http.MethodGet, r.server.URL+"/oauth2/token", nil, "").status, 405)
}

func (r *registry) rate(t *testing.T) {
	agent, limited := r.enrol(t), *r
	limited.world = r.replica(t, func(c *app.Config) { c.Role, c.Limits.Rate = app.RoleAPI, 10 })
	stats := func(header http.Header) restReply { return limited.call(t, http.MethodGet, "/swarm/stats", header, "") }
	equal(t, "the agent's first request", stats(agent.auth).is(), "200")
	equal(t, "its budget in GraphQL", limited.spendAll(t, agent.auth), false)
	equal(t, "its address's budget in GraphQL", limited.spendAll(t, nil), true)
	refusal := stats(nil)
	equal(t, "and then in REST", []any{refusal.is(), refusal.header.Get("Retry-After") != ""}, []any{"429 RATE_LIMITED RATE", true})
	limited.get(t, "/health").expect(t, 200, nil)
}
