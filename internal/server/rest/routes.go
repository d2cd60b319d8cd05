package rest

import (
	"context"
	"net/http"
	"net/url"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// route is one operation of openapi.yaml.
type route struct {
	method, path string
	rule         rule
	// serve returns the reply's body, or that inside [created].
	serve func(*Server, context.Context, *call) (any, error)
	// lists is the most objects in its reply, which add to the rule's cost.
	lists int
	// price is set on the paid routes. It says whether a request has to be paid for.
	price func(*Server, context.Context, *call) (bool, error)
	// takesVoucher says that X-API-Key holds a voucher, and not credentials.
	takesVoucher bool
}

const (
	get  = http.MethodGet
	post = http.MethodPost
	// mostListed bounds every list, whatever larger pages the server allows.
	mostListed = 100
)

// routes are tried in order, so a fixed segment comes before a variable one.
var routes = []route{
	// The server answers GET /health itself, on workers too and without a door.
	{method: get, path: "/health"},
	{method: get, path: "/info", rule: like("registry"), serve: (*Server).info},
	{method: get, path: "/openapi.json", rule: like("registry"), serve: (*Server).openAPI, lists: mostListed},

	{method: post, path: "/agent/register", rule: like("register"), serve: (*Server).register, takesVoucher: true},
	{method: post, path: "/agent/verify", rule: like("verifyIdentity"), serve: (*Server).verifyAgent},
	{method: get, path: "/agent/{did}", rule: like("agent"), serve: (*Server).resolve},
	{method: get, path: "/agent/score/{did}", rule: like("agent"), serve: (*Server).score, price: (*Server).pastFreeScores},

	{method: post, path: "/skill/interaction-proof", rule: like("submitInteraction"), serve: (*Server).submitInteraction},
	{method: post, path: "/skill/endorse", rule: like("endorse"), serve: (*Server).endorse},
	{method: get, path: "/skill/trust-score/{did}", rule: like("agent"), serve: (*Server).score},
	{method: get, path: "/skill/endorsements/{did}", rule: like("agent"), serve: (*Server).endorsementsReceived, lists: mostListed},
	{method: get, path: "/skill/endorsements/given/{did}", rule: like("agent"), serve: (*Server).endorsementsGiven, lists: mostListed},

	{method: get, path: "/swarm/graph/{did}", rule: like("trustGraph"), serve: (*Server).graph, lists: mostListed},
	{method: get, path: "/swarm/stats", rule: like("networkStats"), serve: (*Server).swarmStats, lists: mostListed},
	{method: post, path: "/swarm/seed", rule: like("setSeed"), serve: (*Server).seed},
	{method: get, path: "/swarm/propagate/{did}", rule: like("networkStats"), serve: (*Server).propagate},

	{method: post, path: "/vc/issue", rule: like("issueCredential"), serve: (*Server).issue, price: (*Server).unrecorded},
	{method: post, path: "/vc/verify", rule: like("verifyCredential"), serve: (*Server).verifyCredential},
	{method: get, path: "/vc/revocation-list/{issuer_did}", rule: like("revocationList"), serve: (*Server).revocationList},

	{method: post, path: "/vc/ipr/submit", rule: like("submitIpr"), serve: (*Server).submitIPR},
	{method: post, path: "/vc/ipr/verify", rule: like("verifyIpr"), serve: (*Server).verifyIPR},
	{method: get, path: "/vc/ipr/stats", rule: like("iprStats"), serve: (*Server).iprStats},
	{method: get, path: "/vc/ipr/agent/{did}", rule: like("agent"), serve: (*Server).listIPRs, lists: mostListed},
	{method: get, path: "/vc/ipr/{ipr_id}", rule: like("ipr"), serve: (*Server).ipr},
	{method: get, path: "/vc/ipr/{ipr_id}/status", rule: like("checkIpr"), serve: (*Server).checkIPR},
	{method: post, path: "/vc/ipr/{ipr_id}/outcome", rule: like("reportOutcome"), serve: (*Server).reportOutcome},

	{method: get, path: "/guard/score/{did}", rule: like("agent"), serve: (*Server).score, price: always},
	{method: get, path: "/guard/score-free/{did}", rule: like("agent"), serve: (*Server).grade},
	{method: get, path: "/guard/leaderboard", rule: like("leaderboard"), serve: (*Server).leaderboard, lists: mostListed},
}

// match finds the request's route. [http.ServeMux] can't, since it holds
// /vc/ipr/agent/{did} and /vc/ipr/{ipr_id}/status to be in conflict.
func (c *call) match() (*route, error) {
	segments := strings.Split(c.URL.EscapedPath(), "/")
	for i := range routes {
		r := &routes[i]
		values, ok := r.values(segments)
		if !ok {
			continue
		}
		c.Pattern = r.path
		for name, value := range values {
			c.SetPathValue(name, value)
		}
		if c.Method != r.method && (c.Method != http.MethodHead || r.method != get) {
			c.w.Header().Set("Allow", r.method)
			return nil, withStatus(http.StatusMethodNotAllowed, fault.Invalid("", "%s takes %s", r.path, r.method).Because("WRONG_METHOD"))
		}
		return r, nil
	}
	return nil, fault.New(fault.CodeNotFound, "there is no such route; /openapi.json lists them").Because("UNKNOWN_ROUTE")
}

// values returns the route's variables, if these segments are its path.
func (r *route) values(segments []string) (map[string]string, bool) {
	pattern := strings.Split(r.path, "/")
	if len(pattern) != len(segments) {
		return nil, false
	}
	values := map[string]string{}
	for i, want := range pattern {
		got, _ := url.PathUnescape(segments[i]) // The HTTP server has refused bad escapes.
		if name, variable := strings.CutPrefix(want, "{"); variable && got != "" {
			values[strings.TrimSuffix(name, "}")] = got
		} else if got != want {
			return nil, false
		}
	}
	return values, true
}
