package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/gorilla/websocket"
)

const (
	// silenceLimit allows for one lost ping. The server sends one every 25 seconds.
	silenceLimit = 75 * time.Second
	writeTimeout = 15 * time.Second

	closeUnauthorized = 4401
	closeForbidden    = 4403
)

// A socket carries one subscription in the protocol graphql-transport-ws.
type socket struct {
	conn   *websocket.Conn
	unbind func() bool // Stops the context from closing conn.
	broken bool        // The connection is gone.
}

type message struct {
	Type    string          `json:"type"`
	Payload json.RawMessage `json:"payload"`
}

func (c *Client) dial(ctx context.Context) (*socket, error) {
	dialer := websocket.Dialer{Proxy: http.ProxyFromEnvironment, HandshakeTimeout: writeTimeout, Subprotocols: []string{"graphql-transport-ws"}}
	if t, ok := c.http.Transport.(*http.Transport); ok {
		dialer.Proxy, dialer.NetDialContext = t.Proxy, t.DialContext
		if dialer.TLSClientConfig = t.TLSClientConfig.Clone(); dialer.TLSClientConfig != nil {
			dialer.TLSClientConfig.NextProtos = nil // The upgrade needs HTTP/1.1.
		}
	}
	conn, resp, err := dialer.DialContext(ctx, "ws"+strings.TrimPrefix(c.url, "http")+"/graphql", nil)
	if resp == nil {
		return nil, c.unreachable(ctx, err)
	}
	defer resp.Body.Close()
	if err != nil {
		body, _ := io.ReadAll(resp.Body) // The status is enough where the body is cut short.
		return nil, (&reply{url: c.url + "/graphql", status: resp.StatusCode, header: resp.Header, body: body}).failure()
	}

	conn.SetReadLimit(maxReplyBytes)
	pong := conn.PingHandler()
	conn.SetPingHandler(func(data string) error {
		return errors.Join(conn.SetReadDeadline(time.Now().Add(silenceLimit)), pong(data))
	})
	return &socket{conn: conn, unbind: context.AfterFunc(ctx, func() { _ = conn.Close() })}, nil
}

func (s *socket) subscribe(header http.Header, query string, variables map[string]string) error {
	credentials := map[string]string{}
	for name, values := range header {
		credentials[name] = values[0]
	}
	if err := s.write(map[string]any{"type": "connection_init", "payload": credentials}); err != nil {
		return err
	}
	msg, err := s.read()
	if err != nil {
		return err
	}
	if msg.Type != "connection_ack" {
		return fmt.Errorf("the server answered connection_init with %q", msg.Type)
	}
	return s.write(map[string]any{"type": "subscribe", "id": "1", "payload": map[string]any{"query": query, "variables": variables}})
}

// next waits for the subscription's next result.
func (s *socket) next() (res result, err error) {
	msg, err := s.read()
	if err != nil {
		return res, err
	}
	switch msg.Type {
	case "next":
		err = json.Unmarshal(msg.Payload, &res)
	case "error":
		err = json.Unmarshal(msg.Payload, &res.Errors)
	default:
		// These streams have no natural end, so "complete" means that the server is going away.
		err = &Error{Code: CodeUnavailable, Message: "the server ended the stream"}
	}
	return res, err
}

// read returns the next message that is not part of the heartbeat.
func (s *socket) read() (message, error) {
	for {
		var msg message
		if err := errors.Join(s.conn.SetReadDeadline(time.Now().Add(silenceLimit)), s.conn.ReadJSON(&msg)); err != nil {
			return msg, s.lost(err)
		}
		if msg.Type == "ping" {
			if err := s.write(map[string]any{"type": "pong"}); err != nil {
				return msg, err
			}
		} else if msg.Type != "pong" {
			return msg, nil
		}
	}
}

func (s *socket) write(msg map[string]any) error {
	if err := errors.Join(s.conn.SetWriteDeadline(time.Now().Add(writeTimeout)), s.conn.WriteJSON(msg)); err != nil {
		return s.lost(err)
	}
	return nil
}

func (s *socket) lost(err error) error {
	s.broken = true
	if closed, ok := errors.AsType[*websocket.CloseError](err); ok {
		switch closed.Code {
		case closeUnauthorized, closeForbidden:
			return &Error{Code: CodeUnauthenticated, Message: "the stream's credentials are wrong or have expired", cause: err}
		}
	}
	return &Error{Code: CodeUnavailable, Message: "the connection was lost: " + err.Error(), cause: err}
}

// close says goodbye if it still can. No one is left to hear of a failure.
func (s *socket) close() {
	s.unbind()
	_ = s.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(websocket.CloseNormalClosure, ""), time.Now().Add(time.Second))
	_ = s.conn.Close()
}
