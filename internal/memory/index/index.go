// Package index holds what search needs to know of entries: their terms, which
// are written with the entry, and their vectors, which a job adds later.
//
// It knows nothing of callers. Whoever writes holds the diary's lock and keeps
// private diaries out; whoever reads passes a [Scope] that the access rule made.
// The tables are described in their migrations.
//
// Terms, vectors and totals are filed by compartment: the restricted entries of a
// diary that have the same terms, or else, under the diary's id, all its others.
// A search that may not see a compartment never touches it.
//
// Each change gives its diary a new edition. A replica keeps copies of recently
// searched diaries in memory, and brings them to the present edition before every
// search. Either they or the tables stand behind a [Reader].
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
	// ExactLimit is the number of entries up to which a search of the tables
	// compares every vector. Above it, the approximate index is used.
	ExactLimit int
	// Cache may be nil, and every search then reads the tables.
	Cache *Cache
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
	byCompartment := map[uuid.NullUUID]*columns{}
	for _, e := range entries {
		var compartment uuid.NullUUID
		if e.CompartmentID != nil {
			compartment = uuid.NullUUID{UUID: *e.CompartmentID, Valid: true}
		}
		if byCompartment[compartment] == nil {
			byCompartment[compartment] = &columns{}
		}
		byCompartment[compartment].add(e)
	}
	for compartment, rows := range byCompartment {
		if err := x.insert(ctx, d.ID, compartment, rows); err != nil {
			return err
		}
	}
	return x.DB.Enqueue(ctx, EmbedJob, d.ID)
}

// counting ends a statement that adds to a compartment's totals.
const counting = `ON CONFLICT (compartment) DO UPDATE
	SET documents = corpora.documents + excluded.documents, terms = corpora.terms + excluded.terms`

func (x *Index) insert(ctx context.Context, diary uuid.UUID, compartment uuid.NullUUID, rows *columns) error {
	return x.DB.Exec(ctx, `
		WITH added AS (
			INSERT INTO documents (diary_id, compartment_id, edition, entry_id, length, digest, speaker, dated, created_at)
			SELECT $1::uuid, $2::uuid, (SELECT next_edition($1, false)), *
			FROM unnest($3::uuid[], $4::int[], $5::bytea[], $6::text[], $7::bool[], $8::timestamptz[])
			RETURNING length
		), posted AS (
			INSERT INTO postings (compartment, entry_id, length, term, frequency)
			SELECT coalesce($2, $1), * FROM unnest($9::uuid[], $10::int[], $11::text[], $12::int[])
		)
		INSERT INTO corpora (diary_id, compartment_id, documents, terms) SELECT $1, $2, count(*), sum(length) FROM added `+counting,
		diary, compartment, rows.ids, rows.lengths, rows.digests, rows.speakers, rows.dated, rows.times,
		rows.postingIDs, rows.postingLengths, rows.terms, rows.frequencies)
}

// Move files an entry under another compartment of its diary, or with nil among the
// unrestricted entries, and keeps its vectors.
func (x *Index) Move(ctx context.Context, e *ent.Entry, compartment *uuid.UUID) error {
	return x.DB.Exec(ctx, `
		WITH was AS (SELECT diary_id, compartment_id, length FROM documents WHERE entry_id = $1),
		document AS (UPDATE documents SET compartment_id = $2::uuid, edition = next_edition(diary_id, false) WHERE entry_id = $1),
		posted AS (UPDATE postings SET compartment = coalesce($2, $3::uuid) WHERE entry_id = $1),
		chunked AS (UPDATE chunks SET compartment = coalesce($2, $3::uuid) WHERE entry_id = $1),
		uncounted AS (
			UPDATE corpora SET documents = documents - 1, terms = terms - was.length
			FROM was WHERE compartment = coalesce(was.compartment_id, was.diary_id)
		)
		INSERT INTO corpora (diary_id, compartment_id, documents, terms) SELECT diary_id, $2, 1, length FROM was `+counting, e.ID, compartment, e.DiaryID)
}

// Remove forgets an entry, with its postings and vectors.
func (x *Index) Remove(ctx context.Context, entryID uuid.UUID) error {
	return x.DB.Exec(ctx, `
		WITH removed AS (DELETE FROM documents WHERE entry_id = $1 RETURNING diary_id, compartment_id, length),
		uncounted AS (
			UPDATE corpora SET documents = documents - 1, terms = terms - removed.length
			FROM removed WHERE compartment = coalesce(removed.compartment_id, removed.diary_id)
		)
		SELECT next_edition(diary_id, true) FROM removed`, entryID)
}

// Drop forgets a whole diary.
func (x *Index) Drop(ctx context.Context, diaryID uuid.UUID) error {
	return x.DB.Exec(ctx, `
		WITH removed AS (DELETE FROM documents WHERE diary_id = $1), uncounted AS (DELETE FROM corpora WHERE diary_id = $1)
		SELECT next_edition($1, true)`, diaryID)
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
