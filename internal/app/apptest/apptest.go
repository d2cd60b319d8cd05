// Package apptest starts real servers for tests: the wiring of `exuvia serve`,
// in process, on a database and a Valkey of their own.
package apptest

import (
	"log/slog"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
)

// Main is the body of TestMain for a package that calls [Start].
func Main(m *testing.M) { localtest.Main(m) }

// Server is a running server. It closes when the test ends, if not before.
type Server struct {
	*app.App
	AdminKey string
}

// Start returns a server with no data in it, whose model has loaded if it can.
// It has no rate limit unless a change sets one.
func Start(t testing.TB, changes ...func(*app.Config)) *Server {
	t.Helper()
	config := Config(t)
	for _, change := range changes {
		change(&config)
	}
	return StartWith(t, config)
}

// Config returns the settings of a new installation.
func Config(t testing.TB) app.Config {
	t.Helper()
	config := app.Defaults()
	config.Listen = "127.0.0.1:0"
	config.DataDir = t.TempDir()
	config.Cache = localtest.Cache()
	config.AdminKey = secret.New("")
	config.PostgresURL, config.RedisURL = localtest.Postgres(t), localtest.Valkey(t)
	config.Limits.Rate = 0
	// However far a test moves its clock, that alone starts no chain.
	config.Anchors.Interval = 100 * 365 * 24 * time.Hour
	config.Logger = slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn}))
	return config
}

// AnchorAtOnce is a change by which no hash waits for others to fill its batch.
func AnchorAtOnce(config *app.Config) { config.Anchors.Interval = 0 }

// StartWith starts a server as it is told. Given another server's Config, that
// is a second replica or a restart.
func StartWith(t testing.TB, config app.Config) *Server {
	t.Helper()
	started, err := app.Start(t.Context(), config)
	if err != nil {
		t.Fatalf("start a server: %v", err)
	}
	t.Cleanup(func() {
		if err := started.Close(); err != nil {
			t.Errorf("close the server: %v", err)
		}
	})
	<-started.Settled()
	return &Server{App: started, AdminKey: started.Config.AdminKey}
}
