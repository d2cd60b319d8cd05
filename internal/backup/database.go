package backup

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
)

// errMalformedURL stands in for a parser's error, which may quote the password.
var errMalformedURL = errors.New("the PostgreSQL URL should read postgres://user:password@host:port/database")

var errNoTLS = errors.New("the database speaks TLS, and Exuvia's own pg_dump and pg_restore do not; " +
	"install PostgreSQL's client programs, and name their folder with --pg-bin")

// connect does not migrate, unlike a server, so that a new release can back up
// an old one's database before the upgrade.
func (in Installation) connect(ctx context.Context, url string) (*pgx.Conn, error) {
	config, err := pgxpool.ParseConfig(url) // The server's URL may have settings for a pool.
	if err != nil {
		return nil, errMalformedURL
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	conn, err := pgx.ConnectConfig(ctx, config.ConnConfig)
	if err != nil {
		return nil, err
	}
	// The programs would fail or, if the URL only prefers TLS, send everything in the clear.
	if _, encrypted := conn.PgConn().Conn().(*tls.Conn); encrypted && in.Bin == "" {
		return nil, errors.Join(errNoTLS, conn.Close(ctx))
	}
	return conn, nil
}

// A snapshot is one moment of a database, which pg_dump can be told to see too.
type snapshot struct {
	id        string
	time      time.Time
	migration int64
	// chainSender is empty if the database has no local chain.
	chainSender string
	chainHeight uint64
}

func takeSnapshot(ctx context.Context, tx pgx.Tx) (s snapshot, err error) {
	var ours bool
	err = tx.QueryRow(ctx, `SELECT pg_export_snapshot(), now(), to_regclass('goose_db_version') IS NOT NULL AND to_regclass('diaries') IS NOT NULL`).
		Scan(&s.id, &s.time, &ours)
	if err != nil {
		return s, err
	}
	if !ours {
		return s, fmt.Errorf("no Exuvia server has used the database %q", tx.Conn().Config().Database)
	}
	err = tx.QueryRow(ctx, `SELECT max(version_id), coalesce((SELECT value FROM settings WHERE id = $1), '') FROM goose_db_version`,
		devnet.ClaimSetting).Scan(&s.migration, &s.chainSender)
	if err != nil || s.chainSender == "" {
		return s, err
	}
	// A transaction in a later block is pending in this snapshot, and will be sent again.
	err = tx.QueryRow(ctx, `SELECT coalesce(max(block_number), 0) FROM batches WHERE local AND sender = $1 AND block_time IS NOT NULL`,
		s.chainSender).Scan(&s.chainHeight)
	return s, err
}

func (in Installation) restoreDatabase(ctx context.Context, url string, from *archive) error {
	conn, err := in.connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	var used bool
	if err := conn.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = 'public')`).Scan(&used); err != nil {
		return err
	}
	if used {
		return fmt.Errorf("the database %q has tables; restore into a new, empty one", conn.Config().Database)
	}
	if err := in.load(ctx, url, from); err != nil {
		return err
	}
	// The restore has been committed, and without this it is only slow until autovacuum comes by.
	_, _ = conn.Exec(ctx, `ANALYZE`)
	return nil
}
