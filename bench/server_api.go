package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// serveAPI is [run.serve] for a replica without a worker, where embedding would only be in the
// way. Such a replica starts no databases, so this starts the same ones that a whole server does.
func (r *run) serveAPI(ctx context.Context, name string, use func(*server) error, flags ...string) (err error) {
	cache := local.Cache{Dir: cmp.Or(os.Getenv("EXUVIA_CACHE"), local.DefaultCacheDir())}
	data, err := local.OpenDataDir(filepath.Join(r.folder, name))
	if err != nil {
		return err
	}
	defer data.Close()
	postgres, err := local.StartPostgres(ctx, cache, data.Path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, postgres.Stop()) }()
	valkey, err := local.StartValkey(ctx, cache, data.Path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, valkey.Stop()) }()
	return r.serve(ctx, name, use, append(flags, "--role", "api", "--postgres-url", postgres.URL, "--redis-url", valkey.URL)...)
}
