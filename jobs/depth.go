package jobs

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/redis/go-redis/v9"

	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
)

// ReportDepth adds a gauge of the jobs that wait in each queue.
//
// It reads asynq's keys itself. The Inspector would deny that a queue exists
// once Redis has been emptied, which is when an operator looks.
func ReportDepth(metrics *telemetry.Metrics, rdb *redis.Client) {
	for _, queue := range []string{defaultQueue, embedQueue, trustQueue, chainQueue} {
		metrics.Poll("queue_depth", "Jobs that wait to run or to be retried.", prometheus.Labels{"queue": queue},
			func(ctx context.Context) (float64, error) {
				prefix := "asynq:{" + queue + "}:"
				pipe := rdb.Pipeline()
				pending, retrying := pipe.LLen(ctx, prefix+"pending"), pipe.ZCard(ctx, prefix+"retry")
				_, err := pipe.Exec(ctx)
				return float64(pending.Val() + retrying.Val()), err
			})
	}
}
