package e2e

import (
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
)

// The helpers here speak the wire protocols, for what the client would hide.

type vars = map[string]any

// reply is an HTTP response, decoded if it is GraphQL.
type reply struct {
	status int
	header http.Header
	body   string

	Data       json.RawMessage
	Errors     []replyError
	Extensions map[string]any
}

type replyError struct {
	Message    string
	Path       []any
	Extensions map[string]any
}

// code returns the first error's code, or "".
func (r reply) code() string {
	if len(r.Errors) == 0 {
		return ""
	}
	code, _ := r.Errors[0].Extensions["code"].(string)
	return code
}

func send(t *testing.T, method, url string, header http.Header, body string) reply {
	t.Helper()
	request := must(http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body)))(t)
	request.Header.Set("Content-Type", "application/json")
	for name, values := range header {
		request.Header[name] = values
	}
	response, err := http.DefaultClient.Do(request)
	check(t, err)
	defer response.Body.Close()
	r := reply{status: response.StatusCode, header: response.Header, body: string(must(io.ReadAll(response.Body))(t))}
	_ = json.Unmarshal([]byte(r.body), &r)
	return r
}

func (w *world) graphql(t *testing.T, header http.Header, query string, variables vars) reply {
	t.Helper()
	body := must(json.Marshal(vars{"query": query, "variables": variables}))(t)
	return send(t, http.MethodPost, w.server.URL+"/graphql", header, string(body))
}

func bearer(token string) http.Header { return http.Header{"Authorization": {"Bearer " + token}} }

func (a *actor) header(t *testing.T) http.Header {
	t.Helper()
	return bearer(must(a.Token(t.Context()))(t).AccessToken)
}

// socket is a websocket to /graphql.
type socket struct{ *websocket.Conn }

type frame struct {
	ID      string          `json:"id,omitempty"`
	Type    string          `json:"type"`
	Payload json.RawMessage `json:"payload,omitempty"`
}

// dial opens a socket that has said nothing yet.
func dial(t *testing.T, serverURL, subprotocol string) socket {
	t.Helper()
	dialer := websocket.Dialer{Subprotocols: []string{subprotocol}}
	conn, response, err := dialer.DialContext(t.Context(), "ws"+strings.TrimPrefix(serverURL, "http")+"/graphql", nil)
	check(t, err)
	_ = response.Body.Close()
	t.Cleanup(func() { _ = conn.Close() })
	return socket{conn}
}

// connect opens a graphql-transport-ws socket and signs in on it.
func connect(t *testing.T, serverURL string, header http.Header) socket {
	t.Helper()
	s, payload := dial(t, serverURL, "graphql-transport-ws"), vars{}
	for name, values := range header {
		payload[name] = values[0]
	}
	s.say(t, "", "connection_init", payload)
	equal(t, "the answer to connection_init", s.hear(t).Type, "connection_ack")
	return s
}

func (s socket) say(t *testing.T, id, kind string, payload any) {
	t.Helper()
	check(t, s.WriteJSON(frame{ID: id, Type: kind, Payload: must(json.Marshal(payload))(t)}))
}

func (s socket) hear(t *testing.T) (f frame) {
	t.Helper()
	check(t, s.SetReadDeadline(time.Now().Add(patience)))
	check(t, s.ReadJSON(&f))
	return f
}

// subscribe returns once the subscription is in place: the server handles a
// socket's messages in order, so its pong comes after that. Use say where an
// event or an error may come first.
func (s socket) subscribe(t *testing.T, id, query string, variables vars) {
	t.Helper()
	s.say(t, id, "subscribe", vars{"query": query, "variables": variables})
	s.say(t, "", "ping", nil)
	if f := s.hear(t); f.Type != "pong" {
		t.Fatalf("subscribing got %s: %s", f.Type, f.Payload)
	}
}
