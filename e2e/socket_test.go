package e2e

import (
	"encoding/json"
	"errors"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
)

const closeBadCredentials = 4403

const followEntries = `subscription($after: String) { entryAdded(after: $after) { cursor entryId entry { id } } }`

// hearReply reads a result, or the errors of an operation that never ran.
func (s socket) hearReply(t *testing.T) (r reply) {
	t.Helper()
	switch f := s.hear(t); f.Type {
	case "next", "data":
		check(t, json.Unmarshal(f.Payload, &r))
	case "error":
		check(t, json.Unmarshal(f.Payload, &r.Errors))
	default:
		t.Fatalf("got %s, want a reply", f.Type)
	}
	return r
}

func (s socket) hearEntry(t *testing.T) client.EntryEvent {
	t.Helper()
	r := s.hearReply(t)
	if r.Errors != nil {
		t.Fatalf("got %+v, want an event", r.Errors)
	}
	var data struct{ EntryAdded client.EntryEvent }
	check(t, json.Unmarshal(r.Data, &data))
	return data.EntryAdded
}

// hearClose fails unless the server's next word closes the socket.
func (s socket) hearClose(t *testing.T) *websocket.CloseError {
	t.Helper()
	check(t, s.SetReadDeadline(time.Now().Add(patience)))
	_, message, err := s.ReadMessage()
	closed, ok := errors.AsType[*websocket.CloseError](err)
	if !ok {
		t.Fatalf("got %s and %v, want a close frame", message, err)
	}
	return closed
}

func (s suite) ASocketThatBreaksTheProtocolIsClosedWithItsCode(t *testing.T) {
	const greeting = `{"type": "connection_init"}`
	public := s.founder(t).diary(t, "open", client.VisibilityPublic)
	follow := `{"id": "1", "type": "subscribe", "payload": {"query": "subscription { entryAdded(diaryId: \"` + public + `\") { cursor } }"}}`
	for name, c := range map[string]struct {
		messages []string
		code     int
	}{
		"no JSON":            {[]string{`hello`}, 4400},
		"an unknown type":    {[]string{greeting, `{"type": "start", "id": "1"}`}, 4400},
		"no id":              {[]string{greeting, `{"type": "subscribe", "payload": {"query": "{ __typename }"}}`}, 4400},
		"no greeting":        {[]string{follow}, 4401},
		"a bad token":        {[]string{`{"type": "connection_init", "payload": {"authorization": "Bearer forged"}}`}, closeBadCredentials},
		"a nested bad token": {[]string{`{"type": "connection_init", "payload": {"headers": {"X-API-Key": "forged"}}}`}, closeBadCredentials},
		"an id in use":       {[]string{greeting, follow, follow}, 4409},
		"a second greeting":  {[]string{greeting, greeting}, 4429},
	} {
		conn := dial(t, s.server.URL, "graphql-transport-ws")
		for i, message := range c.messages {
			check(t, conn.WriteMessage(websocket.TextMessage, []byte(message)))
			if i == 0 && message == greeting {
				equal(t, name+": the answer to the greeting", conn.hear(t).Type, "connection_ack")
			}
		}
		equal(t, name, conn.hearClose(t).Code, c.code)
	}
}

func (s suite) AStoppedSubscriptionIsSilentAndFreesItsID(t *testing.T) {
	a := s.founder(t)
	first, second := a.diary(t, "first", client.VisibilityPrivate), a.diary(t, "second", client.VisibilityPrivate)
	const follow = `subscription($id: ID!) { entryAdded(diaryId: $id) { entryId } }`
	conn := connect(t, s.server.URL, a.header(t))
	conn.subscribe(t, "1", follow, vars{"id": first})
	conn.say(t, "1", "complete", nil)
	conn.subscribe(t, "1", follow, vars{"id": second})
	a.write(t, first, "Nobody listens.")
	heard := a.write(t, second, "Somebody does.")
	equal(t, "the first event", conn.hearEntry(t).EntryID, heard)
}

func (s suite) TheLegacySocketProtocolWorks(t *testing.T) {
	a := s.founder(t)
	conn := dial(t, s.server.URL, "graphql-ws")
	equal(t, "the subprotocol", conn.Subprotocol(), "graphql-ws")
	conn.say(t, "", "connection_init", vars{"Authorization": a.header(t).Get("Authorization")})
	equal(t, "the greeting", []string{conn.hear(t).Type, conn.hear(t).Type}, []string{"connection_ack", "ka"})

	conn.say(t, "feed", "start", vars{"query": followEntries})
	conn.say(t, "me", "start", vars{"query": `{ viewer { did } }`})
	result := conn.hear(t)
	equal(t, "a query", []string{result.ID, result.Type, string(result.Payload)},
		[]string{"me", "data", `{"data":{"viewer":{"did":"` + a.did + `"}},"extensions":{"cost":1}}`})
	equal(t, "its end", conn.hear(t), frame{ID: "me", Type: "complete"})
	entry := a.write(t, "", "For an older client.")
	equal(t, "the event", conn.hearEntry(t).EntryID, entry)

	conn.say(t, "bad", "start", vars{"query": `{ nonsense }`})
	var refusal replyError
	check(t, json.Unmarshal(conn.hear(t).Payload, &refusal))
	equal(t, "a bad query", refusal.Extensions["code"], "BAD_USER_INPUT")
	conn.say(t, "feed", "stop", nil)
	equal(t, "the answer to stop", conn.hear(t), frame{ID: "feed", Type: "complete"})
	conn.say(t, "", "connection_terminate", nil)
	equal(t, "the close code", conn.hearClose(t).Code, websocket.CloseNormalClosure)

	forger := dial(t, s.server.URL, "graphql-ws")
	forger.say(t, "", "connection_init", vars{"Authorization": "Bearer forged"})
	equal(t, "a bad token", []any{forger.hear(t).Type, forger.hearClose(t).Code}, []any{"connection_error", closeBadCredentials})
}

func (s suite) ASocketWithRevokedCredentialsIsClosedBeforeItGetsAnything(t *testing.T) {
	a := s.founder(t)
	key := must(a.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "watcher"}))(t)
	byKey, byToken, asker := connect(t, s.server.URL, apiKeyHeader(key.Secret)), connect(t, s.server.URL, a.header(t)), connect(t, s.server.URL, a.header(t))
	byKey.subscribe(t, "1", followEntries, nil)
	byToken.subscribe(t, "1", followEntries, nil)

	check(t, a.RevokeAPIKey(t.Context(), key.ID))
	fresh := s.client(t, client.Options{Credentials: *must(a.RotateSecret(t.Context()))(t)})
	must(fresh.CreateEntry(t.Context(), client.NewEntry{Content: "Not for them."}))(t)
	asker.say(t, "1", "subscribe", vars{"query": `{ viewer { did } }`})
	equal(t, "close codes", []int{byKey.hearClose(t).Code, byToken.hearClose(t).Code, asker.hearClose(t).Code}, []int{closeBadCredentials, closeBadCredentials, closeBadCredentials})
}

func TestAnIdleSocketIsClosedWhenItsTokenExpires(t *testing.T) {
	// The server's clock stands still, so the token is good however slowly the test runs.
	began, w := time.Now(), &world{clock: &clock{}}
	now := func() time.Time { return began.Add(time.Duration(w.clock.skipped.Load())) }
	w.start(t, apptest.Config(t), func(c *app.Config) { c.Now = now })
	header := w.founder(t).header(t)
	w.clock.skip(time.Hour - 50*time.Millisecond)
	equal(t, "the close code", connect(t, w.server.URL, header).hearClose(t).Code, closeBadCredentials)
}
