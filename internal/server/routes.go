// Package server puts the HTTP surfaces behind one handler.
package server

import (
	"log/slog"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"
	"github.com/rs/cors"
	"go.opentelemetry.io/otel/trace"

	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
	"github.com/exuvia-dev/exuvia/internal/platform/x402"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/internal/server/gql"
	"github.com/exuvia-dev/exuvia/internal/server/oauth"
	"github.com/exuvia-dev/exuvia/web"
)

// Config is what the handler serves.
type Config struct {
	Door    *door.Door
	Checks  []Check
	Logger  *slog.Logger
	Metrics *telemetry.Metrics
	Tracer  trace.Tracer
	// Transfer is how long a peer may take to read a page.
	Transfer time.Duration
	// GraphQL and OAuth are nil on a worker, which only reports on itself.
	GraphQL *gql.Server
	OAuth   *oauth.Server
	// Mounts add the routes of further surfaces.
	Mounts []func(*http.ServeMux)
}

// New returns the handler of all routes.
func New(c Config) http.Handler {
	mux, pages := http.NewServeMux(), http.NewServeMux()
	mux.HandleFunc("GET /health", health)
	mux.Handle("GET /ready", readiness(c.Checks))
	mux.Handle("GET /metrics", promhttp.HandlerFor(c.Metrics.Registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))
	if c.GraphQL != nil {
		mux.Handle("/graphql", c.GraphQL)
		mux.HandleFunc("POST /oauth2/token", c.OAuth.Token)
		mux.HandleFunc("POST /hooks/hydra/token", c.OAuth.Hook)
		web.Mount(pages)
	}
	for _, mount := range c.Mounts {
		mount(mux)
	}
	crossOrigin := cors.New(cors.Options{
		AllowOriginVaryRequestFunc: func(r *http.Request, _ string) (bool, []string) { return c.Door.AllowsOrigin(r), nil },
		AllowedMethods:             []string{http.MethodGet, http.MethodPost},
		// Credentials are never ambient, so no header needs keeping out.
		AllowedHeaders: []string{"*"},
		ExposedHeaders: []string{"Retry-After", x402.HeaderRequired, x402.HeaderResponse},
		MaxAge:         600,
	})
	return c.observe(mux, secure(crossOrigin.Handler(c.orPages(mux, pages))))
}

// orPages leaves the pages every path that the API does not have. On one mux their
// GET / would conflict with /graphql, and would answer a GET of /oauth2/token.
func (c Config) orPages(api, pages *http.ServeMux) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for _, method := range []string{http.MethodPost, http.MethodGet} {
			if _, pattern := api.Handler(&http.Request{Method: method, Host: r.Host, URL: r.URL}); pattern != "" {
				api.ServeHTTP(w, r)
				return
			}
		}
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(c.Transfer))
		pages.ServeHTTP(w, r)
	})
}

// secure sets the headers that suit an API. A page loosens its own policy.
func secure(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Cache-Control", "no-store")
		header.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("X-Frame-Options", "DENY")
		next.ServeHTTP(w, r)
	})
}
