package e2e

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestTrustRecordsFollowTheDisclosureMatrix(t *testing.T) {
	t.Parallel()
	var matrix struct {
		Callers map[string][]string
		Paths   []struct {
			Query        string
			Level, Shows []string
		}
	}
	readAccessFile(t, "disclosure.yaml", &matrix)
	onEachSetUp(t, func(t *testing.T, w *world) {
		callers, records, facts := w.stageDisclosure(t)
		equal(t, "the callers on stage", len(callers), len(matrix.Callers))
		for name, header := range callers {
			for _, path := range matrix.Paths {
				body := string(w.graphql(t, header, facts.fill(path.Query), nil).Data)
				for record, mark := range records {
					want := slices.Contains(matrix.Callers[name], record) && slices.Contains(path.Shows, record) &&
						(path.Level == nil || slices.Contains(path.Level, name))
					if strings.Contains(body, mark) != want {
						t.Errorf("%s sees %s: %v, want %v, through %s", name, record, !want, want, path.Query)
					}
				}
			}
		}
	})
}

// stageDisclosure returns each caller's header, what betrays each record in a
// reply, and the values of the paths' variables.
func (w *world) stageDisclosure(t *testing.T) (callers map[string]http.Header, records map[string]string, facts accessFacts) {
	t.Helper()
	agent, issuer, endorser := w.trader(t), w.trader(t), w.seed(t, 50)
	endorsement := endorser.endorse(t, agent, "skill", 1)
	active := issuer.issue(t, issuer.sign(t, protocol.TypeVerifiedSkill, agent, nil))
	revoked := issuer.issue(t, issuer.sign(t, protocol.TypeVerifiedSkill, agent, nil))
	must(issuer.RevokeCredential(t.Context(), revoked.ID))(t)

	as := func(a *actor) http.Header {
		return bearer(must(w.client(t, client.Options{Credentials: a.credentials}).Token(t.Context()))(t).AccessToken)
	}
	callers = map[string]http.Header{
		"self": as(agent.actor), "issuer": as(issuer.actor), "endorser": as(endorser.actor), "stranger": as(w.founder(t)),
		"self without the scope": w.lacking(t, agent.actor, client.ScopeTrustRead).header(t),
		"anonymous":              nil, "operator": {"X-Admin-Key": {w.server.AdminKey}},
	}
	for name, grant := range map[string]client.NewDisclosure{
		"full":                                {Level: client.DisclosureFull},
		"full for the active credential only": {Level: client.DisclosureFull, CredentialIDs: []string{active.ID}},
		"standard":                            {Level: client.DisclosureStandard},
		"expired":                             {Level: client.DisclosureFull, ExpiresAt: w.clock.now().Add(5 * time.Minute)},
		"excluded":                            {Level: client.DisclosureFull},
		"withdrawn":                           {Level: client.DisclosureFull},
	} {
		verifier := w.founder(t)
		callers[name], grant.Verifier = as(verifier), verifier.did
		must(agent.GrantDisclosure(t.Context(), grant))(t)
		switch name {
		case "withdrawn":
			must(agent.RevokeDisclosure(t.Context(), verifier.did))(t)
		case "excluded":
			w.court(t).exclude(t, verifier.id, true)
		}
	}
	w.clock.skip(5 * time.Minute)

	records = map[string]string{
		"active": active.ID, "revoked": revoked.ID, "endorsement": endorsement.CredentialID, "interaction": endorsement.InteractionID,
	}
	facts = accessFacts{"agent": agent.did, "issuer": issuer.did, "endorser": endorser.did}
	maps.Copy(facts, records)
	records["comment"] = endorsement.Comment
	return callers, records, facts
}
