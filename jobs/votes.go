package jobs

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/community/governance"
)

// closeVotes closes the votes that are over, and comes back at the next deadline.
func (w *Worker) closeVotes(ctx context.Context, _ uuid.UUID) error {
	next, err := w.Assembly.CloseDue(ctx)
	if err != nil {
		return err
	}
	return w.runWhenDue(ctx, governance.CloseJob, next)
}
