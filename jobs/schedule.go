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
