package e2e

import (
	"cmp"
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

// confidant is an agent that speaks of privacy in bare GraphQL.
type confidant struct {
	*scribe
	entity string
}

func (w *world) confidant(t *testing.T, a *actor) *confidant {
	t.Helper()
	return &confidant{w.scribe(t, a), "si:" + strings.TrimPrefix(a.did, "did:moltrust:")}
}

// with is the same agent with other headers.
func (c *confidant) with(headers http.Header) *confidant {
	return &confidant{&scribe{c.actor, c.w, headers}, c.entity}
}

// in is the same agent inside a context.
func (c *confidant) in(context string) *confidant {
	headers := c.headers.Clone()
	headers.Set("X-Exuvia-Context", context)
	return c.with(headers)
}

// privacyMutations holds each mutation's input type, and what is selected of its result.
var privacyMutations = map[string][2]string{
	"createEntry":        {"CreateEntryInput", "made: entry { id }"},
	"updateEntry":        {"UpdateEntryInput", "made: entry { id }"},
	"deleteEntry":        {"DeleteEntryInput", "deletedId"},
	"updateEntryPrivacy": {"UpdateEntryPrivacyInput", "__typename"},
	"saveContext":        {"SaveCircleInput", "made: circle { id: entity }"},
	"saveGroup":          {"SaveCircleInput", "made: circle { id: entity }"},
	"deleteContext":      {"DeleteCircleInput", "deletedId"},
	"describeEntity":     {"DescribeEntityInput", "__typename"},
	"giveConsent":        {"GiveConsentInput", "made: consent { id }"},
	"attestConsent":      {"AttestConsentInput", "made: consent { id }"},
	"submitConsent":      {"DocumentInput", "made: consent { id }"},
	"revokeConsent":      {"RevokeConsentInput", "made: consent { id }"},
}

// try runs a mutation. Its outcome is "done", or an error's code and any reason.
func (c *confidant) try(t *testing.T, mutation string, input vars) (id, outcome string) {
	t.Helper()
	m := privacyMutations[mutation]
	r := c.w.graphql(t, c.headers, `mutation($input: `+m[0]+`!) { result: `+mutation+`(input: $input) { `+m[1]+` } }`, vars{"input": input})
	var data struct {
		Result struct{ Made struct{ ID string } }
	}
	if r.Errors == nil {
		check(t, json.Unmarshal(r.Data, &data))
	}
	return data.Result.Made.ID, cmp.Or(strings.TrimSuffix(r.reason(), " <nil>"), "done")
}

// gets expects a mutation to have an outcome.
func (c *confidant) gets(t *testing.T, want, mutation string, input vars) string {
	t.Helper()
	id, outcome := c.try(t, mutation, input)
	if outcome != want {
		t.Errorf("%s of %.300s: got %s, want %s", mutation, must(json.Marshal(input))(t), outcome, want)
	}
	return id
}

func (c *confidant) does(t *testing.T, mutation string, input vars) string {
	t.Helper()
	return c.gets(t, "done", mutation, input)
}

func (c *confidant) confide(t *testing.T, diary, content string, privacy vars) string {
	t.Helper()
	return c.does(t, "createEntry", vars{"diaryId": diary, "content": content, "privacy": privacy})
}

// sees says of each entry whether the agent gets it.
func (c *confidant) sees(t *testing.T, ids ...string) (seen []bool) {
	t.Helper()
	for _, id := range ids {
		seen = append(seen, ask[*struct{ ID string }](t, c.w, c.headers, `query($id: ID!) { entry(id: $id) { id } }`, vars{"id": id}) != nil)
	}
	return seen
}

// signConsent returns the input of submitConsent.
func (c *confidant) signConsent(t *testing.T, consent protocol.Consent) vars {
	t.Helper()
	consent.IssuedAt = c.w.clock.now()
	return vars{"document": json.RawMessage(must(protocol.Signer{DID: c.did, Key: c.key, KeyNumber: 1}.Consent(consent))(t).Bytes())}
}
