package index

import (
	"context"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"
	"github.com/pgvector/pgvector-go"

	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/setting"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// EmbedJob embeds one batch of a diary's backlog. It then queues itself again,
// so that one large import takes turns with everyone else's notes.
const EmbedJob = "entries.embed"

// A batch is a few seconds of work at most, unless one entry alone is more.
const (
	batchEntries = 128
	batchBytes   = 64 << 10
)

// Backlog counts, for each diary, the entries that the rule admits and that wait
// for their embedding.
func (x *Index) Backlog(ctx context.Context, diaries []uuid.UUID, rule func(*sql.Selector)) (map[uuid.UUID]int, error) {
	waiting := sql.Dialect(dialect.Postgres).Select("diary_id", sql.Count("*")).From(sql.Table("documents")).Where(sql.IsFalse("embedded"))
	store.AnyOf("diary_id", diaries)(waiting)
	rule(waiting)
	query, args := waiting.GroupBy("diary_id").Query()
	counts := map[uuid.UUID]int{}
	var id uuid.UUID
	var n int
	err := x.DB.Each(ctx, query, args, []any{&id, &n}, func() { counts[id] = n })
	return counts, err
}

// TotalBacklog counts all entries that wait for their embedding.
func (x *Index) TotalBacklog(ctx context.Context) (n float64, err error) {
	err = x.DB.Each(ctx, `SELECT count(*) FROM documents WHERE NOT embedded`, nil, []any{&n}, func() {})
	return n, err
}

// ResumeEmbedding queues a job for every diary with a backlog, in case its job
// was lost with Redis or with a worker.
func (x *Index) ResumeEmbedding(ctx context.Context) error {
	var diaries []uuid.UUID
	var id uuid.UUID
	err := x.DB.Each(ctx, `SELECT DISTINCT diary_id FROM documents WHERE NOT embedded`, nil, []any{&id}, func() { diaries = append(diaries, id) })
	if err != nil {
		return err
	}
	for _, id := range diaries {
		if err := x.DB.Enqueue(ctx, EmbedJob, id); err != nil {
			return err
		}
	}
	return nil
}

type pending struct {
	ids, revisions []uuid.UUID
	texts          []embed.Document
}

// EmbedNext is the work of an [EmbedJob]. The model must be loaded.
func (e *Embedder) EmbedNext(ctx context.Context, diaryID uuid.UUID) error {
	x, model := e.index, e.Model()
	return x.DB.Tx(ctx, func(ctx context.Context) error {
		batch, err := x.claim(ctx, diaryID)
		if err != nil || len(batch.ids) == 0 {
			return err
		}
		var chunks [][]embed.Chunk
		err = x.DB.Unhurried(ctx, func() (err error) {
			chunks, err = model.Documents(ctx, batch.texts)
			return err
		})
		if err != nil {
			return err
		}
		if err := x.holdForVectors(ctx, diaryID, model); err != nil {
			return err
		}
		if err := x.storeVectors(ctx, diaryID, batch, chunks); err != nil {
			return err
		}
		store.AfterCommit(ctx, func(context.Context) { x.Metrics.Embeddings.Add(float64(len(batch.ids))) })
		return x.DB.Enqueue(ctx, EmbedJob, diaryID)
	})
}

// claim takes entries that no other worker has. Its locks are advisory: row
// locks would make an edit wait for the model, and a lease would outlast a crash.
func (x *Index) claim(ctx context.Context, diaryID uuid.UUID) (batch pending, err error) {
	var claimed []uuid.UUID
	var id, revision uuid.UUID
	err = x.DB.Each(ctx, `
		SELECT entry_id FROM (SELECT entry_id FROM documents WHERE diary_id = $1 AND NOT embedded ORDER BY entry_id OFFSET 0) AS backlog
		WHERE pg_try_advisory_xact_lock(uuid_hash_extended(entry_id, 0)) LIMIT $2`,
		[]any{diaryID, batchEntries}, []any{&id}, func() { claimed = append(claimed, id) })
	if err != nil || len(claimed) == 0 {
		return batch, err
	}
	var text embed.Document
	err = x.DB.Each(ctx, `
		SELECT id, revision, coalesce(title, ''), content FROM (
			SELECT e.id, d.revision, e.title, e.content, sum(octet_length(e.content)) OVER (ORDER BY e.id) - octet_length(e.content) AS before
			FROM documents d JOIN entries e ON e.id = d.entry_id WHERE d.entry_id = ANY($1) AND NOT d.embedded
		) AS claimed WHERE before < $2`,
		[]any{claimed, batchBytes}, []any{&id, &revision, &text.Title, &text.Content}, func() {
			batch.ids, batch.revisions, batch.texts = append(batch.ids, id), append(batch.revisions, revision), append(batch.texts, text)
		})
	return batch, err
}

// holdForVectors keeps the diary and the choice of model still until the commit.
func (x *Index) holdForVectors(ctx context.Context, diaryID uuid.UUID, model *embed.Model) error {
	if _, err := x.DB.Ent(ctx).Diary.Query().Where(diary.ID(diaryID), store.Locked).IDs(ctx); err != nil {
		return err
	}
	adopted, err := x.DB.Ent(ctx).Setting.Query().Where(setting.ID(modelSetting)).ForShare().Only(ctx)
	if err == nil && adopted.Value != model.ID() {
		return errSuperseded
	}
	return err
}

// storeVectors drops the vectors of any entry that was edited, deleted or made
// private while the model ran.
func (x *Index) storeVectors(ctx context.Context, diaryID uuid.UUID, batch pending, chunks [][]embed.Chunk) error {
	var ids []uuid.UUID
	var starts, ends []int
	var vectors []string
	for i, ofEntry := range chunks {
		for _, chunk := range ofEntry {
			ids, starts, ends = append(ids, batch.ids[i]), append(starts, chunk.Start), append(ends, chunk.End)
			vectors = append(vectors, pgvector.NewHalfVector(chunk.Vector).String())
		}
	}
	return x.DB.Exec(ctx, `
		WITH current AS (
			UPDATE documents SET embedded = true, edition = (SELECT next_edition($7, false))
			WHERE entry_id = ANY($1) AND revision = ANY($2) AND NOT embedded
			RETURNING entry_id, coalesce(compartment_id, diary_id) AS compartment
		)
		INSERT INTO chunks (compartment, entry_id, start_byte, end_byte, embedding)
		SELECT compartment, entry_id, start_byte, end_byte, embedding::halfvec
		FROM unnest($3::uuid[], $4::int[], $5::int[], $6::text[]) AS chunk(entry_id, start_byte, end_byte, embedding)
		JOIN current USING (entry_id) ON CONFLICT DO NOTHING`,
		batch.ids, batch.revisions, ids, starts, ends, vectors, diaryID)
}
