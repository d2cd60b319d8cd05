package index

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

const (
	// promptBytes is as much as a search fetches itself, in some tens of milliseconds.
	// More is fetched in the background, while searches read the tables.
	promptBytes = 4 << 20
	// longestFetch bounds a fetch in the background.
	longestFetch = 5 * time.Minute
)

var errTooMuch = errors.New("the diaries are larger than expected")

// An edition is the present state of a diary's index.
type edition struct {
	copyKey
	number, removal int64
	// bytes is a guess at the size of its copy.
	bytes int64
}

// An update takes a copy from one edition to another.
type update struct {
	edition
	to      *diaryCopy
	since   int64
	changed []*record
	// remaining lists all the diary's documents, if the update removes any.
	remaining []uuid.UUID
}

func (u *update) removes() bool { return u.removal > max(u.since, 0) }

// currentCopies returns copies that have reached the editions, or else nil.
func (x *Index) currentCopies(ctx context.Context, editions []edition) ([]*diaryCopy, error) {
	if x.Cache == nil {
		return nil, nil
	}
	copies := x.Cache.reserve(editions)
	updates, expected := plan(copies, editions)
	if len(updates) == 0 {
		return copies, nil
	}
	if expected <= promptBytes {
		if err := x.refresh(ctx, updates, 2*promptBytes); !errors.Is(err, errTooMuch) {
			return copies, err
		}
	}
	x.refreshLater(ctx, copies, editions)
	return nil, nil
}

// editionsSQL selects the editions of those diaries in $1 that have documents. The subquery
// hides the array's length, for which PostgreSQL would make a new plan each time.
const editionsSQL = `
	SELECT id, (` + modelSQL + `), coalesce(e.number, 0), coalesce(e.removal, 0), c.documents, c.terms
	FROM unnest((SELECT $1::uuid[])) AS id
	LEFT JOIN LATERAL (SELECT number, removal FROM editions WHERE diary_id = id OFFSET 0) AS e ON true
	JOIN LATERAL (SELECT sum(documents)::bigint AS documents, sum(terms)::bigint AS terms FROM corpora WHERE diary_id = id) AS c ON c.documents > 0`

func rowToEdition(row pgx.CollectableRow) (e edition, err error) {
	const usualVector = 768
	var documents, terms int64
	err = row.Scan((*[16]byte)(&e.diary), &e.model, &e.number, &e.removal, &documents, &terms)
	e.bytes = copyBytes + documents*(documentBytes+chunkBytes+usualVector) + terms*postingBytes
	return e, err
}

// plan returns an update for each copy that is behind, and a guess at their size.
func plan(copies []*diaryCopy, editions []edition) (updates map[uuid.UUID]*update, bytes int64) {
	updates = map[uuid.UUID]*update{}
	for i, c := range copies {
		if since := c.edition.Load(); since < editions[i].number {
			updates[c.diary] = &update{edition: editions[i], to: c, since: since}
			bytes += max(0, editions[i].bytes-c.guess.Load())
		}
	}
	return updates, bytes
}

// refreshLater does nothing while another runs, as the next search will ask again.
func (x *Index) refreshLater(ctx context.Context, copies []*diaryCopy, editions []edition) {
	if !x.Cache.fetching.TryLock() {
		return
	}
	go func() {
		defer x.Cache.fetching.Unlock()
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), longestFetch)
		defer cancel()
		updates, _ := plan(copies, editions)
		// Any other failure is the database's, and searches report those.
		if err := x.refresh(ctx, updates, x.Cache.limit); errors.Is(err, errTooMuch) || ctx.Err() != nil {
			x.Cache.refuse(updates)
		}
	}()
}

// refresh fetches and applies the updates, unless they come to more than most bytes.
func (x *Index) refresh(ctx context.Context, updates map[uuid.UUID]*update, most int64) error {
	if err := x.fetch(ctx, updates, most); err != nil {
		return err
	}
	for _, u := range updates {
		u.to.apply(u)
	}
	x.Cache.settle(updates)
	return nil
}
