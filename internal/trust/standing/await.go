package standing

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/ent/recount"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// AwaitRecount returns once the scores reflect every change made before the
// call. It does not wait for later ones, so a busy network can't hold it up.
func (b *Board) AwaitRecount(ctx context.Context) error {
	const longestPause = 500 * time.Millisecond
	recounts := b.DB.Ent(ctx).Recount
	due, err := recounts.Query().Where(recount.DueAtLTE(b.DB.Now())).IDs(ctx)
	for pause := 20 * time.Millisecond; err == nil && len(due) > 0; pause = min(2*pause, longestPause) {
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return ctx.Err()
		}
		due, err = recounts.Query().Where(store.AnyOf(recount.FieldID, due)).IDs(ctx)
	}
	return err
}
