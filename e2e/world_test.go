package e2e

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack/stacktest"
)

// world is one installation.
type world struct {
	server *apptest.Server
	clock  *clock
	// ory is nil on the built-in set-up.
	ory *stack.Stack
	// hook is the replica that Hydra's token hook reaches.
	hook atomic.Pointer[url.URL]
}

// onEachSetUp runs a test in a world of its own on each set-up.
func onEachSetUp(t *testing.T, test func(*testing.T, *world), changes ...func(*app.Config)) {
	t.Run("builtin", func(t *testing.T) { test(t, newWorld(t, changes...)) })
	t.Run("ory", func(t *testing.T) { test(t, newOryWorld(t, changes...)) })
}

func newWorld(t *testing.T, changes ...func(*app.Config)) *world {
	t.Helper()
	w := &world{clock: &clock{}}
	w.start(t, apptest.Config(t), changes...)
	return w
}

func newOryWorld(t *testing.T, changes ...func(*app.Config)) *world {
	t.Helper()
	w := &world{clock: &clock{}}
	w.start(t, apptest.Config(t), append(changes, w.startOry(t, false))...)
	return w
}

// startOry starts Keto, Hydra and Kratos, and returns the change that points a
// server at them. Hydra must know its hook before any replica has an address,
// so the hook is a proxy.
func (w *world) startOry(t *testing.T, opaqueTokens bool) func(*app.Config) {
	t.Helper()
	const hookKey = "the hook's key"
	proxy := httptest.NewServer(&httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) { r.SetURL(w.hook.Load()) }})
	t.Cleanup(proxy.Close)
	w.ory = stacktest.Start(t, proxy.URL+"/hooks/hydra/token", hookKey, opaqueTokens)
	return func(c *app.Config) {
		c.Ory = app.OryConfig{
			KetoReadURL: w.ory.KetoReadURL, KetoWriteURL: w.ory.KetoWriteURL,
			HydraPublicURL: w.ory.HydraPublicURL, HydraAdminURL: w.ory.HydraAdminURL, HydraHookKey: hookKey,
			KratosAdminURL: w.ory.KratosAdminURL,
		}
	}
}

func (w *world) start(t *testing.T, config app.Config, changes ...func(*app.Config)) {
	t.Helper()
	config.Now = w.clock.now
	for _, change := range changes {
		change(&config)
	}
	w.server = apptest.StartWith(t, config)
	w.hook.Store(must(url.Parse(w.server.URL))(t))
}

// restart replaces the server with one on the same address and data.
func (w *world) restart(t *testing.T, changes ...func(*app.Config)) {
	t.Helper()
	config := w.server.Config
	config.Listen = w.hook.Load().Host
	check(t, w.server.Close())
	http.DefaultClient.CloseIdleConnections()
	w.start(t, config, changes...)
}

// sql opens a connection to the world's database, to see what is left in it.
func (w *world) sql(t *testing.T) *pgx.Conn {
	t.Helper()
	conn := must(pgx.Connect(t.Context(), w.server.Config.PostgresURL))(t)
	t.Cleanup(func() { _ = conn.Close(t.Context()) })
	return conn
}

// clock is real time plus what a test has skipped. Hydra keeps real time, so on
// Ory a skip of an hour outdates even new tokens: use an API key there.
type clock struct{ skipped atomic.Int64 }

func (c *clock) now() time.Time       { return time.Now().Add(time.Duration(c.skipped.Load())) }
func (c *clock) skip(d time.Duration) { c.skipped.Add(int64(d)) }
