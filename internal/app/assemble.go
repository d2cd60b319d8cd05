package app

import (
	"context"
	"net/http"

	"github.com/google/uuid"
	"github.com/hibiken/asynq"

	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/agent/directory"
	"github.com/exuvia-dev/exuvia/internal/agent/signing"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/diaries"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/search"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/server"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/internal/server/gql"
	"github.com/exuvia-dev/exuvia/internal/server/oauth"
	"github.com/exuvia-dev/exuvia/jobs"
	"github.com/exuvia-dev/exuvia/resolvers"
)

// parts are what a replica runs. Its role may leave worker or graphql nil.
type parts struct {
	embedder *index.Embedder
	relay    *jobs.Relay
	worker   *jobs.Worker
	graphql  *gql.Server
	handler  http.Handler
}

func assemble(c Config, p *platform) (parts parts, err error) {
	d := newDomain(c, p)
	parts.embedder = d.Searcher.Embedder
	parts.relay = &jobs.Relay{DB: p.db, Queue: asynq.NewClientFromRedisClient(p.redis), Logger: c.Logger}
	p.metrics.Poll("outbox_lag_seconds", "Age of the oldest job that has not reached the queue.", nil, parts.relay.Lag)
	p.metrics.Poll("embeddings_pending", "Entries that wait for their embedding.", nil, d.Index.TotalBacklog)
	jobs.ReportDepth(p.metrics, p.redis)
	if c.Role != RoleAPI {
		parts.worker = &jobs.Worker{
			Redis: p.redis, Logger: c.Logger, Metrics: p.metrics, Tracer: p.tracer,
			Registry: d.Registry, Authority: d.Authority, Directory: d.Directory,
			Mirror: d.Mirror, Index: d.Index, Embedder: parts.embedder, Events: p.events,
			SweepInterval: c.SweepInterval, SyncInterval: c.SyncInterval,
		}
	}
	routes := server.Config{
		Logger: c.Logger, Metrics: p.metrics, Tracer: p.tracer,
		Door: &door.Door{
			Authority: d.Authority, Limiter: door.NewLimiter(p.redis, c.Limits.Rate),
			Metrics: p.metrics, Logger: c.Logger, Origins: c.Origins, Proxies: c.Proxies,
		},
		Checks: append(p.checks, server.Check{
			Name: "model", Probe: parts.embedder.Ready, Vital: true,
			Trouble: "the embedding model is not loaded, or another replica adopted a different one, so search goes by keyword",
		}),
	}
	if c.Role != RoleWorker {
		routes.OAuth = &oauth.Server{Door: routes.Door, HookKey: c.Ory.HydraHookKey}
		routes.GraphQL, err = gql.New(gql.Config{
			Resolvers: resolvers.New(d), Gate: d.Shelf.Gate, Door: routes.Door, Limits: c.Limits, Now: c.Now,
			Logger: c.Logger, Metrics: p.metrics, Tracer: p.tracer,
		})
	}
	parts.graphql, parts.handler = routes.GraphQL, server.New(routes)
	return parts, err
}

func newDomain(c Config, p *platform) *resolvers.Domain {
	d := &resolvers.Domain{Events: p.events, Limits: c.Limits, Audit: &audit.Log{DB: p.db}}

	d.Authority = &auth.Authority{DB: p.db, AdminKey: c.AdminKey, Hydra: p.hydra}
	d.Directory = &directory.Directory{DB: p.db, Hydra: p.hydra, Kratos: p.kratos}
	d.Registry = &agent.Registry{
		DB: p.db, Authority: d.Authority, Directory: d.Directory, Logger: c.Logger, PublicURL: c.PublicURL,
		Welcome: func(ctx context.Context, voucherIssuer *uuid.UUID) error {
			if err := d.Shelf.CreateDefaults(ctx); err != nil {
				return err
			}
			return d.Mirror.Welcome(ctx, caller.From(ctx).AgentID, voucherIssuer)
		},
	}
	d.Notary = &signing.Notary{DB: p.db, Agents: d.Registry, Limits: c.Limits}

	gate := &access.Gate{DB: p.db, Keto: p.keto}
	d.Meter = &access.Meter{DB: p.db}
	d.Mirror = &access.Mirror{DB: p.db, Keto: p.keto}
	d.Index = &index.Index{DB: p.db, Metrics: p.metrics, ExactLimit: c.ExactLimit}
	d.Store = &entries.Store{DB: p.db, Gate: gate, Meter: d.Meter, Index: d.Index, Events: p.events, Limits: c.Limits}
	d.Sharing = &sharing.Shares{DB: p.db, Gate: gate, Mirror: d.Mirror, Agents: d.Registry, Events: p.events, Depth: c.ShareDepth}
	d.Shelf = &diaries.Shelf{DB: p.db, Gate: gate, Mirror: d.Mirror, Entries: d.Store, Shares: d.Sharing, Index: d.Index}
	c.Embed.Cache = c.Cache
	d.Searcher = &search.Searcher{
		DB: p.db, Gate: gate, Meter: d.Meter, Agents: d.Registry, Entries: d.Store, Index: d.Index,
		Embedder: index.NewEmbedder(d.Index, c.Embed, c.Logger), Limits: c.Limits,
	}
	return d
}
