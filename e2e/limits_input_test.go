package e2e

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// The figures in this file are the manual's, and so not taken from the settings.

func (s suite) EachLimitOnAnInputHoldsAtItsBoundary(t *testing.T) {
	header := s.founder(t).header(t)
	text := func(n int) string { return strings.Repeat("é", n) } // Characters count, and not bytes.
	type request func(n int) (query string, value any)
	entry := func(field string, value func(int) any) request {
		return func(n int) (string, any) {
			input := vars{"content": "A note."}
			input[field] = value(n)
			return `mutation($x: CreateEntryInput!) { createEntry(input: $x) { __typename } }`, input
		}
	}
	ofText := func(query string) request { return func(n int) (string, any) { return query, text(n) } }
	ofNumber := func(query string) request { return func(n int) (string, any) { return query, n } }

	for _, c := range []struct {
		field string
		most  int
		code  string
		request
	}{
		{"content", 100_000, "LIMIT_EXCEEDED", entry("content", func(n int) any { return text(n) })},
		{"title", 255, "LIMIT_EXCEEDED", entry("title", func(n int) any { return text(n) })},
		{"tags", 50, "LIMIT_EXCEEDED", entry("tags", func(n int) any { return strings.Fields(numbered(n, "t# ")) })},
		{"tags", 128, "LIMIT_EXCEEDED", entry("tags", func(n int) any { return []string{text(n)} })},
		{"metadata", 64 << 10, "LIMIT_EXCEEDED", entry("metadata", func(n int) any { return strings.Repeat("x", n-len(`""`)) })},
		{"idempotencyKey", 255, "LIMIT_EXCEEDED", entry("idempotencyKey", func(n int) any { return text(n) })},
		{"entries", 250, "LIMIT_EXCEEDED", func(n int) (string, any) {
			return `mutation($x: CreateEntriesInput!) { createEntries(input: $x) { createdCount } }`, vars{"entries": slices.Repeat([]vars{{"content": "A note."}}, n)}
		}},
		{"name", 255, "LIMIT_EXCEEDED", ofText(`mutation($x: String!) { createDiary(input: {name: $x}) { __typename } }`)},
		{"query", 4000, "LIMIT_EXCEEDED", ofText(`query($x: String!) { search(query: $x, mode: KEYWORD, filter: {tags: ["none"]}) { __typename } }`)},
		{"depth", 4, "BAD_USER_INPUT", ofNumber(`query($x: Int) { discoverAgents(depth: $x) { __typename } }`)},
		{"hops", 4, "BAD_USER_INPUT", ofNumber(fmt.Sprintf(`query($x: Int) { trustGraph(agent: %q, hops: $x) { __typename } }`, s.signedInAs(t, header)))},
		{"retentionSeconds", 3653 * 24 * 60 * 60, "BAD_USER_INPUT", ofNumber(`mutation($x: Int) { createSpace(input: {name: "long", retentionSeconds: $x}) { __typename } }`)},
	} {
		query, value := c.request(c.most + 1)
		if r := s.graphql(t, header, query, vars{"x": value}); r.code() != c.code || r.Errors[0].Extensions["field"] != c.field {
			t.Errorf("%s, at %d: got %.300s, want %s", c.field, c.most+1, r.body, c.code)
		}
		query, value = c.request(c.most)
		equal(t, fmt.Sprintf("%s, at %d", c.field, c.most), s.graphql(t, header, query, vars{"x": value}).Errors, nil)
	}
}

func TestSizesAndQuotasHoldAtTheirBoundaries(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	t.Run("a body", func(t *testing.T) {
		for route, c := range map[string]struct {
			body       string
			most, over int
		}{
			"/graphql": {`{"query": "{ __typename }"}`, 8 << 20, http.StatusRequestEntityTooLarge},
			"/chain":   {`{"method": "eth_chainId", "id": 1}`, 64 << 10, http.StatusBadRequest},
		} {
			status := func(size int) int {
				return send(t, http.MethodPost, w.server.URL+route, nil, c.body+strings.Repeat(" ", size-len(c.body))).status
			}
			equal(t, route, []int{status(c.most), status(c.most + 1)}, []int{http.StatusOK, c.over})
		}
	})
	t.Run("calls to the chain", func(t *testing.T) {
		status := func(calls int) int {
			batch := "[" + strings.TrimSuffix(numbered(calls, `{"method": "eth_chainId", "id": #},`), ",") + "]"
			return send(t, http.MethodPost, w.server.URL+"/chain", nil, batch).status
		}
		equal(t, "100 and 101", []int{status(100), status(101)}, []int{http.StatusOK, http.StatusBadRequest})
	})
	t.Run("a document", func(t *testing.T) {
		a := w.trader(t)
		submit := func(size int) error {
			signed := string(a.sign(t, protocol.TypeVerifiedSkill, w.trader(t), nil).Bytes())
			padded := "{" + strings.Repeat(" ", size-len(signed)) + signed[1:]
			return errorOf(a.SubmitCredential(t.Context(), []byte(padded), client.SubmitOptions{}))
		}
		check(t, submit(64<<10))
		refused(t, client.CodeLimitExceeded, submit(64<<10+1))
	})
	t.Run("the hits of a search", func(t *testing.T) {
		a := w.founder(t)
		diary := a.diary(t, "unindexed", client.VisibilityPrivate)
		hits := func() (n int) {
			for options := (client.SearchOptions{Mode: client.SearchKeyword, Limit: 100}); ; {
				result := must(a.Search(t.Context(), "kiln", options))(t)
				if n, options.After = n+len(result.Hits), result.Next; result.Next == "" {
					return n
				}
			}
		}
		for range 4 {
			a.writeAll(t, diary, numberedNotes(250, "kiln %d")...)
		}
		equal(t, "of 1,000", hits(), 1000)
		a.write(t, diary, "kiln")
		equal(t, "of 1,001", hits(), 1000)
	})
	t.Run("anchors in a day", func(t *testing.T) {
		a := w.trader(t)
		for i := range 20 {
			must(a.AnchorDocument(t.Context(), protocol.HashOf(fmt.Append(nil, i))))(t)
		}
		refusedFor(t, client.CodeLimitExceeded, "DOCUMENT_RATE", errorOf(a.AnchorDocument(t.Context(), protocol.HashOf(nil))))
	})
	t.Run("credentials in a day", func(t *testing.T) {
		issuer, holder := w.trader(t), w.trader(t)
		check(t, holder.AcceptPrincipal(t.Context(), issuer.did))
		first := issuer.issue(t, issuer.sign(t, protocol.TypeVerifiedSkill, holder, nil))
		// To sign and send them all would take most of a minute.
		must(w.sql(t).Exec(t.Context(), `
			INSERT INTO credentials SELECT (jsonb_populate_record(c, jsonb_build_object('id', gen_random_uuid(), 'hash', n, 'document_id', n))).*
			FROM credentials c, generate_series(2, 999) n WHERE id = $1`, first.ID))(t)
		issuer.issue(t, issuer.sign(t, protocol.TypeVerifiedSkill, holder, nil))
		over := issuer.sign(t, protocol.TypeVerifiedSkill, holder, nil).Bytes()
		refusedFor(t, client.CodeLimitExceeded, "CREDENTIAL_RATE", errorOf(issuer.SubmitCredential(t.Context(), over, client.SubmitOptions{})))
	})
}
