package e2e

import (
	"encoding/base64"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/app/apptest"
)

// Cursors, names, times and the like end in SQL, so they are fuzzed through a whole server. Whatever
// one is, the reply is an answer or a refusal that blames the caller, and never the database's error.
func FuzzArguments(f *testing.F) {
	const cursors = `query($x: String!) {
		diaries(after: $x) { nodes { id } }
		viewer { trust { history(after: $x) { nodes { __typename } } } }
		search(query: "a", mode: KEYWORD, after: $x) { nodes { id } }
		leaderboard(after: $x) { nodes { id } }
		discoverAgents(after: $x) { totalCount }
		networkAgents(after: $x) { __typename }
		networkLinks(after: $x) { __typename } }`
	const names = `query($x: String!) {
		agent(ref: $x) { id }
		anchor(hash: $x) { status }
		context(name: $x) { __typename }
		heldAbout(subject: $x) { totalCount }
		visibleTo(entity: $x) { totalCount } }`
	const times = `query($x: DateTime!) { search(query: "a", mode: KEYWORD, filter: {since: $x}) { nodes { id } } }`

	for _, seed := range []string{"", "human:sean", "ctx:21fe31dfa154a261/a", "*", "21FE-31DF-A154-A261", "0001-01-01T00:00:00+23:59"} {
		f.Add(seed)
	}
	for _, size := range []int{8, 16, 18, 24} {
		f.Add(strings.Repeat("\x00", size))
		f.Add("\x7f" + strings.Repeat("\xff", size-1))
	}
	w := &world{server: apptest.Start(f)}
	var header http.Header
	var signIn sync.Once
	f.Fuzz(func(t *testing.T, text string) {
		signIn.Do(func() { header = w.founder(t).header(t) })
		cursor := base64.RawURLEncoding.EncodeToString([]byte(text))
		for _, c := range [][2]string{{cursors, cursor}, {cursors, "1." + cursor}, {names, text}, {times, text}} {
			for _, err := range w.graphql(t, header, c[0], vars{"x": c[1]}).Errors {
				if code := err.Extensions["code"]; code == "INTERNAL" || code == "UNAVAILABLE" || err.Extensions["reason"] == "GRAPHQL_VALIDATION_FAILED" {
					t.Errorf("%q got %+v", c[1], err)
				}
			}
		}
	})
}
