package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

// numbered repeats a text, with a running number for each # and the next for each +.
func numbered(times int, text string) string {
	var all strings.Builder
	for i := range times {
		all.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "+", fmt.Sprint(i+1)).Replace(text))
	}
	return all.String()
}

// vouchChain is a query of the given depth, which must be 2 plus a multiple of 3.
func vouchChain(depth, first int) string {
	hops := (depth - 2) / 3
	return "{ viewer { " + strings.Repeat(fmt.Sprintf("vouchesGiven(first: %d) { nodes { subject { ", first), hops) + "did" + strings.Repeat(" } } }", hops) + " } }"
}

func (s suite) AQueryThatWouldCostTooMuchIsRefusedBeforeItRuns(t *testing.T) {
	for name, c := range map[string]struct{ query, reason string }{
		"depth":               {vouchChain(17, 1), "QUERY_DEPTH"},
		"depth in fragments":  {"{ viewer { ...f0 } }" + numbered(5, "fragment f# on Agent { vouchesGiven(first: 1) { nodes { subject { ...f+ } } } }") + "fragment f5 on Agent { did }", "QUERY_DEPTH"},
		"tokens":              {"{ " + numbered(7000, "a#: __typename ") + "}", "QUERY_TOKENS"},
		"nested pages":        {vouchChain(11, 100), "QUERY_COST"},
		"pages of no size":    {strings.ReplaceAll(vouchChain(14, 0), "first: 0", "first: null"), "QUERY_COST"},
		"reranked searches":   {"{ " + numbered(25, `a#: search(query: "x", rerank: true) { nodes { id } } `) + "}", "QUERY_COST"},
		"aliased searches":    {"{ " + numbered(400, `a#: search(query: "x", first: 100) { nodes { id } } `) + "}", "QUERY_COST"},
		"aliased scalars":     {"{ publicFeed(first: 100) { nodes { " + numbered(600, "a#: content ") + "} } }", "QUERY_COST"},
		"aliased schemas":     {"{ " + numbered(1000, "a#: __schema { types { fields { name } } } ") + "}", "QUERY_COST"},
		"aliases in a schema": {"{ __schema { types { fields { " + numbered(1000, "a#: description ") + "} } } }", "QUERY_COST"},
		"a long alias":        {"{ publicFeed(first: 100) { nodes { " + strings.Repeat("a", 100_000) + ": id } } }", "ALIAS_LENGTH"},
		"one field, repeated": {"{ " + strings.Repeat("viewer { did } ", 3000) + "}", "QUERY_REPEATS"},
		"a fragment bomb":     {"{ ...f0 }" + numbered(60, "fragment f# on Query { ...f+ ...f+ }") + "fragment f60 on Query { __typename }", "QUERY_REPEATS"},
		"a bomb of aliases": {
			`{ __type(name: "Agent") { ...f0 } }` + numbered(15, "fragment f# on __Type { a: ofType { ...f+ } b: ofType { ...f+ } }") + "fragment f15 on __Type { name }",
			"QUERY_TOKENS",
		},
	} {
		r := s.graphql(t, nil, c.query, nil)
		if r.code() != "LIMIT_EXCEEDED" || r.Errors[0].Extensions["reason"] != c.reason || r.Data != nil {
			t.Errorf("%s: got %.300s, want LIMIT_EXCEEDED because of %s", name, r.body, c.reason)
		}
	}
	equal(t, "endless brackets", s.graphql(t, nil, "{ agent(ref: "+strings.Repeat("[", 100_000), nil).code(), "BAD_USER_INPUT")
	equal(t, "a fragment cycle", s.graphql(t, nil, "{ ...a } fragment a on Query { ...b } fragment b on Query { ...a }", nil).code(), "BAD_USER_INPUT")
	equal(t, "a deep query within the limit", s.graphql(t, nil, vouchChain(14, 1), nil).code(), "")
}

func (s suite) AReplySaysWhatItCost(t *testing.T) {
	header := s.founder(t).header(t)
	for query, cost := range map[string]float64{
		`{ viewer { did fingerprint } }`:                                         1,
		`{ diaries { nodes { id } } }`:                                           21,
		`{ diaries(first: 5) { edges { node { id } } pageInfo { endCursor } } }`: 6,
		`{ diaries(first: 5) { nodes { ... on Diary { owner { did } } } } }`:     11,
		`query($n: Int = 7) { diaries(first: $n) { nodes { id } } }`:             8,
		`{ search(query: "x", mode: KEYWORD) { nodes { id } } }`:                 61,
	} {
		equal(t, query, s.graphql(t, header, query, nil).Extensions["cost"], any(cost))
	}
}

