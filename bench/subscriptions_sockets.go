package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/gorilla/websocket"
)

// Each agent's sockets hold these by turns.
var watches = []string{
	`subscription { entryAdded { cursor entry { id content author { did } diary { name } } } }`,
	`subscription { shareInvitations { cursor share { id role owner { did } } } }`,
}

// sockets are open websockets. Unlike the client's, they never hide a drop by connecting again.
type sockets struct {
	conns []*websocket.Conn
	// heard gets nil for each entry that arrives, and an error for anything else.
	heard chan error
}

// openSockets returns those that it has opened, even if it fails.
func (s *server) openSockets(ctx context.Context, agents []*member) (*sockets, error) {
	all := &sockets{make([]*websocket.Conn, subscriptionCount), make(chan error, 2*subscriptionCount)}
	dialer := websocket.Dialer{Subprotocols: []string{"graphql-transport-ws"}, ReadBufferSize: 512, WriteBufferSize: 512}
	return all, inParallel(ctx, subscriptionCount, func(ctx context.Context, i int) error {
		conn, _, err := dialer.DialContext(ctx, "ws"+strings.TrimPrefix(s.url, "http")+"/graphql", nil) //nolint:bodyclose // The dialer has read it.
		if err != nil {
			return fmt.Errorf("open socket %d: %w", i, err)
		}
		all.conns[i] = conn
		if err := subscribe(conn, agents[i%len(agents)].token, watches[i/len(agents)%len(watches)]); err != nil {
			return err
		}
		go all.listen(conn)
		return nil
	})
}

// subscribe returns once the subscription is in place, which it is when a later ping is answered.
func subscribe(conn *websocket.Conn, token, query string) error {
	type object = map[string]any
	err := errors.Join(
		conn.WriteJSON(object{"type": "connection_init", "payload": object{"Authorization": "Bearer " + token}}),
		conn.WriteJSON(object{"type": "subscribe", "id": "1", "payload": object{"query": query}}),
		conn.WriteJSON(object{"type": "ping"}))
	for _, want := range []string{"connection_ack", "pong"} {
		var got object
		if err = errors.Join(err, conn.ReadJSON(&got)); err == nil && got["type"] != want {
			return fmt.Errorf("a socket got %v in place of %s", got, want)
		}
	}
	return err
}

func (s *sockets) listen(conn *websocket.Conn) {
	for err := error(nil); err == nil; s.heard <- err {
		var message []byte
		if _, message, err = conn.ReadMessage(); err == nil && !bytes.Contains(message, []byte(`"entry":{"id"`)) {
			err = fmt.Errorf("a socket got %s", message)
		}
	}
}

// deliver has each agent write an entry, waits until all sockets that watch for entries have
// theirs, and returns how many arrived a second.
func (s *sockets) deliver(ctx context.Context, agents []*member) (float64, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	began, due := time.Now(), len(s.conns)/len(watches)
	err := inParallel(ctx, len(agents), func(ctx context.Context, i int) error { return agents[i].jot(ctx) })
	for arrived := 0; err == nil && arrived < due; arrived++ {
		select {
		case err = <-s.heard:
		case <-ctx.Done():
			err = fmt.Errorf("%d of %d entries arrived: %w", arrived, due, ctx.Err())
		}
	}
	return float64(due) / time.Since(began).Seconds(), err
}

func (s *sockets) close() {
	for _, conn := range s.conns {
		if conn != nil {
			_ = conn.Close()
		}
	}
}
