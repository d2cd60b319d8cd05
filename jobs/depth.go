package jobs

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/redis/go-redis/v9"

	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
)

var queues = []string{defaultQueue, embedQueue, trustQueue, chainQueue}

// Depth counts the jobs in one queue.
type Depth struct {
	Name                               string
	Waiting, Running, Retrying, Failed int
}

// Health says how far the background work is behind.
type Health struct {
	Queues            []*Depth
	OutboxLagSeconds  float64
	PendingEmbeddings int
}

// Monitor reports on the background work of all replicas.
type Monitor struct {
	Redis *redis.Client
	Relay *Relay
	Index *index.Index
}

// Health measures it now.
func (m *Monitor) Health(ctx context.Context) (*Health, error) {
	lag, err := m.Relay.Lag(ctx)
	if err != nil {
		return nil, err
	}
	backlog, err := m.Index.TotalBacklog(ctx)
	if err != nil {
		return nil, err
	}
	health := &Health{OutboxLagSeconds: lag, PendingEmbeddings: int(backlog)}
	for _, queue := range queues {
		depth, err := measure(ctx, m.Redis, queue)
		if err != nil {
			return nil, fault.Unavailable("Redis", err)
		}
		health.Queues = append(health.Queues, depth)
	}
	return health, nil
}

// ReportDepth adds a gauge of the jobs that wait in each queue.
func ReportDepth(metrics *telemetry.Metrics, rdb *redis.Client) {
	for _, queue := range queues {
		metrics.Poll("queue_depth", "Jobs that wait to run or to be retried.", prometheus.Labels{"queue": queue},
			func(ctx context.Context) (float64, error) {
				depth, err := measure(ctx, rdb, queue)
				return float64(depth.Waiting + depth.Retrying), err
			})
	}
}

// measure reads asynq's keys itself. The Inspector would deny that a queue
// exists once Redis has been emptied, which is when an operator looks.
func measure(ctx context.Context, rdb *redis.Client, queue string) (*Depth, error) {
	prefix := "asynq:{" + queue + "}:"
	pipe := rdb.Pipeline()
	waiting, running := pipe.LLen(ctx, prefix+"pending"), pipe.LLen(ctx, prefix+"active")
	retrying, failed := pipe.ZCard(ctx, prefix+"retry"), pipe.ZCard(ctx, prefix+"archived")
	_, err := pipe.Exec(ctx)
	return &Depth{
		Name: queue, Waiting: int(waiting.Val()), Running: int(running.Val()), Retrying: int(retrying.Val()), Failed: int(failed.Val()),
	}, err
}
