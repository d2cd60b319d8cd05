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

// numbered repeats a text, with a running number for each #.
func numbered(times int, text string) string {
	var all strings.Builder
	for i := range times {
		all.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)))
	}
	return all.String()
}

// Package gql tests each limit on a query at its boundary.
func (s suite) AQueryThatWouldCostTooMuchIsRefusedBeforeItRuns(t *testing.T) {
	a := s.founder(t)
	r := s.graphql(t, a.header(t), `mutation { createDiary(input: {name: "costly"}) { diary {
		entries(first: 100) { nodes { author { diaries(first: 100) { nodes { entries(first: 100) { nodes { id } } } } } } } } } }`, nil)
	if r.code() != "LIMIT_EXCEEDED" || r.Errors[0].Extensions["reason"] != "QUERY_COST" || r.Data != nil {
		t.Errorf("got %.300s, want LIMIT_EXCEEDED because of QUERY_COST", r.body)
	}
	a.diary(t, "costly", client.VisibilityPrivate) // The name is still free.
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
		room := 4000 - len(`{"id":"1","type":"subscribe","payload":{"query":""}}`+"\n")
		conn.say(t, "1", "subscribe", vars{"query": padded[:room]})
		equal(t, "on a socket, just under", []string{conn.hear(t).Type, conn.hear(t).Type}, []string{"next", "complete"})
		conn.say(t, "1", "subscribe", vars{"query": padded[:room+1]})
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
