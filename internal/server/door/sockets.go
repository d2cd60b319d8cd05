package door

import (
	"context"
	"sync"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// HoldSocket counts a socket against the caller until ctx ends, or refuses it if
// the caller has the most already. The count is this replica's own, as is the
// memory that it protects. Zero lifts the limit, and the operator has none.
func (d *Door) HoldSocket(ctx context.Context, most int) error {
	if most == 0 || caller.From(ctx).Operator {
		return nil
	}
	holder := holderOf(ctx)
	if !d.sockets.enter(holder, most) {
		return fault.TooMuch("", "you have %d sockets open already; close one, or run several subscriptions on each", most).Because("SOCKETS")
	}
	context.AfterFunc(ctx, func() { d.sockets.leave(holder) })
	return nil
}

type headcount struct {
	mu     sync.Mutex
	inside map[string]int
}

func (h *headcount) enter(holder string, most int) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.inside[holder] >= most {
		return false
	}
	if h.inside == nil {
		h.inside = map[string]int{}
	}
	h.inside[holder]++
	return true
}

func (h *headcount) leave(holder string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.inside[holder]--; h.inside[holder] == 0 {
		delete(h.inside, holder)
	}
}
