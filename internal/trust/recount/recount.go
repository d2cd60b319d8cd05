// Package recount keeps track of when the scores need computing again.
//
// Whatever changes the network leaves a row, due now. Whatever will change it
// by expiring leaves another, due then. The scoring job takes all the rows that
// are due in one run, which debounces a burst of changes, and it deletes them
// only when it has finished, so a crash loses nothing.
package recount

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/recount"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Job runs the recounts that are due.
const Job = "trust.recount"

// Request asks, in the context's transaction, for a recount now and for one at
// each of the later times.
func Request(ctx context.Context, db *store.DB, later ...time.Time) error {
	// The zero time is due on every replica, whatever its clock says.
	times := append([]time.Time{{}}, later...)
	err := db.Ent(ctx).Recount.MapCreateBulk(times, func(c *ent.RecountCreate, i int) { c.SetDueAt(times[i]) }).Exec(ctx)
	if err != nil {
		return err
	}
	return db.Enqueue(ctx, Job, uuid.Nil)
}

// Serve runs work once if any recount is due, while no other replica does. It
// returns when the next one is due, or the zero time if none is in sight.
func Serve(ctx context.Context, db *store.DB, work func(context.Context) error) (next time.Time, err error) {
	err = db.Exclusively(ctx, Job, func() error {
		due, err := db.Ent(ctx).Recount.Query().Where(recount.DueAtLTE(db.Now())).IDs(ctx)
		if err != nil || len(due) == 0 {
			return err
		}
		if err := work(ctx); err != nil {
			return err
		}
		_, err = db.Ent(ctx).Recount.Delete().Where(store.AnyOf(recount.FieldID, due)).Exec(ctx)
		return err
	})
	if err != nil {
		return next, err
	}
	soonest, err := db.Ent(ctx).Recount.Query().Order(recount.ByDueAt()).First(ctx)
	if err != nil {
		return next, ent.MaskNotFound(err)
	}
	return soonest.DueAt, nil
}
