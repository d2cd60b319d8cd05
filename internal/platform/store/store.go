// Package store opens PostgreSQL, the only truth, and runs transactions on it.
//
// A transaction travels in the context. Code that calls [DB.Ent] therefore
// joins its caller's transaction, and can't wait for a second connection while
// it holds one.
package store

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"entgo.io/ent/dialect"
	entsql "entgo.io/ent/dialect/sql"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/exuvia-dev/exuvia/ent"
)

// poolSize applies unless the URL has pool_max_conns.
const poolSize = 20

// DB is the database and the clock by which it is written.
type DB struct {
	// Pool is for raw reads outside a transaction.
	Pool *pgxpool.Pool

	driver   driver
	ent      *ent.Client
	now      func() time.Time
	enqueued chan struct{}
}

// Open connects and applies the migrations that are missing. The tracer, which
// may be nil, sees every statement.
func Open(ctx context.Context, url string, now func() time.Time, tracer pgx.QueryTracer) (*DB, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The parser's error may quote the password.
		return nil, errors.New("the PostgreSQL URL is malformed; it should read postgres://user:password@host:port/database")
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = poolSize
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	if err := upgrade(ctx, config.ConnConfig); err != nil {
		return nil, err
	}
	config.ConnConfig.Tracer, config.AfterConnect = tracer, setUp
	pool, err := pgxpool.NewWithConfig(context.WithoutCancel(ctx), config)
	if err != nil {
		return nil, fmt.Errorf("connect to PostgreSQL: %w", err)
	}
	d := driver{entsql.OpenDB(dialect.Postgres, stdlib.OpenDBFromPool(pool)), pool}
	return &DB{Pool: pool, driver: d, ent: ent.NewClient(ent.Driver(d)), now: now, enqueued: make(chan struct{}, 1)}, nil
}

func setUp(ctx context.Context, conn *pgx.Conn) error {
	conn.TypeMap().RegisterType(&pgtype.Type{Name: "uuid", OID: pgtype.UUIDOID, Codec: uuidCodec{}})
	return limitIdling(ctx, conn)
}

// Close waits for the connections in use.
func (db *DB) Close() error {
	defer db.Pool.Close()
	return db.ent.Close()
}

// Now reads the clock as precisely as PostgreSQL stores it.
func (db *DB) Now() time.Time {
	return db.now().UTC().Truncate(time.Microsecond)
}

// Ent returns the client of the context's transaction, or else the plain one.
func (db *DB) Ent(ctx context.Context) *ent.Client {
	if tx := current(ctx); tx != nil {
		return tx.client
	}
	return db.ent
}

// Exec runs raw SQL, in the context's transaction if there is one.
func (db *DB) Exec(ctx context.Context, query string, args ...any) error {
	_, err := db.Ent(ctx).ExecContext(ctx, query, args...)
	return err
}

// Each runs raw SQL, in the context's transaction if there is one, and calls
// visit after scanning each row into the given pointers.
func (db *DB) Each(ctx context.Context, query string, args, into []any, visit func()) error {
	rows, err := db.Ent(ctx).QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(into...); err != nil {
			return err
		}
		visit()
	}
	return rows.Err()
}
