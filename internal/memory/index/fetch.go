package index

import (
	"context"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// fetch fills the updates, which are all for one model, in one round trip.
func (x *Index) fetch(ctx context.Context, updates map[uuid.UUID]*update, most int64) error {
	var diaries, shrunk []uuid.UUID
	var since []int64
	var model string
	for id, u := range updates {
		diaries, since, model = append(diaries, id), append(since, u.since), u.model
		if u.removes() {
			shrunk = append(shrunk, id)
		}
	}
	// Cancelling is the only way not to be sent the rest of too much.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	batch := &pgx.Batch{} // Its statements share a transaction, which the settings last for.
	// The plan is made once, perhaps while the tables are empty, and must last as they grow.
	batch.Queue(`SELECT set_config('plan_cache_mode', 'force_generic_plan', true), set_config('enable_seqscan', 'off', true),
		set_config('enable_memoize', 'off', true), set_config('jit', 'off', true)`)
	batch.Queue(recordsSQL, diaries, since, model).Query(func(rows pgx.Rows) error {
		for rows.Next() {
			r, err := scanRecord(rows)
			if err != nil {
				return err
			}
			if most -= int64(r.size() + len(r.terms)); most < 0 {
				cancel()
				return errTooMuch
			}
			updates[r.Diary].changed = append(updates[r.Diary].changed, r)
		}
		return rows.Err()
	})
	batch.Queue(`SELECT diary_id, entry_id FROM documents WHERE diary_id = ANY($1)`, shrunk).Query(func(rows pgx.Rows) error {
		var diary, entry [16]byte
		_, err := pgx.ForEachRow(rows, []any{&diary, &entry}, func() error {
			updates[diary].remaining = append(updates[diary].remaining, entry)
			return nil
		})
		return err
	})
	return x.DB.Pool.SendBatch(ctx, batch).Close()
}