func (s suite) APageHoldsAHundredAtMost(t *testing.T) {
	for first, code := range map[any]string{0: "", 100: "", 101: "LIMIT_EXCEEDED", -1: "BAD_USER_INPUT", 1 << 40: "BAD_USER_INPUT", 1.5: "BAD_USER_INPUT", "5": "BAD_USER_INPUT"} {
		r := s.graphql(t, nil, `query($first: Int) { publicFeed(first: $first) { totalCount } }`, vars{"first": first})
		equal(t, fmt.Sprintf("first: %#v", first), r.code(), code)
		if r.code() != "" {
			equal(t, fmt.Sprintf("the field of first: %#v", first), r.Errors[0].Extensions["field"], "first")
		}
	}
}

// lockDiary makes writes to a diary wait until release is called.
func (w *world) lockDiary(t *testing.T, diaryID string) (release func(), awaitWaiters func(int)) {
	t.Helper()
	tx, observer := must(w.sql(t).Begin(t.Context()))(t), w.sql(t)
	must(tx.Exec(t.Context(), `SELECT FROM diaries WHERE id = $1 FOR UPDATE`, diaryID))(t)
	return func() { check(t, tx.Rollback(t.Context())) }, func(want int) {
		eventually(t, "the writes wait", func() bool {
			var waiting int
			check(t, observer.QueryRow(t.Context(),
				`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`).Scan(&waiting))
			return waiting >= want
		})
	}
}

func TestTheOperatorsLimitsHold(t *testing.T) {
	w := newWorld(t, quietLog, func(c *app.Config) { c.Limits.BodyBytes, c.Limits.ReplyBytes, c.Limits.Subscriptions = 4000, 5000, 2 })
	a := w.founder(t)
	header, diary := a.header(t), a.diary(t, "long", client.VisibilityPrivate)
	reasonOf := func(r reply) any {
		t.Helper()
		if r.code() != "LIMIT_EXCEEDED" {
			t.Fatalf("got %+v, want LIMIT_EXCEEDED", r.Errors)
		}
		return r.Errors[0].Extensions["reason"]
	}

	t.Run("request size", func(t *testing.T) {
		padded := "{ __typename }" + strings.Repeat(" ", 4000)
		r := w.graphql(t, header, padded, nil)
		equal(t, "over HTTP", []any{r.status, reasonOf(r)}, []any{http.StatusRequestEntityTooLarge, "BODY_SIZE"})
		conn := connect(t, w.server.URL, header)
		conn.say(t, "1", "subscribe", vars{"query": padded})
		equal(t, "on a socket", conn.hearClose(t).Code, websocket.CloseMessageTooBig)
	})
	t.Run("reuse of a variable", func(t *testing.T) {
		r := w.graphql(t, header, "query($x: String!) { "+numbered(20, "a#: agent(ref: $x) { id } ")+"}", vars{"x": strings.Repeat("x", 2000)})
		equal(t, "the reason", reasonOf(r), "INPUT_SIZE")
	})
	t.Run("reply size", func(t *testing.T) {
		entry := vars{"id": a.write(t, diary, strings.Repeat("x", 2000))}
		copies := func(n int) reply {
			return w.graphql(t, header, "query($id: ID!) { entry(id: $id) { "+numbered(n, "a#: content ")+"} }", entry)
		}
		equal(t, "three copies", reasonOf(copies(3)), "REPLY_SIZE")
		equal(t, "two copies", copies(2).code(), "")
	})
	t.Run("subscriptions", func(t *testing.T) {
		conn := connect(t, w.server.URL, header)
		conn.subscribe(t, "1", followEntries, nil)
		conn.subscribe(t, "2", followEntries, nil)
		conn.say(t, "3", "subscribe", vars{"query": followEntries})
		equal(t, "one too many", reasonOf(conn.hearReply(t)), "SUBSCRIPTIONS")
		conn.say(t, "1", "complete", nil)
		conn.subscribe(t, "3", followEntries, nil)
	})
	t.Run("time", func(t *testing.T) {
		hasty := w.replica(t, func(c *app.Config) { c.Limits.Timeout = 200 * time.Millisecond })
		release, _ := w.lockDiary(t, diary)
		defer release()
		err := errorOf(hasty.client(t, client.Options{Credentials: a.credentials}).CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: "Stuck."}))
		equal(t, "the reason", refused(t, client.CodeUnavailable, err).Reason, "TIMEOUT")
	})
}
