package localtest

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// shared is the one PostgreSQL of a test binary.
var shared struct {
	managed   bool // Main is running and will clean up.
	dir       string
	server    *local.Server
	databases atomic.Int64
}

// Main runs the tests, and then removes the PostgreSQL that they used, if any.
// The binary exits with the tests' status once TestMain returns.
func Main(m *testing.M) {
	shared.managed = true
	m.Run()
	var err error
	if shared.server != nil {
		err = shared.server.Stop()
	}
	if err := errors.Join(err, os.RemoveAll(shared.dir)); err != nil {
		fmt.Fprintln(os.Stderr, "localtest:", err)
		os.Exit(1)
	}
}

// Postgres returns the URL of a new, empty database that is dropped after the
// test. Parallel tests may call it. They share one server, which does not fsync.
func Postgres(t testing.TB) string {
	t.Helper()
	if err := startShared(); err != nil {
		t.Fatal(err)
	}
	name := fmt.Sprintf("test_%d", shared.databases.Add(1))
	if err := execute("CREATE DATABASE " + name); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := execute("DROP DATABASE " + name + " WITH (FORCE)"); err != nil {
			t.Error(err)
		}
	})
	u, err := url.Parse(shared.server.URL)
	if err != nil {
		t.Fatal(err)
	}
	u.Path = "/" + name
	return u.String()
}

var startShared = sync.OnceValue(func() (err error) {
	if !shared.managed {
		return errors.New("localtest.Postgres needs a TestMain that calls localtest.Main")
	}
	if shared.dir, err = os.MkdirTemp("", "exuvia-test-"); err != nil {
		return err
	}
	if shared.server, err = local.StartPostgres(context.Background(), Cache(), shared.dir); err != nil {
		return err
	}
	return execute("ALTER SYSTEM SET fsync = off", "ALTER SYSTEM SET full_page_writes = off", "SELECT pg_reload_conf()")
})

func execute(statements ...string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, shared.server.URL)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	for _, statement := range statements {
		if _, err := conn.Exec(ctx, statement); err != nil {
			return fmt.Errorf("%s: %w", statement, err)
		}
	}
	return nil
}
