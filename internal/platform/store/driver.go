package store

import (
	"context"
	"database/sql"
	"errors"

	entsql "entgo.io/ent/dialect/sql"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// sendAttempts is how many dead connections a query may meet, as in database/sql.
const sendAttempts = 3

// driver gives ent's queries outside a transaction straight to pgx. database/sql,
// which does the rest, takes a goroutine for each and copies every value twice.
type driver struct {
	*entsql.Driver
	pool *pgxpool.Pool
}

func (d driver) Query(ctx context.Context, query string, args, into any) error {
	for attempt := 1; ; attempt++ {
		found, err := d.pool.Query(ctx, query, args.([]any)...)
		if err == nil {
			*into.(*entsql.Rows) = entsql.Rows{ColumnScanner: &rows{Rows: found}}
		}
		if err == nil || !pgconn.SafeToRetry(err) || attempt == sendAttempts {
			return err
		}
	}
}

// rows are pgx's, in the shape that ent reads.
type rows struct {
	pgx.Rows
	targets []any
}

func (r *rows) Close() error {
	r.Rows.Close()
	return r.Err()
}

func (r *rows) Columns() ([]string, error) {
	fields := r.FieldDescriptions()
	if len(fields) == 0 {
		return nil, r.Close() // The query has failed, and only closing tells how.
	}
	names := make([]string, len(fields))
	for i := range fields {
		names[i] = fields[i].Name
	}
	return names, nil
}

// ColumnTypes is asked only about a column that the schema lacks, and ent does without.
func (*rows) ColumnTypes() ([]*sql.ColumnType, error) { return nil, errors.ErrUnsupported }

func (*rows) NextResultSet() bool { return false }

func (r *rows) Scan(into ...any) error {
	raw := r.RawValues()
	r.targets = append(r.targets[:0], into...)
	for i, target := range into[:min(len(into), len(raw))] {
		if raw[i] != nil {
			r.targets[i] = unwrap(target)
		} else if scanner, ok := target.(sql.Scanner); ok {
			if err := scanner.Scan(nil); err != nil {
				return err
			}
			r.targets[i] = nil // pgx passes over it.
		}
	}
	return r.Rows.Scan(r.targets...)
}

// unwrap returns the place for a value that is not NULL, which pgx then fills directly.
func unwrap(target any) any {
	switch t := target.(type) {
	case *uuid.UUID:
		return (*[16]byte)(t)
	case *entsql.NullScanner:
		t.Valid = true
		return unwrap(t.S)
	case *sql.NullString:
		t.Valid = true
		return &t.String
	case *sql.NullTime:
		t.Valid = true
		return &t.Time
	}
	return target
}
