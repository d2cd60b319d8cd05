// Command new writes the next migration: the difference between the ent schema
// and a scratch database that has run all the migrations so far.
//
//	go run ./migrations/new NAME
package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/migrations"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: make migration NAME=what_it_does")
	}
	if err := write(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(ctx context.Context, name string) error {
	sql, err := drift(ctx)
	if err != nil {
		return err
	}
	if sql == "" {
		return errors.New("the migrations already match the ent schema")
	}
	existing, err := fs.Glob(migrations.Files, "*.sql")
	if err != nil {
		return err
	}
	path := filepath.Join("migrations", fmt.Sprintf("%05d_%s.sql", len(existing)+1, filepath.Base(name)))
	fmt.Println(path)
	return os.WriteFile(path, []byte("-- +goose Up\n"+sql), 0o644) //nolint:gosec // It is a source file, named by the developer.
}

func drift(ctx context.Context) (string, error) {
	dir, err := os.MkdirTemp("", "exuvia-migration-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	postgres, err := local.StartPostgres(ctx, local.Cache{Dir: local.DefaultCacheDir(), Progress: os.Stderr}, dir)
	if err != nil {
		return "", err
	}
	defer func() { _ = postgres.Stop() }()
	db, err := store.Open(ctx, postgres.URL, time.Now, nil)
	if err != nil {
		return "", err
	}
	defer db.Close()
	return db.Drift(ctx)
}
