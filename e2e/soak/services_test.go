package soak

import (
	"context"
	"syscall"
	"testing"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack/stacktest"
)

// valkey keeps nothing on disk, so it comes back from a kill empty.
type valkey struct {
	*local.Server
	dir string
	pid int
}

func startRedis(ctx context.Context, t *testing.T, dir string) *valkey {
	t.Helper()
	logging.Disable()
	v := &valkey{dir: dir}
	check(t, v.start(ctx))
	t.Cleanup(func() { check(t, v.Stop()) })
	return v
}

func (v *valkey) start(ctx context.Context) error {
	server, err := local.StartValkey(ctx, localtest.Cache(), v.dir)
	if err != nil {
		return err
	}
	v.Server = server
	v.pid, err = pidOf(v.dir, "valkey")
	return err
}

// kill needs no more than Stop, which is a SIGKILL.
func (v *valkey) kill(context.Context) error  { return v.Stop() }
func (v *valkey) stall(context.Context) error { return syscall.Kill(v.pid, syscall.SIGSTOP) }
func (v *valkey) resume() error               { return syscall.Kill(v.pid, syscall.SIGCONT) }

func (v *valkey) probe(ctx context.Context) error {
	options, err := redis.ParseURL(v.URL)
	if err != nil {
		return err
	}
	options.ContextTimeoutEnabled = true
	rdb := redis.NewClient(options)
	defer rdb.Close()
	return rdb.Ping(ctx).Err()
}

// keto keeps its tuples in the run's PostgreSQL, and so shares that one's outages.
type keto struct{ *stack.Stack }

func startKeto(ctx context.Context, t *testing.T, postgresURL string) keto {
	t.Helper()
	k := keto{must(stack.StartKeto(ctx, stack.Config{Bin: stacktest.Bin(t), Dir: t.TempDir(), PostgresURL: postgresURL}, ""))(t)}
	t.Cleanup(func() { check(t, k.Stop()) })
	return k
}

func (k keto) start(ctx context.Context) error { return k.Keto.Start(ctx) }
func (k keto) kill(context.Context) error      { return k.Keto.Stop() } // That too is a SIGKILL.
func (k keto) stall(context.Context) error     { return k.Keto.Signal(syscall.SIGSTOP) }
func (k keto) resume() error                   { return k.Keto.Signal(syscall.SIGCONT) }
func (k keto) probe(ctx context.Context) error { return get(ctx, k.KetoReadURL+"/health/ready") }
