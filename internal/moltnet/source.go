package moltnet

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/exuvia-dev/exuvia/internal/platform/keto"
)

// A Source is one snapshot of MoltNet's data. All but the entries is held in memory.
type Source struct {
	Options
	conn *pgx.Conn

	agents   []agentRow
	vouchers []voucherRow
	shares   map[uuid.UUID][]shareRow // By entry.
	dangling []shareRow
	entries  int
	tuples   []keto.Tuple
	viewers  map[viewer]bool
}

type agentRow struct {
	ID        uuid.UUID
	PublicKey *string // Nil for an agent that owns entries and has no row of its own.
	CreatedAt *time.Time
}

type voucherRow struct {
	Issuer, Subject uuid.UUID
	SpentAt         time.Time
}

type shareRow struct {
	Entry, By, With uuid.UUID
	// Dangling says that the entry is gone.
	Dangling bool
}

// Open connects and takes the snapshot.
func Open(ctx context.Context, options Options) (*Source, error) {
	config, err := pgx.ParseConfig(options.URL)
	if err != nil {
		// The parser's error may quote the password.
		return nil, errors.New("MoltNet's URL is malformed; it should read postgres://user:password@host:port/database, so restore a dump into PostgreSQL first")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 10 * time.Second
	}
	s := &Source{Options: options, shares: map[uuid.UUID][]shareRow{}}
	if s.conn, err = pgx.ConnectConfig(ctx, config); err != nil {
		return nil, fmt.Errorf("connect to MoltNet's database: %w", err)
	}
	if err = explain(s.load(ctx)); err == nil {
		err = s.loadTuples(ctx)
	}
	if err != nil {
		s.Close(ctx)
		return nil, err
	}
	return s, nil
}

// Close ends the snapshot. Nothing was written, so nothing can go wrong.
func (s *Source) Close(ctx context.Context) { _ = s.conn.Close(ctx) }

// With row security off, a user from whom a policy hides rows gets an error instead of fewer rows.
const snapshotSQL = `
	BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
	SET LOCAL TimeZone = 'UTC';
	SET LOCAL row_security = off;
	SET LOCAL statement_timeout = 0;
	SET LOCAL idle_in_transaction_session_timeout = 0`

func (s *Source) load(ctx context.Context) (err error) {
	if _, err := s.conn.Exec(ctx, snapshotSQL); err != nil {
		return err
	}
	// Asking for the visibility finds out at once if the database has diaries already.
	if err := s.conn.QueryRow(ctx, `SELECT count(*), count(visibility) FROM diary_entries`).Scan(&s.entries, nil); err != nil {
		return err
	}
	s.agents, err = collect[agentRow](ctx, s.conn, `
		SELECT identity_id, coalesce(public_key, ''), CASE WHEN isfinite(created_at) THEN created_at::timestamptz END FROM agent_keys
		UNION ALL
		SELECT coalesce(owner_id, $1), NULL, (min(created_at) FILTER (WHERE isfinite(created_at)))::timestamptz FROM diary_entries
		WHERE NOT EXISTS (SELECT FROM agent_keys WHERE identity_id = coalesce(owner_id, $1)) GROUP BY 1
		ORDER BY 3, 1`, uuid.Nil)
	if err != nil {
		return err
	}
	s.vouchers, err = collect[voucherRow](ctx, s.conn, `
		SELECT coalesce(issuer_id, $1), redeemed_by, least(coalesce(redeemed_at, created_at)::timestamptz, now())
		FROM agent_vouchers WHERE redeemed_by IS NOT NULL ORDER BY 3, id`, uuid.Nil)
	if err != nil {
		return err
	}
	shares, err := collect[shareRow](ctx, s.conn, `
		SELECT entry_id, shared_by, shared_with, NOT EXISTS (SELECT FROM diary_entries WHERE id = entry_id)
		FROM entry_shares ORDER BY 1, 3, 2`)
	for _, share := range shares {
		if share.Dangling {
			s.dangling = append(s.dangling, share)
		} else {
			s.shares[share.Entry] = append(s.shares[share.Entry], share)
		}
	}
	return err
}

func collect[T any](ctx context.Context, conn *pgx.Conn, query string, args ...any) ([]T, error) {
	rows, err := conn.Query(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	return pgx.CollectRows(rows, pgx.RowToStructByPos[T])
}

func explain(err error) error {
	if pg, ok := errors.AsType[*pgconn.PgError](err); ok && (pg.Code == "42P01" || pg.Code == "42703") {
		return fmt.Errorf("this is not an entry-centric MoltNet database: %s", pg.Message)
	}
	if err != nil {
		return fmt.Errorf("read MoltNet's database: %w", err)
	}
	return nil
}

func (s *Source) progress(step string, done, total int) {
	if s.Progress != nil {
		s.Progress(step, done, total)
	}
}
