package gql

import (
	"context"
	"encoding/json"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

const (
	initTimeout  = 10 * time.Second
	pingInterval = 25 * time.Second
	// silenceTimeout is how long a peer may go without a word or a pong.
	silenceTimeout = 3 * pingInterval
	// longestCloseReason is what fits in a control frame beside the code.
	longestCloseReason = 123
)

// The close codes of graphql-transport-ws, which the older protocol gets too.
const (
	closeBadRequest   = 4400
	closeUnauthorized = 4401
	closeForbidden    = 4403 // Unlike 4401, it has graphql-ws's client connect again with fresh credentials.
	closeInitTimeout  = 4408
	closeDuplicateID  = 4409
	closeSecondInit   = 4429
)

// dialect names the messages that differ between the two protocols.
type dialect struct {
	start, stop, next string
	legacy            bool
}

var (
	transportWS = dialect{start: "subscribe", stop: "complete", next: "next"}
	legacyWS    = dialect{start: "start", stop: "stop", next: "data", legacy: true}
)

type message struct {
	ID      string `json:"id,omitempty"`
	Type    string `json:"type"`
	Payload any    `json:"payload,omitempty"`
}

// socket is a websocket connection that any goroutine may write to or close.
type socket struct {
	dialect
	conn     *websocket.Conn
	transfer time.Duration
	writing  sync.Mutex
}

var writeBuffers sync.Pool

func (s *Server) serveSocket(w http.ResponseWriter, r *http.Request) {
	upgrader := websocket.Upgrader{
		Subprotocols:    []string{"graphql-transport-ws", "graphql-ws"},
		CheckOrigin:     s.Door.AllowsOrigin,
		ReadBufferSize:  1024,
		WriteBufferPool: &writeBuffers,
	}
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return // The upgrader has answered.
	}
	conn.SetReadLimit(int64(s.Limits.BodyBytes))
	sock := &socket{dialect: transportWS, conn: conn, transfer: s.Limits.Transfer}
	if conn.Subprotocol() == "graphql-ws" {
		sock.dialect = legacyWS
	}
	// Returning lets net/http drop the request and its buffers, for as long as the socket lives.
	go (&session{server: s, socket: sock, header: r.Header}).run(context.WithoutCancel(r.Context()))
}

// read returns the next message, with its payload still in JSON.
func (s *socket) read(timeout time.Duration) (message, error) {
	_ = s.conn.SetReadDeadline(time.Now().Add(timeout))
	_, raw, err := s.conn.ReadMessage()
	if err != nil {
		return message{}, err
	}
	m := message{Payload: &json.RawMessage{}}
	if json.Unmarshal(raw, &m) != nil {
		s.close(closeBadRequest, "a message must be a JSON object with a type")
		return m, fault.Invalid("", "malformed message")
	}
	return m, nil
}

func (m message) payload() []byte {
	if raw, ok := m.Payload.(*json.RawMessage); ok {
		return *raw
	}
	return nil
}

// send drops a peer that does not read, rather than hold replies for it. The
// peer loses nothing, as it can resume from its last cursor.
func (s *socket) send(m message) {
	s.writing.Lock()
	defer s.writing.Unlock()
	_ = s.conn.SetWriteDeadline(time.Now().Add(s.transfer))
	w, err := s.conn.NextWriter(websocket.TextMessage)
	if err != nil || writeJSON(w, m) != nil || w.Close() != nil {
		_ = s.conn.Close()
	}
}

// keepAlive pings until the returned function is called.
func (s *socket) keepAlive() (stop func()) {
	s.conn.SetPongHandler(func(string) error { return s.conn.SetReadDeadline(time.Now().Add(silenceTimeout)) })
	stopped, stop := context.WithCancel(context.Background())
	var ping func()
	ping = func() {
		if stopped.Err() != nil || s.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(s.transfer)) != nil {
			return
		}
		if s.legacy {
			s.send(message{Type: "ka"})
		}
		time.AfterFunc(pingInterval, ping)
	}
	time.AfterFunc(pingInterval, ping)
	return stop
}

func (s *socket) close(code int, reason string) {
	frame := websocket.FormatCloseMessage(code, reason[:min(len(reason), longestCloseReason)])
	_ = s.conn.WriteControl(websocket.CloseMessage, frame, time.Now().Add(time.Second))
	_ = s.conn.Close()
}
