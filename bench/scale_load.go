package main

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
)

const (
	entryWords = 16
	loadBatch  = 20_000
)

// unindexSQL drops the indexes that are faster to build afterwards, and notes how to
// make them again. As a replica, the session checks no foreign keys.
const unindexSQL = `
	SET session_replication_role = replica;
	SET maintenance_work_mem = '1GB';
	CREATE TEMPORARY TABLE dropped AS
		SELECT indexrelid::regclass::text AS name, pg_get_indexdef(indexrelid) AS making, 'DROP INDEX ' || indexrelid::regclass AS dropping
		FROM pg_index WHERE NOT indisprimary AND indrelid = ANY('{entries,documents,postings,chunks}'::regclass[])
		UNION ALL
		SELECT conname, format('ALTER TABLE postings ADD CONSTRAINT %I %s', conname, pg_get_constraintdef(oid)), 'ALTER TABLE postings DROP CONSTRAINT ' || conname
		FROM pg_constraint WHERE conrelid = 'postings'::regclass AND contype = 'p';
	DO $$ BEGIN EXECUTE (SELECT string_agg(dropping, ';') FROM dropped); END $$`

const reindexSQL = `
	DO $$ BEGIN EXECUTE (SELECT string_agg(making, ';') FROM dropped); END $$;
	INSERT INTO corpora (diary_id, documents, terms) SELECT diary_id, count(*), sum(length) FROM documents GROUP BY diary_id`

// populate writes straight to the tables. The agents take turns, so that a diary's
// rows lie scattered among the others', as they would on a server in use.
func (s *server) populate(ctx context.Context, p population, residents []resident, model *embed.Model) error {
	b := newBabbler(0)
	vectors, err := newTopics(ctx, model, b)
	if err != nil {
		return err
	}
	conn, err := pgx.Connect(ctx, s.databaseURL())
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, unindexSQL); err != nil {
		return err
	}
	var rows tableRows
	for turn := range slices.Max(p.sizes) {
		written := time.Date(2025, 1, 1, 0, 3*turn, 0, 0, time.UTC) // That is close enough to make neighbours.
		for i, author := range residents {
			if turn < p.sizes[i] {
				rows.add(author, &ent.Entry{ID: uuid.Must(uuid.NewV7()), Content: b.text(entryWords), CreatedAt: written}, vectors.next())
			}
		}
		if len(rows.entries) >= loadBatch || turn == slices.Max(p.sizes)-1 {
			if err := rows.flush(ctx, conn); err != nil {
				return err
			}
		}
	}
	if _, err := conn.Exec(ctx, `DELETE FROM dropped WHERE name = 'chunks_nearest' AND NOT $1`, p.graph); err != nil {
		return err
	}
	if _, err := conn.Exec(ctx, reindexSQL); err != nil {
		return err
	}
	_, err = conn.Exec(ctx, `VACUUM (ANALYZE, FREEZE)`)
	return err
}

// tableRows is what the server would have written for some entries.
type tableRows struct{ entries, documents, postings, chunks [][]any }

func (t *tableRows) add(author resident, e *ent.Entry, halfvec []byte) {
	// Plain arrays are sent in the binary format; a uuid.UUID would go through text.
	var id, diary, agent any = [16]byte(e.ID), [16]byte(author.Diary), [16]byte(author.Agent)
	frequencies, length := index.Analyse(e)
	t.entries = append(t.entries, []any{id, diary, agent, e.Content, "[]", true, e.CreatedAt, e.CreatedAt})
	t.documents = append(t.documents, []any{id, diary, length, index.Digest(e.Content), "", true, e.CreatedAt, true})
	t.chunks = append(t.chunks, []any{id, diary, 0, len(e.Content), halfvec})
	for term, frequency := range frequencies {
		t.postings = append(t.postings, []any{id, diary, term, frequency, length})
	}
}

func (t *tableRows) flush(ctx context.Context, conn *pgx.Conn) (err error) {
	into := func(table string, rows [][]any, columns ...string) {
		if err == nil {
			_, err = conn.CopyFrom(ctx, pgx.Identifier{table}, columns, pgx.CopyFromRows(rows))
		}
	}
	into("entries", t.entries, "id", "diary_id", "author_id", "content", "tags", "dated", "created_at", "updated_at")
	into("documents", t.documents, "entry_id", "diary_id", "length", "digest", "speaker", "dated", "created_at", "embedded")
	into("chunks", t.chunks, "entry_id", "compartment", "start_byte", "end_byte", "embedding")
	into("postings", t.postings, "entry_id", "compartment", "term", "frequency", "length")
	*t = tableRows{}
	return err
}
