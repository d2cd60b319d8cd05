package gql

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// session is the conversation on one socket.
type session struct {
	*socket
	server      *Server
	header      http.Header
	credentials auth.Credentials

	mu       sync.Mutex
	running  map[string]*task
	draining bool
	tasks    sync.WaitGroup
}

func (s *session) run(ctx context.Context) {
	defer s.conn.Close()
	defer s.survive(ctx)
	if !s.server.sockets.add(s) {
		s.close(websocket.CloseGoingAway, "the server is shutting down")
		return
	}
	defer s.server.sockets.remove(s)
	ctx, cancel := context.WithCancel(ctx)
	defer s.tasks.Wait()
	defer cancel()
	ctx, ok := s.greet(ctx)
	if !ok {
		return
	}
	defer s.keepAlive()()
	if expiry := caller.From(ctx).ExpiresAt; !expiry.IsZero() {
		defer time.AfterFunc(expiry.Sub(s.server.Now()), func() {
			s.close(closeForbidden, "the credentials have expired; connect again with new ones")
		}).Stop()
	}
	for {
		m, err := s.read(silenceTimeout)
		if err != nil || !s.handle(ctx, m) {
			return
		}
	}
}

// greet waits for connection_init and signs its sender in.
func (s *session) greet(ctx context.Context) (context.Context, bool) {
	m, err := s.read(initTimeout)
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		s.close(closeInitTimeout, "send connection_init first")
	}
	if err != nil {
		return ctx, false
	}
	if m.Type != "connection_init" {
		s.close(closeUnauthorized, "send connection_init first")
		return ctx, false
	}
	header := headerOf(m.payload())
	if s.credentials = door.Credentials(header); s.credentials == (auth.Credentials{}) {
		s.credentials = door.Credentials(s.header)
	}
	if ctx, err = s.server.Door.SignIn(ctx, s.credentials); err == nil {
		err = s.server.Door.Charge(ctx, door.RefusalCost)
	}
	if err == nil {
		err = s.server.Door.HoldSocket(ctx, s.server.Limits.Sockets)
	}
	if err != nil {
		s.turnAway(ctx, err)
		return ctx, false
	}
	s.send(message{Type: "connection_ack"})
	if s.legacy {
		s.send(message{Type: "ka"})
	}
	return caller.Enter(ctx, cmp.Or(header.Get(contextHeader), s.header.Get(contextHeader))), true
}

// headerOf reads an init payload, where some clients nest the headers.
func headerOf(payload []byte) http.Header {
	var fields map[string]any
	_ = json.Unmarshal(payload, &fields) // Any other payload holds no credentials.
	if nested, ok := fields["headers"].(map[string]any); ok {
		maps.Copy(fields, nested)
	}
	header := http.Header{}
	for name, value := range fields {
		if text, ok := value.(string); ok {
			header.Set(name, text)
		}
	}
	return header
}

// handle reports whether the conversation goes on.
func (s *session) handle(ctx context.Context, m message) bool {
	switch {
	case m.Type == s.start && m.ID != "":
		return s.begin(ctx, m)
	case m.Type == s.stop:
		s.cancel(m.ID)
	case m.Type == "ping":
		s.send(message{Type: "pong"})
	case m.Type == "pong":
	case m.Type == "connection_terminate":
		s.close(websocket.CloseNormalClosure, "")
		return false
	case m.Type == "connection_init":
		s.close(closeSecondInit, "connection_init was sent twice")
		return false
	default:
		s.close(closeBadRequest, "the message has an unknown type, or lacks its id")
		return false
	}
	return true
}

// stillSignedIn checks the credentials again, since they may have been revoked,
// and ends the session if they fail.
func (s *session) stillSignedIn(ctx context.Context) bool {
	_, err := s.server.Door.Authority.Authenticate(ctx, s.credentials)
	if err != nil && ctx.Err() == nil {
		s.turnAway(ctx, err)
	}
	return err == nil
}

// survive, when deferred, makes a panic the end of this session alone. net/http
// recovers for its own goroutines only.
func (s *session) survive(ctx context.Context) {
	if cause := recover(); cause != nil {
		s.turnAway(ctx, panicked(cause))
	}
}

func (s *session) turnAway(ctx context.Context, err error) {
	presented := s.server.present(ctx, err)
	if s.legacy {
		s.send(message{Type: "connection_error", Payload: presented})
	}
	code := websocket.CloseTryAgainLater
	if fault.Is(err, fault.CodeUnauthenticated) {
		code = closeForbidden
	}
	s.close(code, presented.Message)
}
