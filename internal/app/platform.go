package app

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"go.opentelemetry.io/otel/trace"

	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
	"github.com/exuvia-dev/exuvia/internal/server"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/protocol"
)

// go-redis would print, outside our log, errors that it also returns.
func init() { logging.Disable() }

// platform is the connections to everything outside the process. Those to Ory
// are nil where it does not run.
type platform struct {
	metrics *telemetry.Metrics
	tracer  trace.Tracer
	db      *store.DB
	redis   *redis.Client
	events  *events.Log
	keto    *keto.Client
	hydra   *ory.Hydra
	kratos  *ory.Kratos
	checks  []server.Check
	// registrar signs for the registry.
	registrar protocol.Signer
	// publicChain and chainKey are nil where the settings name none.
	publicChain *chain.Reader
	chainKey    *chain.Key
	localChain  *devnet.Folder
}

func (a *App) connect(ctx context.Context) (*platform, error) {
	c := a.Config
	tracer, flush, err := telemetry.NewTracer(ctx, c.OTLPURL)
	if err != nil {
		return nil, err
	}
	a.onClose(func() error {
		ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
		defer cancel()
		_ = flush(ctx) // A collector that is down is no failure of ours.
		return nil
	})
	p := &platform{metrics: telemetry.NewMetrics(), tracer: tracer}
	if p.db, err = store.Open(ctx, c.PostgresURL, c.Now, telemetry.SQLTracer{Metrics: p.metrics, Tracer: tracer}); err != nil {
		return nil, err
	}
	a.onClose(p.db.Close)
	if p.redis, err = openRedis(ctx, c.RedisURL); err != nil {
		return nil, err
	}
	a.onClose(p.redis.Close)
	if p.events, err = events.Open(ctx, p.db, p.redis, c.Logger); err != nil {
		return nil, err
	}
	if p.registrar, err = credentials.LoadRegistrar(ctx, p.db, c.RegistryKey); err != nil {
		return nil, err
	}
	if err := a.connectChain(ctx, p); err != nil {
		return nil, err
	}
	p.checks = []server.Check{
		{Name: "postgres", Probe: p.db.Pool.Ping, Vital: true, Trouble: "unreachable"},
		{
			Name: "redis", Probe: func(ctx context.Context) error { return p.redis.Ping(ctx).Err() },
			Trouble: "unreachable, so jobs wait, subscriptions poll and rates are not limited",
		},
	}
	return p, p.connectOry(ctx, c)
}

func openRedis(ctx context.Context, url string) (*redis.Client, error) {
	options, err := redis.ParseURL(url)
	if err != nil {
		// The parser's error may quote the password.
		return nil, errors.New("the Redis URL is malformed; it should read redis://:password@host:port/0")
	}
	options.ContextTimeoutEnabled = true
	client := redis.NewClient(options)
	if err := client.Ping(ctx).Err(); err != nil {
		return nil, errors.Join(fmt.Errorf("connect to Redis: %w", err), client.Close())
	}
	return client, nil
}

// connectOry only warns about a server that does not answer, because a replica
// must be able to start, and to revoke, during an outage.
func (p *platform) connectOry(ctx context.Context, c Config) (err error) {
	var checks []server.Check
	if c.Ory.KetoReadURL != "" {
		if p.keto, err = keto.New(c.Ory.KetoReadURL, c.Ory.KetoWriteURL); err != nil {
			return err
		}
		checks = append(checks, server.Check{
			Name: "keto", Probe: p.keto.Verify, Vital: true, Trouble: "unreachable or without its model, so only public diaries can be read",
		}, server.Check{
			Name: "keto_model", Probe: p.keto.Outdated, Trouble: "from an older release, so spaces are unavailable",
		})
	}
	if c.Ory.HydraPublicURL != "" {
		if p.hydra, err = ory.NewHydra(c.Ory.HydraPublicURL, c.Ory.HydraAdminURL); err != nil {
			return err
		}
		checks = append(checks, server.Check{Name: "hydra", Probe: p.hydra.Ready, Trouble: "unreachable, so no tokens are issued"})
	}
	if c.Ory.KratosAdminURL != "" {
		if p.kratos, err = ory.NewKratos(c.Ory.KratosAdminURL); err != nil {
			return err
		}
		checks = append(checks, server.Check{Name: "kratos", Probe: p.kratos.Ready, Trouble: "unreachable, so nobody can register"})
	}
	for _, check := range checks {
		if err := check.Probe(ctx); err != nil {
			c.Logger.WarnContext(ctx, "an Ory server is not ready", "server", check.Name, "error", err)
		}
	}
	p.checks = append(p.checks, checks...)
	return nil
}
