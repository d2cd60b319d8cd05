package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"

	"github.com/exuvia-dev/exuvia/migrations"
)

// upgrade brings the database to this release's version. Replicas that start
// together take turns.
func upgrade(ctx context.Context, config *pgx.ConnConfig) error {
	db := stdlib.OpenDB(*config)
	defer db.Close()
	if err := checkServer(ctx, db); err != nil {
		return err
	}
	turn, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = turn.Rollback() }()
	// goose's own lock polls by the second, and leaves the making of its table unguarded.
	if _, err := turn.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1)`, lock.DefaultLockID); err != nil {
		return err
	}
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files)
	if err != nil {
		return err
	}
	current, latest, err := provider.GetVersions(ctx)
	if err != nil {
		return fmt.Errorf("read the database's version: %w", err)
	}
	if current > latest {
		return fmt.Errorf("the database is at version %d, and this release knows %d at most; run a newer release", current, latest)
	}
	_, err = provider.Up(ctx)
	if denied, ok := errors.AsType[*pgconn.PgError](err); ok && denied.Code == "42501" {
		return fmt.Errorf("migrate the database: %w; have a superuser run CREATE EXTENSION vector in it, and make this role its owner", denied)
	}
	if err != nil {
		return fmt.Errorf("migrate the database: %w", err)
	}
	return nil
}

func checkServer(ctx context.Context, db *sql.DB) error {
	var encoding string
	var vector bool
	err := db.QueryRowContext(ctx, `
		SELECT current_setting('server_encoding'), EXISTS (
			SELECT FROM pg_available_extensions
			WHERE name = 'vector'
			  AND string_to_array(coalesce(installed_version, default_version), '.')::int[] >= '{0,8}'
		)`).Scan(&encoding, &vector)
	switch {
	case err != nil:
		return fmt.Errorf("connect to PostgreSQL: %w", err)
	case encoding != "UTF8":
		return fmt.Errorf("the database's encoding is %s; create it with ENCODING 'UTF8'", encoding)
	case !vector:
		return errors.New("PostgreSQL lacks pgvector 0.8 or later; install it, or run ALTER EXTENSION vector UPDATE")
	}
	return nil
}
