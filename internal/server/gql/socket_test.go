package gql

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gorilla/websocket"

	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// pipes is a listener in memory, so that synctest's clock rules its deadlines.
type pipes chan net.Conn

func (p pipes) Accept() (net.Conn, error) {
	if conn, open := <-p; open {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func (p pipes) Close() error   { close(p); return nil }
func (p pipes) Addr() net.Addr { return &net.UnixAddr{} }

func (p pipes) dial(context.Context, string, string) (net.Conn, error) {
	ours, theirs := net.Pipe()
	p <- theirs
	return ours, nil
}

// dialBare opens a socket to a [bareServer], as an anonymous peer.
func dialBare(t *testing.T, s *Server) *websocket.Conn {
	t.Helper()
	s.Metrics = telemetry.NewMetrics()
	s.Door = &door.Door{Authority: &auth.Authority{}, Limiter: &door.Limiter{}, Metrics: s.Metrics, Logger: slog.New(slog.DiscardHandler)}
	listener, server := make(pipes), &http.Server{Handler: s, ReadHeaderTimeout: time.Minute}
	go func() { _ = server.Serve(listener) }()
	dialer := websocket.Dialer{NetDialContext: listener.dial, Subprotocols: []string{"graphql-transport-ws"}}
	conn, response, err := dialer.Dial("ws://exuvia/graphql", nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_, _, _ = response.Body.Close(), conn.Close(), server.Close()
		time.Sleep(time.Hour) // Whatever still waits gives up.
	})
	return conn
}

func greet(t *testing.T, conn *websocket.Conn) {
	t.Helper()
	var answer message
	if err := conn.WriteJSON(message{Type: "connection_init"}); err != nil {
		t.Fatal(err)
	}
	if err := conn.ReadJSON(&answer); err != nil || answer.Type != "connection_ack" {
		t.Fatalf("got %+v and %v, want connection_ack", answer, err)
	}
}

// The times in these tests are the manual's, and so not taken from the constants.

func TestAPeerHasTenSecondsToGreet(t *testing.T) {
	s := bareServer(t)
	synctest.Test(t, func(t *testing.T) {
		late := dialBare(t, s)
		time.Sleep(10*time.Second - time.Millisecond)
		greet(t, late)
	})
	s = bareServer(t)
	synctest.Test(t, func(t *testing.T) {
		mute, began := dialBare(t, s), time.Now()
		if _, _, err := mute.ReadMessage(); !websocket.IsCloseError(err, 4408) || time.Since(began) != 10*time.Second {
			t.Errorf("after %v: %v; want 4408 after ten seconds", time.Since(began), err)
		}
	})
}

func TestAPeerIsDroppedAfter75SilentSeconds(t *testing.T) {
	s := bareServer(t)
	synctest.Test(t, func(t *testing.T) {
		conn, began := dialBare(t, s), time.Now()
		greet(t, conn)
		var pings []float64
		conn.SetPingHandler(func(string) error {
			if pings = append(pings, time.Since(began).Seconds()); len(pings) == 2 {
				// Silent until now, it answers at the last moment, and then never again.
				time.AfterFunc(24*time.Second, func() { _ = conn.WriteControl(websocket.PongMessage, nil, time.Time{}) })
			}
			return nil
		})
		_, _, err := conn.ReadMessage()
		if lasted := time.Since(began); err == nil || lasted != (74+75)*time.Second {
			t.Errorf("the socket ended after %v with %v; want 75 seconds after the pong", lasted, err)
		}
		if want := []float64{25, 50, 75, 100, 125}; !slices.Equal(pings, want) {
			t.Errorf("pings came at %v seconds, want %v", pings, want)
		}
	})
}

func TestAPanicInAnOperationEndsOnlyItsSocket(t *testing.T) {
	s := bareServer(t) // It has no tracer, so running a query panics.
	synctest.Test(t, func(t *testing.T) {
		conn := dialBare(t, s)
		greet(t, conn)
		if err := conn.WriteJSON(message{ID: "1", Type: "subscribe", Payload: map[string]string{"query": "{ __typename }"}}); err != nil {
			t.Fatal(err)
		}
		_, _, err := conn.ReadMessage()
		if !websocket.IsCloseError(err, websocket.CloseTryAgainLater) || strings.Contains(err.Error(), "panic") {
			t.Errorf("got %v, want 1013 and no word of the cause", err)
		}
	})
}

// Whatever a peer sends, the server answers a ping that follows, or closes with a code.
func FuzzSocketMessage(f *testing.F) {
	for _, seed := range []string{`{"type":"subscribe","id":"1","payload":null}`, `{"type":"complete"}`, `{"type":"connection_init"}`, `{"type":1}`, `null`, `[`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		s := bareServer(t)
		synctest.Test(t, func(t *testing.T) {
			conn := dialBare(t, s)
			greet(t, conn)
			go func() {
				_, _ = conn.WriteMessage(websocket.TextMessage, raw), conn.WriteJSON(message{Type: "ping"})
			}()
			var answer message
			var err error
			for err == nil && answer.Type != "pong" {
				err = conn.ReadJSON(&answer)
			}
			if err != nil && !websocket.IsUnexpectedCloseError(err, websocket.CloseAbnormalClosure) {
				t.Errorf("the socket ended with %v", err)
			}
		})
	})
}
