package store

import (
	"errors"
	"strings"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/exuvia-dev/exuvia/ent"
)

// fewIDs is how many ids PostgreSQL may take for the ten that it assumes of an
// array it can't see.
const fewIDs = 128

// AnyOf is an ent predicate like IDIn, but with one parameter however many ids
// there are, so that its statement is prepared once.
func AnyOf(column string, ids []uuid.UUID) func(*sql.Selector) {
	return func(s *sql.Selector) {
		qualified := s.C(column) // ent may rename the selector before it builds the SQL.
		s.Where(sql.P(func(b *sql.Builder) {
			if b.Ident(qualified); len(ids) == 1 {
				b.WriteString(" = ").Arg(ids[0])
			} else {
				IDs(b.WriteString(" = ANY("), ids).WriteString(")")
			}
		}))
	}
}

// IDs writes an array of ids. A short one is hidden from the planner, which would
// otherwise find it shorter than it assumed, and so plan the statement anew each
// time. That takes several times as long as running it.
func IDs(b *sql.Builder, ids []uuid.UUID) *sql.Builder {
	// The copy is never nil, which would be NULL. Its type spares pgx reflection.
	raw := append(pgtype.FlatArray[uuid.UUID]{}, ids...)
	if len(ids) > fewIDs {
		return b.Arg(raw).WriteString("::uuid[]")
	}
	return b.WriteString("(SELECT ").Arg(raw).WriteString("::uuid[])::uuid[]")
}

// Optional turns ent's "not found" into a nil row.
func Optional[T any](row *T, err error) (*T, error) {
	if ent.IsNotFound(err) {
		return nil, nil
	}
	return row, err
}

// Duplicate reports whether err broke a unique index on the given column.
func Duplicate(err error, column string) bool {
	pg, ok := errors.AsType[*pgconn.PgError](err)
	return ok && pg.Code == "23505" && strings.Contains(pg.ConstraintName, column)
}

// Pluck returns the distinct ids that rows have, in order of appearance.
func Pluck[T any](rows []T, id func(T) uuid.UUID) []uuid.UUID {
	ids := make([]uuid.UUID, 0, len(rows))
	seen := make(map[uuid.UUID]bool, len(rows))
	for _, row := range rows {
		if next := id(row); !seen[next] {
			seen[next] = true
			ids = append(ids, next)
		}
	}
	return ids
}

// Keyed maps rows by their ids.
func Keyed[T any](rows []T, id func(T) uuid.UUID) map[uuid.UUID]T {
	keyed := make(map[uuid.UUID]T, len(rows))
	for _, row := range rows {
		keyed[id(row)] = row
	}
	return keyed
}

// Locked is an ent predicate that locks the rows it is used with until the
// transaction ends. Unlike ForUpdate, it lets others insert rows that refer to
// them.
func Locked(s *sql.Selector) { s.For(sql.LockNoKeyUpdate) }
