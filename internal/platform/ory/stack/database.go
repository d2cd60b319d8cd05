package stack

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"strings"

	"github.com/jackc/pgx/v5"
)

const (
	// maxConnections is the size of each server's pool. Ory's default, two for
	// each CPU, is few enough on a small machine for Hydra to deadlock.
	maxConnections = "20"
	// maxNameLength is where PostgreSQL silently cuts a name short.
	maxNameLength = 63
)

// A cluster is a PostgreSQL server, reached through Exuvia's database on it.
type cluster struct {
	base     url.URL
	database string
}

func parsePostgresURL(address string) (cluster, error) {
	u, err := url.Parse(address)
	if err != nil || (u.Scheme != "postgres" && u.Scheme != "postgresql") || len(u.Path) < 2 || u.Query().Has("dbname") {
		return cluster{}, errors.New("the PostgreSQL URL must have the form postgres://user@host/database")
	}
	c := cluster{base: *u, database: u.Path[1:]}
	if len(c.databaseOf("kratos")) > maxNameLength {
		return cluster{}, fmt.Errorf("the database name %q is too long to name Ory's after it: use a shorter one", c.database)
	}
	// Settings of a pgx pool would reach PostgreSQL as unknown parameters.
	query := u.Query()
	maps.DeleteFunc(query, func(name string, _ []string) bool { return strings.HasPrefix(name, "pool_") })
	c.base.Scheme, c.base.RawQuery = "postgres", query.Encode()
	return c, nil
}

func (c cluster) databaseOf(server string) string { return c.database + "_" + server }

func (c cluster) url(database string) *url.URL {
	u := c.base
	u.Path, u.RawPath = "/"+database, ""
	return &u
}

func (c cluster) dsn(server string) string {
	u := c.url(c.databaseOf(server))
	query := u.Query()
	query.Set("max_conns", maxConnections)
	query.Set("max_idle_conns", maxConnections)
	query.Set("max_conn_idle_time", "1m")
	u.RawQuery = query.Encode()
	return u.String()
}

// migrate creates the server's database if it is missing, and runs the server's
// migrations unless this very program has run them there before.
func (c cluster) migrate(ctx context.Context, p *Process) error {
	conn, err := pgx.Connect(ctx, c.url(c.database).String())
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	database := c.databaseOf(p.name)

	// Stacks that start together take turns. The lock ends with the connection.
	if _, err := conn.Exec(ctx, "SELECT pg_advisory_lock(hashtextextended($1, 0))", "migrate "+database); err != nil {
		return err
	}
	comment, err := ensureDatabase(ctx, conn, database)
	if err != nil {
		return err
	}
	program, err := os.Stat(p.program)
	if err != nil {
		return err
	}
	migrated := fmt.Sprintf("Migrated by the %s of %d bytes built at %d", p.name, program.Size(), program.ModTime().Unix())
	if comment == migrated {
		return nil
	}
	if err := c.execute(ctx, database, p.beforeMigrating); err != nil {
		return err
	}
	if err := p.runMigrations(ctx); err != nil {
		return err
	}
	_, err = conn.Exec(ctx, fmt.Sprintf("COMMENT ON DATABASE %s IS '%s'", pgx.Identifier{database}.Sanitize(), migrated))
	return err
}

// ensureDatabase creates the database if it is missing, and returns its comment.
func ensureDatabase(ctx context.Context, conn *pgx.Conn, database string) (comment string, err error) {
	const query = "SELECT coalesce(shobj_description(oid, 'pg_database'), '') FROM pg_database WHERE datname = $1"
	err = conn.QueryRow(ctx, query, database).Scan(&comment)
	if errors.Is(err, pgx.ErrNoRows) {
		_, err = conn.Exec(ctx, "CREATE DATABASE "+pgx.Identifier{database}.Sanitize())
		if err != nil {
			err = fmt.Errorf("%w; give the role CREATEDB, or create the database %s for it", err, database)
		}
	}
	return comment, err
}

func (c cluster) execute(ctx context.Context, database, sql string) error {
	conn, err := pgx.Connect(ctx, c.url(database).String())
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}
