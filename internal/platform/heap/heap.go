// Package heap paces Go's collector for a server whose live heap is small.
//
// By default the heap is collected whenever it has doubled. Here that would be
// dozens of times a second under load, each time over the same schema and
// vocabulary. And after a burst, Go takes minutes to return the memory.
package heap

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// headroom is the least garbage that may gather between two collections.
	headroom = 128 << 20
	// The process is at rest once it has allocated less than trickle in each of
	// restTicks ticks.
	tick      = time.Second
	restTicks = 3
	trickle   = 1 << 20
	// worthReturning is how much must have been allocated for a rest to be used.
	worthReturning = 32 << 20
)

// Tend gives the heap room while the process works, and returns that room to the
// system when it rests, until ctx ends. An operator who sets GOGC keeps that pace.
func Tend(ctx context.Context) {
	// A library links the heap profiler, which would sample for a profile that nobody can ask for.
	runtime.MemProfileRate = 0
	var lastTick, lastReturn uint64
	var percent, quiet int
	for ticks := time.Tick(tick); ; {
		live, allocated := read()
		if quiet++; allocated-lastTick >= trickle {
			quiet = 0
		}
		if quiet >= restTicks && allocated-lastReturn >= worthReturning {
			giveBack()
			lastReturn = allocated
		}
		// Setting it stops the world, however briefly.
		if wanted := percentFor(live); wanted != percent && os.Getenv("GOGC") == "" {
			percent = wanted
			debug.SetGCPercent(percent)
		}
		lastTick = allocated
		select {
		case <-ticks:
		case <-ctx.Done():
			return
		}
	}
}

// percentFor has a ceiling, since the live heap may grow a lot within a tick.
func percentFor(live uint64) int {
	return int(min(max(headroom*100/max(live, 1), 100), 500)) //nolint:gosec // It is 500 at most.
}

func read() (live, allocated uint64) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64(), samples[1].Value.Uint64()
}

// giveBack collects three times. Each halves the stacks that sleeping sockets grew
// while they worked, and it takes two to empty a [sync.Pool].
func giveBack() {
	runtime.GC()
	runtime.GC()
	debug.FreeOSMemory()
}
