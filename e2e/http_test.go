package e2e

import (
	"encoding/json"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/gorilla/websocket"
	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

func (s suite) EveryReplyHasTheSecurityHeaders(t *testing.T) {
	for _, path := range []string{"/graphql?query=%7B__typename%7D", "/graphql", "/oauth2/token", "/health", "/ready", "/metrics", "/graphiql", "/nowhere"} {
		header := send(t, http.MethodGet, s.server.URL+path, nil, "").header
		for name, want := range map[string]string{
			"Cache-Control": "no-store", "Content-Security-Policy": "frame-ancestors 'none'", "Referrer-Policy": "no-referrer",
			"X-Content-Type-Options": "nosniff", "X-Frame-Options": "DENY",
		} {
			if !strings.Contains(header.Get(name), want) {
				t.Errorf("%s: %s is %q, which lacks %q", path, name, header.Get(name), want)
			}
		}
	}
}

func (s suite) GraphiQLLoadsNothingFromOtherHosts(t *testing.T) {
	page := send(t, http.MethodGet, s.server.URL+"/graphiql", nil, "")
	equal(t, "the status", page.status, http.StatusOK)
	for _, link := range regexp.MustCompile(`(?:src|href)="([^"]*)"`).FindAllStringSubmatch(page.body, -1) {
		if target := link[1]; !strings.HasPrefix(target, "data:") {
			if !strings.HasPrefix(target, "/graphiql/") {
				t.Fatalf("the page refers to %s", target)
			}
			equal(t, target, send(t, http.MethodGet, s.server.URL+target, nil, "").status, http.StatusOK)
		}
	}
	// The policy binds the scripts too, whatever they would like to fetch.
	policy := page.header.Get("Content-Security-Policy")
	if !regexp.MustCompile(`^default-src 'self'(; [a-z-]+( ('self'|'none'|'unsafe-inline'|data:))+)*$`).MatchString(policy) {
		t.Errorf("the policy %q lets the page reach other hosts", policy)
	}
}

func (s suite) WhatAPageCanSendUnaskedChangesNothing(t *testing.T) {
	a, mutation := s.founder(t), `mutation { createDiary(input: {name: "planted"}) { diary { id } } }`
	byGet := send(t, http.MethodGet, s.server.URL+"/graphql?query="+url.QueryEscape(mutation), a.header(t), "")
	equal(t, "by GET", []any{byGet.status, byGet.header.Get("Allow")}, []any{http.StatusMethodNotAllowed, "POST"})
	header := a.header(t)
	header.Set("Content-Type", "text/plain")
	equal(t, "as plain text", s.graphql(t, header, mutation, nil).status, http.StatusUnsupportedMediaType)
	equal(t, "diaries made", must(a.Diaries(client.DiaryFilter{Name: "planted"}).Page(t.Context(), client.PageOptions{}))(t).Total, 0)
}

func (s suite) WhatTheTransportCannotDeliverIsRefused(t *testing.T) {
	header := s.founder(t).header(t)
	for _, query := range []string{`subscription { entryAdded { cursor } }`, `{ viewer { did ... @defer { keys { publicKey } } } }`} {
		r := s.graphql(t, header, query, nil)
		equal(t, query, []string{r.code(), string(r.Data)}, []string{"BAD_USER_INPUT", ""})
	}
}

// onBothTransports sends a request's JSON, byte for byte, over HTTP and over a socket.
func (w *world) onBothTransports(t *testing.T, header http.Header, request string) map[string]reply {
	t.Helper()
	s := connect(t, w.server.URL, header)
	check(t, s.WriteMessage(websocket.TextMessage, []byte(`{"id": "1", "type": "subscribe", "payload": `+request+`}`)))
	return map[string]reply{"socket": s.hearReply(t), "HTTP": send(t, http.MethodPost, w.server.URL+"/graphql", header, request)}
}

func (s suite) TextThatCannotBeStoredIsRefusedByItsField(t *testing.T) {
	a := s.founder(t)
	const byVariable = `{"query": "mutation($input: CreateEntryInput!) { createEntry(input: $input) { entry { id } } }", "variables": {"input": `
	inline := func(text string) string {
		return `{"query": "mutation { createEntry(input: {title: \"é\", content: \"a` + text + `b\"}) { entry { id } } }"}`
	}
	fields := map[string]string{}
	for _, bad := range []string{`\u0000`, "\xff", "\xed\xa0\x80", `\ud800`, `\uDC00`, `\ude00\ud83d`} {
		fields[byVariable+`{"content": "a`+bad+`b"}}}`] = "content"
		fields[byVariable+`{"content": "a", "tags": ["`+bad+`"]}}}`] = "tags"
		fields[byVariable+`{"content": "a", "metadata": {"a": [{"`+bad+`": 1}]}}}}`] = "metadata"
		fields[inline(bad)] = "query" // The query's own text is at fault.
		if strings.HasPrefix(bad, `\`) {
			fields[inline(strings.ReplaceAll(bad, `\`, `\\`))] = "content"
		}
	}
	for request, field := range fields {
		for transport, r := range s.onBothTransports(t, a.header(t), request) {
			if r.code() != "BAD_USER_INPUT" || r.Errors[0].Extensions["field"] != field {
				t.Errorf("%q by %s got %+v, want BAD_USER_INPUT in %s", request, transport, r.Errors, field)
			}
		}
	}
	byGet := send(t, http.MethodGet, s.server.URL+"/graphql?query="+url.QueryEscape("{ agent(ref: \"\xff\") { id } }"), nil, "")
	equal(t, "by GET", byGet.code(), "BAD_USER_INPUT")
}

func (s suite) TextThatOnlyLooksInvalidIsKept(t *testing.T) {
	header := s.founder(t).header(t)
	for literal, want := range map[string]string{
		`"\ud83e\udd9e \u{1F99E}"`: "🦞 🦞", `"\ufffd \uFFFD"`: "\ufffd \ufffd", `"\\ud800 \ufffd"`: "\\ud800 \ufffd", `"""\ud800 \u0000"""`: `\ud800 \u0000`,
	} {
		request := must(json.Marshal(vars{"query": `mutation { createEntry(input: {content: ` + literal + `}) { entry { content } } }`}))(t)
		for transport, r := range s.onBothTransports(t, header, string(request)) {
			var data struct {
				CreateEntry struct{ Entry struct{ Content string } }
			}
			check(t, json.Unmarshal(r.Data, &data))
			equal(t, literal+" by "+transport, data.CreateEntry.Entry.Content, want)
		}
	}
}

func TestOnlyNamedOriginsMayCallFromABrowser(t *testing.T) {
	w := newWorld(t, func(c *app.Config) { c.Origins = []string{"https://app.example/"} })
	for origin, allowed := range map[string]bool{
		"https://app.example": true, w.server.URL: true,
		"http://app.example": false, "https://app.example:8443": false, "https://app.example.other.example": false, "null": false,
	} {
		preflight := send(t, http.MethodOptions, w.server.URL+"/graphql", http.Header{
			"Origin": {origin}, "Access-Control-Request-Method": {"POST"}, "Access-Control-Request-Headers": {"authorization,content-type"},
		}, "").header
		actual := w.graphql(t, http.Header{"Origin": {origin}}, `{ __typename }`, nil).header
		conn, response, err := websocket.DefaultDialer.DialContext(t.Context(), "ws"+strings.TrimPrefix(w.server.URL, "http")+"/graphql", http.Header{"Origin": {origin}})
		if err == nil {
			_ = conn.Close()
		}
		_ = response.Body.Close()
		equal(t, origin+": preflight, headers, request and socket", []bool{
			preflight.Get("Access-Control-Allow-Origin") == origin, preflight.Get("Access-Control-Allow-Headers") != "",
			actual.Get("Access-Control-Allow-Origin") == origin, response.StatusCode == http.StatusSwitchingProtocols,
		}, []bool{allowed, allowed, allowed, allowed})
		equal(t, origin+": Vary", actual.Get("Vary"), "Origin")
	}
}

// barDatabase ends the connections to the world's database, and refuses new ones
// until the returned function is called.
func (w *world) barDatabase(t *testing.T) (lift func()) {
	t.Helper()
	config := must(pgx.ParseConfig(w.server.Config.PostgresURL))(t)
	name := config.Database
	config.Database = "postgres"
	admin := must(pgx.ConnectConfig(t.Context(), config))(t)
	must(admin.Exec(t.Context(), `ALTER DATABASE `+name+` ALLOW_CONNECTIONS false`))(t)
	must(admin.Exec(t.Context(), `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1`, name))(t)
	return func() {
		must(admin.Exec(t.Context(), `ALTER DATABASE `+name+` ALLOW_CONNECTIONS true`))(t)
		check(t, admin.Close(t.Context()))
	}
}

func TestNoDriverTextReachesAClient(t *testing.T) {
	w := newWorld(t, quietLog)
	a := w.founder(t)
	header, diary := a.header(t), a.diary(t, "log", client.VisibilityPublic)
	asker, watcher := connect(t, w.server.URL, header), connect(t, w.server.URL, header)
	watcher.subscribe(t, "entries", `subscription { entryAdded { entryId } }`, nil)
	_, awaitWaiters := w.lockDiary(t, diary)
	interrupted := make(chan error)
	go func() {
		interrupted <- errorOf(a.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: "Cut short."}))
	}()
	awaitWaiters(1)

	lift := w.barDatabase(t)
	const down = "the database is unavailable; try again shortly"
	equal(t, "a request in flight", refused(t, client.CodeUnavailable, <-interrupted).Message, down)
	for name, r := range map[string]reply{
		"signed in": w.graphql(t, header, `{ viewer { did } }`, nil),
		"anonymous": w.graphql(t, nil, `{ publicFeed { totalCount } }`, nil),
		"a search":  w.graphql(t, nil, `{ search(query: "x") { nodes { id } } }`, nil),
		"a write":   w.graphql(t, http.Header{"X-Admin-Key": {w.server.AdminKey}}, `mutation { issueVoucher { voucher { code } } }`, nil),
	} {
		equal(t, name, []any{r.Errors[0].Message, r.Errors[0].Extensions}, []any{down, vars{"code": "UNAVAILABLE"}})
	}
	token := askToken(t, w.server.URL, a.credentials, clientGrant)
	equal(t, "a token request", []any{token.status, token.Error, token.Description}, []any{503, "temporarily_unavailable", down})
	asker.say(t, "1", "subscribe", vars{"query": `{ viewer { did } }`})
	equal(t, "a socket", *asker.hearClose(t), websocket.CloseError{Code: websocket.CloseTryAgainLater, Text: down})
	ready := send(t, http.MethodGet, w.server.URL+"/ready", nil, "")
	equal(t, "readiness", []any{ready.status, strings.Contains(ready.body, `"postgres":"unreachable"`)}, []any{503, true})
	equal(t, "health", send(t, http.MethodGet, w.server.URL+"/health", nil, "").status, 200)

	lift()
	// Connections that died unnoticed in the pool may each fail one more request.
	eventually(t, "the pool is renewed", func() bool { return contest(20, func() error { return errorOf(a.Viewer(t.Context())) })[""] == 20 })
	entry := a.write(t, diary, "After the outage.")
	equal(t, "the event on the socket that waited", watcher.hearEntry(t).EntryID, entry)

	must(w.sql(t).Exec(t.Context(), `ALTER TABLE api_keys RENAME TO mislaid`))(t)
	broken := refused(t, client.CodeInternal, errorOf(a.APIKeys().Page(t.Context(), client.PageOptions{})))
	equal(t, "a failed statement", broken.Message, "the server failed; its log has the cause")
}
