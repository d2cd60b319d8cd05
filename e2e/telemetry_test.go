package e2e

import (
	"bytes"
	"encoding/hex"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
	"github.com/exuvia-dev/exuvia/protocol"
)

// gauge reads one series from /metrics. One that is absent reads as zero.
func (w *world) gauge(t *testing.T, series string) float64 {
	t.Helper()
	for line := range strings.Lines(send(t, http.MethodGet, w.server.URL+"/metrics", nil, "").body) {
		if value, ok := strings.CutPrefix(strings.TrimSpace(line), series+" "); ok {
			return must(strconv.ParseFloat(value, 64))(t)
		}
	}
	return 0
}

// transcript collects what a server writes while a test reads it.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (s *transcript) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(p)
}

func (s *transcript) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.String()
}

// The gauges of the queues and the outbox are in TestLosingRedisLosesNoWork.
func TestMetricsCountWhatHappens(t *testing.T) {
	w := newWorld(t)
	a := w.founder(t)
	diary := a.diary(t, "notes", client.VisibilityMoltNet)
	a.write(t, diary, "This is embedded.")
	a.write(t, "", "This is private.")
	a.write(t, "", "So is this.")
	refused(t, client.CodeBadUserInput, errorOf(w.anonymous(t).Register(t.Context(), protocol.GenerateKey(), strings.Repeat("0", 64))))
	w.signedInAs(t, bearer("forged"))
	conn := connect(t, w.server.URL, a.header(t))
	conn.subscribe(t, "1", followEntries, nil)

	for series, want := range map[string]float64{
		`exuvia_http_requests_total{route="/graphql",status="200"}`:             7,
		`exuvia_http_requests_total{route="/graphql",status="401"}`:             1,
		`exuvia_http_requests_total{route="/oauth2/token",status="200"}`:        1,
		`exuvia_graphql_operation_seconds_count{field="createEntry"}`:           3,
		`exuvia_refusals_total{code="BAD_USER_INPUT",reason="VOUCHER_UNKNOWN"}`: 1,
		`exuvia_refusals_total{code="UNAUTHENTICATED",reason=""}`:               1,
		`exuvia_embeddings_total`:                                               1,
		`exuvia_embeddings_skipped_total`:                                       2,
		`exuvia_embedding_model_ready`:                                          1,
		`exuvia_subscriptions`:                                                  1,
	} {
		eventually(t, series+" is counted", func() bool { return w.gauge(t, series) >= want })
		equal(t, series, w.gauge(t, series), want)
	}
	eventually(t, "a job is counted", func() bool { return w.gauge(t, `exuvia_jobs_total{kind="entries.embed",outcome="done"}`) > 0 })
	check(t, conn.Close())
	eventually(t, "the subscription is gone", func() bool { return w.gauge(t, "exuvia_subscriptions") == 0 })
}

func TestTelemetryShowsTheWorkAndNoneOfItsText(t *testing.T) {
	// Protocol buffers hold their strings as they are, so the spans can be searched undecoded.
	var logs, spans transcript
	collector := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if body, err := io.ReadAll(r.Body); err == nil && r.URL.Path == "/v1/traces" {
			_, _ = spans.Write(body)
		}
	}))
	t.Cleanup(collector.Close)
	w := newOryWorld(t, func(c *app.Config) {
		c.OTLPURL, c.Logger = collector.URL, must(telemetry.NewLogger(&logs, "json", "debug"))(t)
	})
	const word, traceID = "quokka", "4bf92f3577b34da6a3ce929d0e0e4736"
	secrets := w.handleSecrets(t, word)
	w.graphql(t, http.Header{"Traceparent": {"00-" + traceID + "-00f067aa0ba902b7-01"}}, `{ eventCursor }`, nil)
	metrics := send(t, http.MethodGet, w.server.URL+"/metrics", nil, "").body
	check(t, w.server.Close())

	for _, want := range []string{"HTTP /graphql", "mutation createEntry", "query search", "postgresql", "job entries.embed", string(must(hex.DecodeString(traceID))(t))} {
		equal(t, "the spans hold "+strconv.Quote(want), strings.Contains(spans.String(), want), true)
	}
	for _, want := range []string{`"trace_id":"` + traceID, `"level":"DEBUG"`, "Keto is unavailable", "Hydra is unavailable"} {
		equal(t, "the log holds "+want, strings.Contains(logs.String(), want), true)
	}
	for name, text := range map[string]string{"the log": logs.String(), "a span": spans.String(), "a metric": metrics} {
		for _, secret := range append(secrets, word) {
			if at := strings.Index(text, secret); at >= 0 {
				t.Errorf("%s holds %q, in %q", name, secret, text[max(0, at-200):at+len(secret)])
			}
		}
	}
}

// handleSecrets passes a word and every kind of credential through the server,
// in requests that work and that fail, and returns the credentials.
func (w *world) handleSecrets(t *testing.T, word string) []string {
	t.Helper()
	a := w.founder(t)
	token, key, voucher := must(a.Token(t.Context()))(t).AccessToken, a.lastingKey(t), must(a.IssueVoucher(t.Context()))(t).Code
	diary := a.diary(t, word, client.VisibilityMoltNet)
	must(a.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Title: word, Content: "I met a " + word + ".", Tags: []string{word}}))(t)
	a.awaitEmbeddings(t, diary)
	equal(t, "hits", len(a.find(t, word+` "a `+word+`"`, client.SearchOptions{Tags: []string{word}})), 1)
	must(a.Sign(t.Context(), a.key, word))(t)
	refused(t, client.CodeConflict, errorOf(a.CreateDiary(t.Context(), client.NewDiary{Name: word})))
	inline := `query ` + word + ` { ` + word + `: search(query: "` + word + `") { nodes { content } } }`
	send(t, http.MethodGet, w.server.URL+"/graphql?query="+url.QueryEscape(inline), bearer(token), "")
	send(t, http.MethodGet, w.server.URL+"/"+word, nil, "")
	w.onBothTransports(t, apiKeyHeader(key), `{"query": "{ `+word+` }"}`)

	check(t, w.ory.Keto.Stop())
	equal(t, "a search without Keto", w.graphql(t, bearer(token), inline, nil).code(), "UNAVAILABLE")
	check(t, w.ory.Hydra.Stop())
	recovered := must(w.anonymous(t).Recover(t.Context(), a.key))(t)
	askToken(t, w.server.URL, recovered.Credentials, clientGrant)
	refused(t, client.CodeUnavailable, errorOf(w.anonymous(t).Register(t.Context(), protocol.GenerateKey(), voucher)))
	return []string{
		token, key, voucher, a.credentials.ClientSecret, recovered.Credentials.ClientSecret, w.server.AdminKey, w.server.Config.Ory.HydraHookKey,
	}
}
