package e2e

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

// stall sends the beginning of an exchange, and then neither sends nor reads.
func (w *world) stall(t *testing.T, text string) net.Conn {
	t.Helper()
	conn := must(new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(w.server.URL, "http://")))(t)
	t.Cleanup(func() { _ = conn.Close() })
	check(t, conn.SetDeadline(time.Now().Add(patience)))
	must(io.WriteString(conn, text))(t)
	return conn
}

// admitsSocket reports whether the server takes one more socket of a caller, which then stays open.
func (w *world) admitsSocket(t *testing.T, header http.Header) bool {
	t.Helper()
	conn := dial(t, w.server.URL, "graphql-transport-ws")
	conn.say(t, "", "connection_init", vars{"Authorization": header.Get("Authorization"), "X-Admin-Key": header.Get("X-Admin-Key")})
	_, _, err := conn.ReadMessage()
	if err != nil && (!websocket.IsCloseError(err, websocket.CloseTryAgainLater) || !strings.Contains(err.Error(), "sockets open")) {
		t.Fatalf("got %v, want to be told of too many sockets", err)
	}
	return err == nil
}

func TestNoPeerHoldsTheServer(t *testing.T) {
	t.Parallel()
	w := newWorld(t, func(c *app.Config) { c.Limits.Sockets, c.Limits.Transfer = 2, 3*time.Second })
	author := w.founder(t)
	header := author.header(t)
	entry := author.write(t, author.diary(t, "long", client.VisibilityPrivate), strings.Repeat(".", 100_000))
	// Its reply is larger than the kernel's buffers.
	bulky := fmt.Sprintf("{ entry(id: %q) { %s} }", entry, numbered(120, "a#: content "))

	t.Run("sockets", func(t *testing.T) {
		header, operator := w.founder(t).header(t), http.Header{"X-Admin-Key": {w.server.AdminKey}}
		first := connect(t, w.server.URL, header)
		three := func(header http.Header) []bool {
			return []bool{w.admitsSocket(t, header), w.admitsSocket(t, header), w.admitsSocket(t, header)}
		}
		equal(t, "an agent that has one", three(header), []bool{true, false, false})
		equal(t, "its address, not signed in", three(nil), []bool{true, true, false})
		equal(t, "the operator", three(operator), []bool{true, true, true})
		check(t, first.Close())
		eventually(t, "a closed socket makes room", func() bool { return w.admitsSocket(t, header) })
	})
	t.Run("a slow reader of a reply", func(t *testing.T) {
		const served = `exuvia_http_requests_total{route="/graphql",status="200"}`
		before := w.gauge(t, served)
		conn := w.stall(t, "GET /graphql?query="+url.QueryEscape(bulky)+" HTTP/1.1\r\nHost: exuvia\r\nConnection: close\r\nAuthorization: "+header.Get("Authorization")+"\r\n\r\n")
		eventually(t, "the server gives up", func() bool { time.Sleep(time.Second / 4); return w.gauge(t, served) > before })
		if got := must(io.ReadAll(conn))(t); bytes.Contains(got, []byte(`"cost"`)) {
			t.Errorf("the reply waited for its reader, to its end: %.300s", got)
		}
	})
	t.Run("a slow reader of a socket", func(t *testing.T) {
		slow := connect(t, w.server.URL, header)
		connect(t, w.server.URL, header)
		slow.say(t, "1", "subscribe", vars{"query": bulky})
		eventually(t, "it is dropped", func() bool { time.Sleep(time.Second / 4); return w.admitsSocket(t, header) })
		if _, _, err := slow.ReadMessage(); err == nil {
			t.Error("the whole message waited for its reader")
		}
	})
	t.Run("slow senders", func(t *testing.T) {
		const halfABody = " HTTP/1.1\r\nHost: exuvia\r\nContent-Type: application/json\r\nContent-Length: 100\r\n\r\n{"
		stalled := map[string]net.Conn{"half a header": w.stall(t, "POST /graphql HTTP/1.1\r\nHo")}
		// The last three answer without reading the body.
		for _, route := range []string{"POST /graphql", "POST /vc/verify", "POST /mcp", "GET /health", "POST /nowhere"} {
			stalled[route] = w.stall(t, route+halfABody)
		}
		for name, conn := range stalled {
			if _, err := io.Copy(io.Discard, conn); err != nil {
				t.Errorf("%s: the server did not hang up: %v", name, err)
			}
		}
	})
}
