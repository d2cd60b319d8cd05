package soak

import (
	"context"
	"crypto/rand"
	"fmt"
	mathrand "math/rand/v2"
	"net"
	"net/http"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// A part is a server that can be made to fail in two ways, and brought back.
type part interface {
	start(context.Context) error
	kill(context.Context) error
	stall(context.Context) error
	resume() error
	// probe returns nil if it serves.
	probe(context.Context) error
}

// roles are the kinds of part, each after those that it needs in order to start.
var roles = []string{"PostgreSQL", "Redis", "Keto", "chain RPC", "API", "worker"}

// A cluster is a scaled-out installation, with every part a process of its own.
type cluster struct {
	parts    map[string][]part
	apis     []*process
	postgres *postgres
	chain    *blockchain
	operator *client.Client
}

func startCluster(ctx context.Context, t *testing.T, size plan) *cluster {
	t.Helper()
	binary, dir, adminKey := build(t), localtest.TempDir(t), rand.Text()
	c := &cluster{postgres: startPostgres(ctx, t, dir), chain: startChain(ctx, t)}
	redis, keto := startRedis(ctx, t, dir), startKeto(ctx, t, c.postgres.URL)
	c.parts = map[string][]part{"PostgreSQL": {c.postgres}, "Redis": {redis}, "Keto": {keto}, "chain RPC": {c.chain.gateway}}

	replica := func(role string, n int) *process {
		p := newProcess(t, fmt.Sprint(role, "-", n+1), "/ready")
		p.env = append(p.env, "EXUVIA_ETH_KEY="+c.chain.key)
		p.command = []string{
			binary, "serve", "--role", role, "--listen", p.address, "--data", t.TempDir(), "--cache", localtest.Cache().Dir,
			"--admin-key", adminKey, "--postgres-url", c.postgres.URL, "--redis-url", redis.URL,
			"--keto-read-url", keto.KetoReadURL, "--keto-write-url", keto.KetoWriteURL, "--eth-rpc-url", "http://" + c.chain.gateway.address,
			"--anchor-interval", size.pause.String(), "--sweep-interval", "5s", "--sync-interval", "30s", "--share-depth", "any",
			"--rate-limit", "1000000", "--embed-threads", "1", "--rerank-model", "off", "--log-level", "warn",
		}
		check(t, p.start(ctx))
		return p
	}
	for n := range 2 {
		c.apis = append(c.apis, replica("api", n))
		c.parts["API"] = append(c.parts["API"], c.apis[n])
	}
	for n := range size.workers {
		c.parts["worker"] = append(c.parts["worker"], replica("worker", n))
	}
	c.operator = c.client(t, client.Options{AdminKey: adminKey})
	c.awaitHealth(ctx, t)
	return c
}

func build(t *testing.T) string {
	t.Helper()
	if *program != "" {
		return *program
	}
	return must(localtest.Program())(t)
}

func (c *cluster) awaitHealth(ctx context.Context, t *testing.T) {
	t.Helper()
	for _, role := range roles {
		for _, p := range c.parts[role] {
			await(ctx, t, role+" serves", func() error {
				ctx, cancel := context.WithTimeout(ctx, patience)
				defer cancel()
				return p.probe(ctx)
			})
		}
	}
}

// client sends each request and socket to either replica, as a balancer with no
// health checks would. It never retries, so that the history has every failure.
func (c *cluster) client(t *testing.T, options client.Options) *client.Client {
	t.Helper()
	balancer := direct.Clone()
	balancer.DialContext = func(ctx context.Context, network, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, network, c.apis[mathrand.N(len(c.apis))].address) //nolint:gosec // Any will do.
	}
	options.HTTPClient, options.MaxRetries = &http.Client{Transport: balancer}, -1
	return must(client.New("http://"+c.apis[0].address, options))(t)
}
