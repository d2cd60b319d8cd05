// Package soak holds the built program to its promises while its parts fail.
//
// Agents write, share, revoke, endorse and subscribe through two replicas, and
// meanwhile each part of the cluster is killed and stalled in turn. What the
// agents were told is the history, and what is left at the end is the state.
// The checker, in promises_test.go, looks at nothing but those two.
package soak

import (
	"context"
	"flag"
	"math/rand/v2"
	"os"
	"os/signal"
	"sync"
	"testing"
	"time"
)

var (
	length  = flag.Duration("soak", 0, "how long to go on with faults (default: one short round of them)")
	seed    = flag.Uint64("seed", 1, "chooses the order and length of the faults, and the agents' pauses")
	program = flag.String("exuvia", "", "the program to run (default: bin/exuvia, built anew)")
)

// patience only bounds a run that is failing; nothing is expected to take this long.
const patience = 5 * time.Minute

// A plan is the size of a run.
type plan struct {
	crewCount, workers int
	// pause is the mean time between two steps of one activity, and the time between two anchors.
	pause time.Duration
	// impatience is how long an agent first waits for an answer before it asks again.
	impatience    time.Duration
	longestOutage time.Duration
	// least is how often each kind of operation must be acknowledged.
	least int
}

var (
	short = plan{crewCount: 2, workers: 1, pause: 2 * time.Second, impatience: time.Second, longestOutage: 1500 * time.Millisecond, least: 2}
	// Its longest outages outlast an operation's time limit and a job's lease.
	long = plan{crewCount: 5, workers: 2, pause: 5 * time.Second, impatience: 3 * time.Second, longestOutage: 40 * time.Second, least: 20}
)

func TestMain(m *testing.M) {
	if node := os.Getenv(gatewayVariable); node != "" {
		serveGateway(os.Args[1], node)
	}
	m.Run()
}

// A run is a cluster, its agents, and what has happened to them.
type run struct {
	plan
	*cluster
	crews   []*crew
	history *recorder
	// rush cuts short the pause of whoever receives from it.
	rush chan struct{}
}

func TestSoak(t *testing.T) {
	// An interrupted run must still clean up, or it would leave a part stalled.
	ctx, stop := signal.NotifyContext(t.Context(), os.Interrupt)
	defer stop()
	r := &run{plan: short, history: newRecorder(), rush: make(chan struct{})}
	if *length > 0 {
		r.plan = long
	}
	r.cluster = startCluster(ctx, t, r.plan)
	defer r.history.save(t)
	r.hire(ctx, t)

	var listeners, agents sync.WaitGroup
	ctx, dismiss := context.WithCancel(ctx)
	defer func() {
		dismiss()
		agents.Wait()
		listeners.Wait()
	}()
	r.listen(ctx, t, &listeners)
	closing := make(chan struct{})
	r.work(ctx, &agents, closing)
	r.torment(ctx, t)
	await(ctx, t, "every kind of operation has been acknowledged", func() error { return tooFew(r.history.snapshot(), r.least) })
	close(closing)
	giveUp := time.AfterFunc(patience, dismiss)
	agents.Wait()
	if !giveUp.Stop() {
		t.Fatal("an operation was never acknowledged, though every part is back")
	}

	r.holdToPromises(ctx, t)
	t.Run("the checker notices", r.breakEachPromise)
}

func (r *run) holdToPromises(ctx context.Context, t *testing.T) {
	t.Helper()
	defer func() { t.Logf("the history holds:\n%s", r.history.snapshot()) }()
	await(ctx, t, "every promise holds", func() error {
		s, err := r.survey(ctx)
		if err != nil {
			return err
		}
		h := r.history.snapshot()
		check(t, judge(safety, h, s, r.least))
		return judge(liveness, h, s, r.least)
	})
}

// dice returns one of the run's independent series of random numbers.
func dice(series int) *rand.Rand {
	return rand.New(rand.NewPCG(*seed, uint64(series))) //nolint:gosec // A run must be repeatable.
}

// await fails the test with the last error of try, unless that comes to succeed.
func await(ctx context.Context, t *testing.T, what string, try func() error) {
	t.Helper()
	deadline := time.Now().Add(patience)
	for pause := 20 * time.Millisecond; ; pause = min(pause*3/2, 2*time.Second) {
		// A slow try may look at some things long before it returns.
		last := time.Now().After(deadline)
		err := try()
		if err == nil {
			return
		}
		if last || !sleep(ctx, pause) {
			t.Fatalf("gave up waiting until %s:\n%v", what, err)
		}
	}
}

// sleep reports whether ctx outlasted it.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// must is used as must(f())(t), since Go can't pass t beside two results.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		check(t, err)
		return value
	}
}
