package gql

import (
	"context"
	"iter"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// task is one operation on a socket.
type task struct {
	id           string
	cancel       context.CancelFunc
	subscription bool
	cost         int
}

// begin starts an operation, and reports whether the conversation goes on. A
// subscription is in place when it returns, so it hears of whatever the peer
// sends next.
func (s *session) begin(ctx context.Context, m message) bool {
	s.mu.Lock()
	duplicate, busy := s.running[m.ID] != nil, len(s.running) >= s.server.Limits.Subscriptions
	s.mu.Unlock()
	if duplicate {
		s.close(closeDuplicateID, "an operation with this id is already running")
		return false
	}
	if !s.stillSignedIn(ctx) {
		return false
	}
	op, errs := s.admit(ctx, m, busy)
	if errs != nil {
		s.fail(m.ID, errs)
		return true
	}
	ctx, cancel := context.WithCancel(ctx)
	t := &task{id: m.ID, cancel: cancel, subscription: op.is(ast.Subscription), cost: op.cost}
	if !s.track(t) {
		cancel()
		return true // The socket is about to close, which tells the peer to try elsewhere.
	}
	if t.subscription {
		overdue := time.AfterFunc(s.server.Limits.Timeout, cancel)
		responses := s.server.responses(ctx, op)
		overdue.Stop()
		go s.stream(ctx, t, responses)
	} else {
		go s.stream(ctx, t, func(yield func(*graphql.Response) bool) { yield(s.server.execute(ctx, op)) })
	}
	return true
}

func (s *session) admit(ctx context.Context, m message, busy bool) (*operation, gqlerror.List) {
	params, err := paramsOfJSON(m.payload())
	if busy {
		err = fault.TooMuch("", "this socket already runs %d operations; end one first", s.server.Limits.Subscriptions).Because("SUBSCRIPTIONS")
	}
	if err != nil {
		_ = s.server.Door.Charge(ctx, door.RefusalCost) // The request is refused either way.
		return nil, s.server.presentAll(ctx, err)
	}
	return s.server.prepare(ctx, params)
}

func (s *session) stream(ctx context.Context, t *task, responses iter.Seq[*graphql.Response]) {
	defer s.tasks.Done()
	defer t.cancel()
	defer s.survive(ctx)
	if t.subscription {
		s.server.Metrics.Subscriptions.Inc()
		defer s.server.Metrics.Subscriptions.Dec()
	}
	for response := range responses {
		if response.Data == nil { // It never started.
			if s.untrack(t) {
				s.fail(t.id, response.Errors)
			}
			return
		}
		if ctx.Err() != nil || t.subscription && !s.deliverable(ctx, response) {
			break
		}
		s.send(message{ID: t.id, Type: s.next, Payload: replyOf(response)})
		if t.subscription {
			s.pay(ctx, t.cost)
		}
	}
	// A subscription that the server ends is not complete: its peer should resume it.
	if s.untrack(t) && !t.subscription {
		s.send(message{ID: t.id, Type: "complete"})
	}
}

// pay charges for an event that was sent, and holds the next one back until the
// caller can afford it. A stream is thus slowed by the rate limit, but never cut.
func (s *session) pay(ctx context.Context, cost int) {
	for {
		err := s.server.Door.Charge(ctx, cost)
		if err == nil {
			return
		}
		select {
		case <-time.After(fault.From(err).RetryAfter):
		case <-ctx.Done():
			return
		}
	}
}

// deliverable ends the session rather than send an event that an outage has
// left incomplete, so that the peer resumes from the cursor before it.
func (s *session) deliverable(ctx context.Context, response *graphql.Response) bool {
	for _, err := range response.Errors {
		if fault.Is(err, fault.CodeUnavailable) {
			s.turnAway(ctx, err)
			return false
		}
	}
	return s.stillSignedIn(ctx)
}

func (s *session) fail(id string, errs gqlerror.List) {
	if s.legacy {
		s.send(message{ID: id, Type: "error", Payload: errs[0]})
		return
	}
	s.send(message{ID: id, Type: "error", Payload: errs})
}

func (s *session) track(t *task) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.draining {
		return false
	}
	if s.running == nil {
		s.running = map[string]*task{}
	}
	s.running[t.id] = t
	s.tasks.Add(1)
	return true
}

// untrack reports whether the task still owned its id, which the peer may reuse
// as soon as it has stopped the task.
func (s *session) untrack(t *task) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running[t.id] != t {
		return false
	}
	delete(s.running, t.id)
	return true
}

func (s *session) cancel(id string) {
	s.mu.Lock()
	t := s.running[id]
	delete(s.running, id)
	s.mu.Unlock()
	if t != nil {
		t.cancel()
		if s.legacy {
			s.send(message{ID: id, Type: "complete"})
		}
	}
}
