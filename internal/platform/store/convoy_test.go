package store

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
)

// ledger answers each key with the version that it held when the statement began.
type ledger struct {
	Convoy[int, int]
	version int
	asked   chan []int
	answer  chan struct{}
}

func newLedger() *ledger {
	return &ledger{asked: make(chan []int, 10), answer: make(chan struct{})}
}

func (l *ledger) fetch(ctx context.Context, keys []int) (map[int]*int, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err() // pgx sends nothing then either.
	}
	found := map[int]*int{}
	for _, key := range keys {
		found[key] = new(l.version)
	}
	l.asked <- keys
	select {
	case <-l.answer:
		return found, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// ask returns once the look-up waits. Its answer is -1 if it fails.
func (l *ledger) ask(ctx context.Context, key int) <-chan int {
	version := make(chan int, 1)
	go func() {
		if found, err := l.Load(ctx, []int{key}, l.fetch); err == nil && len(found) == 1 {
			version <- *found[key]
		} else {
			version <- -1
		}
	}()
	synctest.Wait()
	return version
}

func expect(t *testing.T, what string, got []int, want ...int) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestLateLookUpsShareAStatementAndSeeWhatCameBeforeThem(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := newLedger()
		early := l.ask(t.Context(), 1)
		expect(t, "the first statement", <-l.asked, 1)
		l.version++
		same, other := l.ask(t.Context(), 1), l.ask(t.Context(), 2)
		close(l.answer)
		expect(t, "the second statement", <-l.asked, 1, 2)
		expect(t, "the versions seen", []int{<-early, <-same, <-other}, 0, 1, 1)
	})
}

func TestNeitherAStuckStatementNorALeaderThatLeavesFailsTheRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := newLedger()
		leaving, leave := context.WithCancel(t.Context())
		stuck, leader, follower := l.ask(t.Context(), 1), l.ask(leaving, 2), l.ask(t.Context(), 3)
		expect(t, "the stuck statement", <-l.asked, 1)
		expect(t, "the one that passes it", <-l.asked, 2, 3)
		leave()
		expect(t, "the follower's own", <-l.asked, 3)
		close(l.answer)
		expect(t, "the answers", []int{<-stuck, <-leader, <-follower}, 0, -1, 0)
	})
}
