package index

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// A Reader answers the questions of one search, about the entries of its scope.
type Reader interface {
	// Exact returns the newest n entries whose content is the text, apart from case
	// and spacing. It can leave out those that wait for their embedding.
	Exact(ctx context.Context, text string, n int, onlyEmbedded bool) ([]uuid.UUID, error)
	// Postings returns the entries that have any of the distinct terms.
	Postings(ctx context.Context, terms []string) (*Postings, error)
	// Nearest returns the n entries that are closest to the probe, closest first.
	Nearest(ctx context.Context, probe Probe, n int) ([]Near, error)
	// Surround returns the surroundings of the indexed ones among the entries: up to
	// reach neighbours on each side, within the window. Only an entry that is dated
	// or has a speaker gets any.
	Surround(ctx context.Context, entries []uuid.UUID, reach int, window time.Duration) (map[uuid.UUID]*Surroundings, error)
}

// tables is the [Reader] that asks PostgreSQL.
type tables struct {
	*Index
	scope Scope
}

// views is the [Reader] that looks at copies in memory.
type views []*view

// Open returns a reader that sees every change committed before the scope was made. It reads
// from memory if all the scope's diaries are there, or can be fetched in a moment.
func (x *Index) Open(ctx context.Context, scope Scope) (Reader, error) {
	if scope.Documents == 0 {
		return views{}, nil
	}
	copies, err := x.currentCopies(ctx, scope.editions)
	if err != nil {
		return nil, err
	}
	if copies == nil {
		x.Metrics.TableSearches.Inc()
		return tables{x, scope}, nil
	}
	var passed []uuid.UUID
	if len(scope.Where) > 0 {
		query, args := scope.entryIDs()
		rows, _ := x.DB.Pool.Query(ctx, query, args...) // CollectRows reports the error.
		if passed, err = pgx.CollectRows(rows, rowToID); err != nil {
			return nil, err
		}
	}
	return look(copies, scope, passed), nil
}

// rowToID scans from the binary format, where a uuid.UUID would go through text.
func rowToID(row pgx.CollectableRow) (id uuid.UUID, err error) {
	err = row.Scan((*[16]byte)(&id))
	return id, err
}
