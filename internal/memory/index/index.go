// Package index holds what search needs to know of entries: their terms, which
// are written with the entry, and their vectors, which a job adds later.
//
// It knows nothing of callers. Whoever writes holds the diary's lock and keeps
// private diaries out; whoever reads passes a [Scope] that the access rule made.
// The tables are described in their migration.
package index

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
)

// Index is the search index.
type Index struct {
	DB      *store.DB
	Metrics *telemetry.Metrics
	// ExactLimit is the number of entries up to which a search compares every
	// vector. Above it, the approximate index is used.
	ExactLimit int
}

// Add indexes entries of one diary, in the context's transaction, and asks for
// their embedding. It stores nothing about a private diary.
func (x *Index) Add(ctx context.Context, d *ent.Diary, entries []*ent.Entry) error {
	if len(entries) == 0 {
		return nil
	}
	if d.Visibility == diary.VisibilityPrivate {
		store.AfterCommit(ctx, func(context.Context) { x.Metrics.EmbeddingsSkipped.Add(float64(len(entries))) })
		return nil
	}
	var rows columns
	for _, e := range entries {
		rows.add(e)
	}
	err := x.DB.Exec(ctx, `
		WITH added AS (
			INSERT INTO documents (diary_id, entry_id, length, digest, speaker, dated, created_at)
			SELECT $1, * FROM unnest($2::uuid[], $3::int[], $4::bytea[], $5::text[], $6::bool[], $7::timestamptz[])
			RETURNING length
		), posted AS (
			INSERT INTO postings (diary_id, entry_id, length, term, frequency)
			SELECT $1, * FROM unnest($8::uuid[], $9::int[], $10::text[], $11::int[])
		)
		INSERT INTO corpora SELECT $1, count(*), sum(length) FROM added
		ON CONFLICT (diary_id) DO UPDATE
		SET documents = corpora.documents + excluded.documents, terms = corpora.terms + excluded.terms`,
		d.ID, rows.ids, rows.lengths, rows.digests, rows.speakers, rows.dated, rows.times,
		rows.postingIDs, rows.postingLengths, rows.terms, rows.frequencies)
	if err != nil {
		return err
	}
	return x.DB.Enqueue(ctx, EmbedJob, d.ID)
}

// Remove forgets an entry, with its postings and vectors.
func (x *Index) Remove(ctx context.Context, entryID uuid.UUID) error {
	return x.DB.Exec(ctx, `
		WITH removed AS (DELETE FROM documents WHERE entry_id = $1 RETURNING diary_id, length)
		UPDATE corpora SET documents = documents - 1, terms = terms - removed.length
		FROM removed WHERE corpora.diary_id = removed.diary_id`, entryID)
}

// Drop forgets a whole diary.
func (x *Index) Drop(ctx context.Context, diaryID uuid.UUID) error {
	return x.DB.Exec(ctx, `
		WITH removed AS (DELETE FROM documents WHERE diary_id = $1)
		DELETE FROM corpora WHERE diary_id = $1`, diaryID)
}

// columns holds rows of documents and postings the way unnest takes them.
type columns struct {
	ids      [][16]byte
	lengths  []int
	digests  [][]byte
	speakers []string
	dated    []bool
	times    []time.Time

	postingIDs     [][16]byte
	postingLengths []int
	terms          []string
	frequencies    []int
}

func (c *columns) add(e *ent.Entry) {
	frequencies, length := Analyse(e)
	c.ids, c.lengths, c.digests = append(c.ids, e.ID), append(c.lengths, length), append(c.digests, Digest(e.Content))
	c.speakers, c.dated, c.times = append(c.speakers, speaker(e.Content)), append(c.dated, e.Dated), append(c.times, e.CreatedAt)
	for term, frequency := range frequencies {
		c.postingIDs, c.postingLengths = append(c.postingIDs, e.ID), append(c.postingLengths, length)
		c.terms, c.frequencies = append(c.terms, term), append(c.frequencies, frequency)
	}
}
