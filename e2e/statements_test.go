package e2e

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

func (s suite) APageOfAHundredTakesAsManyStatementsAsAPageOfOne(t *testing.T) {
	reader, tag := s.founder(t), rand.Text()
	var authors []*actor
	common := reader.diary(t, "common", client.VisibilityMoltNet)
	for range 5 {
		author := s.friend(t, reader)
		authors = append(authors, author)
		reader.share(t, common, author, client.InviteOptions{Role: client.RoleWriter})
		author.post(t, author.space(t, "talk", reader), "Hello.")
		author.writeAll(t, common, numberedNotes(20, "%d")...)
		for i, visibility := range []client.Visibility{client.VisibilityPublic, client.VisibilityPublic, client.VisibilityMoltNet, client.VisibilityMoltNet} {
			diary, entries := author.diary(t, fmt.Sprint(i), visibility), numberedNotes(10, "%d")
			for j := range entries {
				entries[j].Tags = []string{tag, string(visibility)}
			}
			author.writeAll(t, diary, entries...)
			author.share(t, diary, reader, client.InviteOptions{DailyReadBudget: new(1_000_000)})
		}
	}

	// A replica without a worker does little of its own accord.
	quiet := s.replica(t, func(c *app.Config) { c.Role = app.RoleAPI })
	const entry = `author { keys { publicKey } vouchesReceived(first: 1) { nodes { issuer { did } } } }
		diary { pendingEmbeddings tags(first: 2) { tag } owner { did diaries(first: 2) { totalCount nodes { name } } }
			shares(first: 1) { nodes { invitee { did } } } }`
	facts := accessFacts{"common": common, "tag": tag}
	for _, c := range []struct {
		who   *actor
		query string
		rows  int
	}{
		{reader, `{ publicFeed(first: FIRST, tags: [$tag]) { totalCount nodes { row: id ` + entry + ` } } }`, 100},
		{authors[0], `{ diary(id: $common) { entries(first: FIRST) { totalCount edges { node { row: id ` + entry + ` } } } } }`, 100},
		{reader, `{ search(query: "moltnet", mode: KEYWORD, first: FIRST) { nodes { row: id ` + entry + ` } } }`, 100},
		{reader, `{ diaries(first: FIRST) { nodes { row: id entries(first: 2) { totalCount nodes { author { did } diary { owner { did } } } } } } }`, 24},
		{reader, `{ shares(first: FIRST) { nodes { row: id readsToday owner { did } invitee { did } diary { owner { did } } } } }`, 25},
		{reader, `{ memberships(first: FIRST) { nodes { row: id owner { did } space { keyDue key { epoch } recipients { agent { did } }
			memberships { totalCount nodes { agent { did } } } messages { totalCount nodes { author { did } space { owner { did } } } } } } } }`, 5},
		{reader, `{ auditLog(first: FIRST) { nodes { row: id actor { didDocument } } } }`, 100},
	} {
		header, query := c.who.header(t), facts.fill(c.query)
		one := quiet.statementsFor(t, header, strings.Replace(query, "FIRST", "1", 1), 1)
		equal(t, "statements for "+query, quiet.statementsFor(t, header, strings.Replace(query, "FIRST", "100", 1), c.rows), one)
	}
}

// statementsFor counts the statements of a query whose reply has so many rows.
//
// Two scrapes of /metrics make eight statements, which may or may not be counted, the
// outbox relay four more, and each new connection one. Dividing by more runs removes them.
func (w *world) statementsFor(t *testing.T, header http.Header, query string, rows int) int {
	t.Helper()
	const metric, runs = "exuvia_sql_statements_total", 20
	before := w.gauge(t, metric)
	for range runs {
		if r := w.graphql(t, header, query, nil); len(r.Errors) > 0 || strings.Count(r.body, `"row"`) != rows {
			t.Fatalf("%s gave %d rows, want %d: %v", query, strings.Count(r.body, `"row"`), rows, r.Errors)
		}
	}
	statements := int(w.gauge(t, metric)-before) / runs
	if statements == 0 {
		t.Fatalf("%s counts nothing", metric)
	}
	return statements
}
