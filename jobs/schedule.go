package jobs

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/hibiken/asynq"
)

// schedule queues a job at start and then once in every interval.
//
// The task's id names its interval, so however many workers try, it is queued
// once and no leader is needed. A failed run is not retried: the next is soon.
func (w *Worker) schedule(ctx context.Context, kind string, interval time.Duration) {
	queue := asynq.NewClientFromRedisClient(w.Redis)
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for id := uuid.NewString(); ; {
		task := newTask(kind, uuid.Nil, asynq.TaskID(id), asynq.Retention(max(2*interval, time.Second)), asynq.MaxRetry(0))
		if _, err := queue.EnqueueContext(ctx, task); err != nil && !errors.Is(err, asynq.ErrTaskIDConflict) && ctx.Err() == nil {
			w.Logger.WarnContext(ctx, "a scheduled job was not queued", "kind", kind, "error", err)
		}
		select {
		case now := <-ticker.C:
			id = fmt.Sprintf("%s:%d", kind, now.Truncate(interval).UnixMilli())
		case <-ctx.Done():
			return
		}
	}
}

// runWhenDue queues a job for a time on the database's clock, unless that is zero.
func (w *Worker) runWhenDue(ctx context.Context, kind string, due time.Time) error {
	// The sweep calls again before anything later than this is due.
	wait := due.Sub(w.DB.Now())
	if due.IsZero() || wait > 2*w.SweepInterval {
		return nil
	}
	// asynq keeps whole seconds, and must not round the wait down.
	return w.runOnce(ctx, kind, due, asynq.ProcessIn(wait+time.Second))
}

// runOnce queues a job, unless one of its kind is queued for the same time.
func (w *Worker) runOnce(ctx context.Context, kind string, due time.Time, delay asynq.Option) error {
	task := newTask(kind, uuid.Nil, delay, asynq.TaskID(fmt.Sprintf("%s:%d", kind, due.UnixMicro())))
	if _, err := asynq.NewClientFromRedisClient(w.Redis).EnqueueContext(ctx, task); !errors.Is(err, asynq.ErrTaskIDConflict) {
		return err
	}
	return nil
}
