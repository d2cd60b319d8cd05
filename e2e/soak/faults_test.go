package soak

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

const (
	shortestOutage = 300 * time.Millisecond
	// silence is how long a part must leave a probe unanswered to count as down.
	silence = 200 * time.Millisecond
)

// A fault kills or stalls one part that has a role.
type fault struct{ Verb, Role string }

func (f fault) String() string { return f.Verb + " " + f.Role }

func everyFault() (faults []fault) {
	for _, role := range roles {
		faults = append(faults, fault{"kill", role}, fault{"stall", role})
	}
	return faults
}

// torment applies every fault, in a new order each round, until one round is
// complete and the time is up.
func (r *run) torment(ctx context.Context, t *testing.T) {
	t.Helper()
	d, faults, end := dice(0), everyFault(), time.Now().Add(*length)
	for n := 0; n < len(faults) || time.Now().Before(end); n++ {
		if n%len(faults) == 0 {
			d.Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
		}
		r.apply(ctx, t, faults[n%len(faults)], d)
	}
}

func (r *run) apply(ctx context.Context, t *testing.T, f fault, d *rand.Rand) {
	t.Helper()
	victim := r.parts[f.Role][d.IntN(len(r.parts[f.Role]))]
	strike, mend := victim.stall, func(context.Context) error { return victim.resume() }
	if f.Verb == "kill" {
		strike, mend = victim.kill, victim.start
	}
	// An outage is as likely to last one to two seconds as ten to twenty.
	lasts := time.Duration(float64(shortestOutage) * math.Pow(float64(r.longestOutage)/float64(shortestOutage), d.Float64()))
	t.Logf("%4.0fs  %s for %.1fs", r.history.now().Seconds(), f, lasts.Seconds())

	r.startRush()
	sleep(ctx, time.Duration(d.Int64N(int64(200*time.Millisecond))))
	began := r.history.now()
	check(t, strike(ctx))
	await(ctx, t, f.Role+" is down", func() error {
		ctx, cancel := context.WithTimeout(ctx, silence)
		defer cancel()
		if victim.probe(ctx) == nil {
			return errors.New("it still serves")
		}
		return nil
	})
	sleep(ctx, began+lasts-r.history.now())
	check(t, mend(ctx))
	r.history.note(func(h *history) { h.Outages = append(h.Outages, outage{f, span{began, r.history.now()}}) })
	r.awaitHealth(ctx, t)
	sleep(ctx, lasts/2)
}

// startRush sets all resting agents to work, so that a fault finds requests under way.
func (r *run) startRush() {
	for {
		select {
		case r.rush <- struct{}{}:
		default:
			return
		}
	}
}
