package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"maps"
	"time"
)

// A subscription is an operation that takes $after and calls its one field "event".
type subscription struct {
	query     string
	variables map[string]string
}

// watch runs a subscription whose events arrive as the generated type W.
func watch[W, E any](ctx context.Context, c *Client, sub subscription, opts WatchOptions, convert func(W) E) iter.Seq2[E, error] {
	return func(yield func(E, error) bool) {
		s := stream{client: c, subscription: sub, opts: opts, cursor: opts.After}
		err := s.run(ctx, func(data json.RawMessage) error {
			var wire struct{ Event W }
			if err := json.Unmarshal(data, &wire); err != nil {
				return fmt.Errorf("decode an event: %w", err)
			}
			if !yield(convert(wire.Event), nil) {
				return errLoopEnded
			}
			return nil
		})
		if !errors.Is(err, errLoopEnded) {
			var none E
			yield(none, err)
		}
	}
}

var errLoopEnded = errors.New("the loop ended")

// A stream is a subscription that moves from one connection to the next.
type stream struct {
	client *Client
	subscription
	opts WatchOptions

	cursor   string // Everything up to here has been delivered.
	failures int    // Connections in a row that came to nothing.
	refusals int    // Connections in a row whose credentials were refused.
}

// run delivers events until an error that connecting again can't cure.
func (s *stream) run(ctx context.Context, deliver func(json.RawMessage) error) (err error) {
	if s.cursor == "" {
		// A connection that broke before its first event would otherwise have nowhere to resume.
		if s.cursor, err = s.client.EventCursor(ctx); err != nil {
			return err
		}
	}
	for ; ; s.failures++ {
		err := s.connect(ctx, deliver)
		if ctx.Err() != nil && !errors.Is(err, errLoopEnded) {
			return ctx.Err()
		}
		e, ok := errors.AsType[*Error](err)
		if !ok || !s.curable(e) {
			return err
		}
		if s.opts.OnDisconnect != nil {
			s.opts.OnDisconnect(err)
		}
		if err := sleep(ctx, e.RetryAfter+backoff(s.failures)); err != nil {
			return err
		}
	}
}

func (s *stream) curable(e *Error) bool {
	switch e.Code {
	case CodeUnauthenticated:
		// The first refusal may be of an expired token. The second is of a new one.
		s.refusals++
		return s.refusals < 2
	case CodeRateLimited:
		return true
	}
	return e.transient()
}

// connect delivers events from one connection, and returns what ended it.
func (s *stream) connect(ctx context.Context, deliver func(json.RawMessage) error) (err error) {
	variables := map[string]string{"after": s.cursor}
	maps.Copy(variables, s.variables)
	if err := checkText(variables); err != nil {
		return err
	}
	header, token, err := s.client.authorize(ctx)
	if err != nil {
		return err
	}
	defer func() {
		if CodeOf(err) == CodeUnauthenticated && s.client.tokens != nil {
			s.client.tokens.forget(token)
		}
	}()

	sock, err := s.client.dial(ctx)
	if err != nil {
		return err
	}
	defer sock.close()
	if err := sock.subscribe(header, s.query, variables); err != nil {
		return err
	}
	if s.opts.OnConnect != nil {
		s.opts.OnConnect()
	}
	return s.receive(sock, deliver)
}

func (s *stream) receive(sock *socket, deliver func(json.RawMessage) error) error {
	connected := time.Now()
	for {
		res, err := sock.next()
		if err != nil {
			if sock.broken {
				s.refusals = 0 // It was the connection that ended, not the subscription that was refused.
			}
			if time.Since(connected) > 10*time.Second {
				s.failures = 0
			}
			return err
		}
		var data struct{ Event struct{ Cursor string } }
		if json.Unmarshal(res.Data, &data) != nil || data.Event.Cursor == "" {
			return firstError(res.Errors)
		}
		// After most errors the cursor stays, so that the event comes again, whole.
		if len(res.Errors) > 0 && !withheld(res.Errors[0]) {
			return firstError(res.Errors)
		}
		s.cursor, s.failures, s.refusals = data.Event.Cursor, 0, 0
		if err := deliver(res.Data); err != nil {
			return err
		}
	}
}

// withheld reports whether an event only lacks a part that the caller may no longer have: its read
// budget is spent, or its share was revoked while the server wrote the event.
func withheld(e wireError) bool {
	return e.Extensions.Code == CodeRateLimited || e.Extensions.Code == CodeNotFound
}

func firstError(errs []wireError) error {
	if len(errs) == 0 {
		return &Error{Code: CodeInternal, Message: "the server sent neither an event nor an error"}
	}
	return errs[0].toError()
}
