package app

import (
	"net/http"

	"github.com/hibiken/asynq"

	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/server"
	"github.com/exuvia-dev/exuvia/internal/server/chainrpc"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/internal/server/gql"
	"github.com/exuvia-dev/exuvia/internal/server/mcp"
	"github.com/exuvia-dev/exuvia/internal/server/oauth"
	"github.com/exuvia-dev/exuvia/jobs"
	"github.com/exuvia-dev/exuvia/resolvers"
)

// parts are what a replica runs. Its role may leave worker or graphql nil.
type parts struct {
	embedder *index.Embedder
	reranker *embed.Reranker
	members  events.Members
	relay    *jobs.Relay
	worker   *jobs.Worker
	graphql  *gql.Server
	handler  http.Handler
}

func assemble(c Config, p *platform) (parts parts, err error) {
	d := newDomain(c, p)
	parts.embedder, parts.reranker = d.Searcher.Embedder, d.Searcher.Reranker
	parts.members = d.Mirror.Members
	parts.relay = &jobs.Relay{DB: p.db, Queue: asynq.NewClientFromRedisClient(p.redis), Logger: c.Logger}
	p.metrics.Poll("outbox_lag_seconds", "Age of the oldest job that has not reached the queue.", nil, parts.relay.Lag)
	p.metrics.Poll("embeddings_pending", "Entries that wait for their embedding.", nil, d.Index.TotalBacklog)
	p.metrics.Poll("search_memory_bytes", "Memory that copies of the search index take.", nil, d.Index.Cache.Used)
	reportAnchors(p, d.Anchors)
	jobs.ReportDepth(p.metrics, p.redis)
	d.Monitor = &jobs.Monitor{Redis: p.redis, Relay: parts.relay, Index: d.Index}
	if c.Role != RoleAPI {
		parts.worker = &jobs.Worker{
			DB: p.db, Redis: p.redis, Logger: c.Logger, Metrics: p.metrics, Tracer: p.tracer,
			Registry: d.Roster, Authority: d.Authority, Directory: d.Directory,
			Mirror: d.Mirror, Index: d.Index, Embedder: parts.embedder, Lifecycle: d.Lifecycle, Anchors: d.Anchors,
			Spaces: d.Host, Assembly: d.Assembly, SweepInterval: c.SweepInterval, SyncInterval: c.SyncInterval,
		}
	}
	routes := server.Config{
		Logger: c.Logger, Metrics: p.metrics, Tracer: p.tracer, Transfer: c.Limits.Transfer,
		Door: &door.Door{
			Authority: d.Authority, Limiter: door.NewLimiter(p.redis, c.Limits.Rate),
			Metrics: p.metrics, Logger: c.Logger, Origins: c.Origins, Proxies: c.Proxies,
		},
		Checks: append(p.checks, server.Check{
			Name: "model", Probe: parts.embedder.Ready, Vital: true,
			Trouble: "the embedding model is not loaded, or another replica adopted a different one, so search goes by keyword",
		}),
	}
	// A worker serves this too, as it may be the one that has the local chain.
	routes.Mounts = append(routes.Mounts, (&chainrpc.Server{Door: routes.Door, Chain: p.localChain}).Mount)
	if c.Role != RoleWorker {
		routes.OAuth = &oauth.Server{Door: routes.Door, HookKey: c.Ory.HydraHookKey}
		routes.Mounts = append(routes.Mounts, registryRoutes(c, p, d, routes.Door))
		routes.GraphQL, err = gql.New(gql.Config{
			Resolvers: resolvers.New(d), Gate: d.Shelf.Gate, Spaces: d.Host, Lifecycle: d.Lifecycle, Door: routes.Door, Limits: c.Limits, Now: c.Now,
			Metrics: p.metrics, Tracer: p.tracer,
		})
		routes.Mounts = append(routes.Mounts, (&mcp.Endpoint{Door: routes.Door, GraphQL: routes.GraphQL, Limits: c.Limits, Now: c.Now}).Mount)
	}
	parts.graphql, parts.handler = routes.GraphQL, server.New(routes)
	return parts, err
}
