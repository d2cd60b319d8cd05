package gql

import (
	"context"
	"sync"

	"github.com/gorilla/websocket"
)

// socketSet is the open sessions, which net/http forgets once they are upgraded.
type socketSet struct {
	mu       sync.Mutex
	sessions map[*session]bool
	closed   bool
	open     sync.WaitGroup
}

func (set *socketSet) add(s *session) bool {
	set.mu.Lock()
	defer set.mu.Unlock()
	if set.closed {
		return false
	}
	if set.sessions == nil {
		set.sessions = map[*session]bool{}
	}
	set.sessions[s] = true
	set.open.Add(1)
	return true
}

func (set *socketSet) remove(s *session) {
	set.mu.Lock()
	defer set.mu.Unlock()
	delete(set.sessions, s)
	set.open.Done()
}

// Drain closes every socket, after its queries and mutations have answered or
// ctx has ended.
func (s *Server) Drain(ctx context.Context) {
	s.sockets.mu.Lock()
	s.sockets.closed = true
	for session := range s.sockets.sessions {
		go session.drain(ctx)
	}
	s.sockets.mu.Unlock()
	s.sockets.open.Wait()
}

func (s *session) drain(ctx context.Context) {
	goAway := func() { s.close(websocket.CloseGoingAway, "the server is shutting down") }
	defer context.AfterFunc(ctx, goAway)()
	s.mu.Lock()
	s.draining = true
	for _, t := range s.running {
		if t.subscription {
			t.cancel()
		}
	}
	s.mu.Unlock()
	s.tasks.Wait()
	goAway()
}
