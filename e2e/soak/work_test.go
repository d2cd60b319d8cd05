package soak

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// dailyEndorsements is as many as the server lets one agent give.
const dailyEndorsements = 5

// A shift paces one activity. Its rest reports whether there is more to do.
type shift struct {
	*rand.Rand
	rush, closing <-chan struct{}
	ctx           context.Context
}

func (s shift) rest(mean time.Duration) bool {
	select {
	case <-time.After(time.Duration(s.Int64N(int64(2 * mean)))):
		return true
	case <-s.rush:
		return true
	case <-s.closing:
	case <-s.ctx.Done():
	}
	return false
}

// work starts every activity. Once closing is closed, each finishes the step in hand.
func (r *run) work(ctx context.Context, agents *sync.WaitGroup, closing <-chan struct{}) {
	series := 0
	begin := func(activity func(shift)) {
		series++
		s := shift{dice(series), r.rush, closing, ctx}
		agents.Go(func() { activity(s) })
	}
	for _, c := range r.crews {
		c.secret = r.write(ctx, c, c.owner, c.Shared)
		for _, writer := range c.writers {
			begin(func(s shift) {
				for s.rest(r.pause) {
					r.write(ctx, c, writer, []string{c.Plain, c.Signed}[s.IntN(2)])
				}
			})
		}
		begin(func(s shift) {
			for s.rest(r.pause) {
				r.host(ctx, c, s)
			}
		})
		begin(func(s shift) {
			for s.rest(r.pause) {
				r.read(ctx, c, s.IntN(len(readings)))
			}
		})
	}
	begin(func(s shift) { r.endorseNeighbours(ctx, s) })
}

// endorseNeighbours spreads over the run the few endorsements that the server's
// limits allow. No two agents deal twice, since they would have to wait a minute.
func (r *run) endorseNeighbours(ctx context.Context, s shift) {
	all := r.agents()
	each := min(dailyEndorsements, (len(all)-1)/2)
	pause := max(r.pause, *length/time.Duration(each*len(all))) / 2 // Outages take the other half.
	for n := 0; n < each*len(all) && s.rest(pause); n++ {
		r.endorse(ctx, all[n%len(all)], all[(n+1+n/len(all))%len(all)])
	}
}

// insist repeats a change until it is acknowledged, and records it then. An attempt
// is given up after the timeout, which doubles, though it may still reach the server.
func (r *run) insist(ctx context.Context, o op, timeout time.Duration, attempt func(context.Context, *op) error) op {
	o.Began = r.history.now()
	for pause := 100 * time.Millisecond; ; pause = min(2*pause, 2*time.Second) {
		bounded, cancel := context.WithTimeout(ctx, timeout)
		err := attempt(bounded, &o)
		cancel()
		if err == nil {
			r.acknowledge(o)
			return o
		}
		if r.fail(ctx, o.Kind, err); !sleep(ctx, pause) {
			return o
		}
		if errors.Is(err, context.DeadlineExceeded) {
			timeout *= 2
		}
	}
}

func (r *run) acknowledge(o op) {
	o.Ended = r.history.now()
	r.history.note(func(h *history) { h.Ops = append(h.Ops, o) })
}

// gaveUp is the code of a failure for which the agent did not wait.
const gaveUp = "GAVE_UP"

func (r *run) fail(ctx context.Context, kind string, err error) {
	f := failure{Kind: kind, Code: string(client.CodeOf(err)), Message: err.Error(), At: r.history.now()}
	if errors.Is(err, context.DeadlineExceeded) {
		f.Code = gaveUp
	}
	if ctx.Err() == nil {
		r.history.note(func(h *history) { h.Failures = append(h.Failures, f) })
	}
}
