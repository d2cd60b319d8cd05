// Package jobs runs the work that follows a transaction.
//
// A transaction leaves a row in the outbox, the [Relay] hands it to asynq, and a
// [Worker] runs it. A job names only its subject and works from that subject's
// present state, so running it twice does no harm. Schedules look in PostgreSQL
// for unfinished work, so losing a job, or all of Redis, only delays it.
package jobs

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/google/uuid"
	"github.com/hibiken/asynq"

	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

// Embedding, scoring and the chain have queues of their own, so that none can
// hold up a revocation.
const (
	defaultQueue = "exuvia"
	embedQueue   = "exuvia-embed"
	trustQueue   = "exuvia-trust"
	chainQueue   = "exuvia-chain"
)

const (
	// A job that has failed this often is left to the schedules.
	mostRetries  = 100
	longestRetry = 5 * time.Second
)

type handler func(ctx context.Context, subject uuid.UUID) error

func newTask(kind string, subject uuid.UUID, options ...asynq.Option) *asynq.Task {
	queue := defaultQueue
	switch kind {
	case index.EmbedJob:
		queue = embedQueue
	case recount.Job:
		queue = trustQueue
	case anchor.SendJob, anchor.WatchJob:
		queue = chainQueue
	}
	return asynq.NewTask(kind, subject[:], append([]asynq.Option{asynq.Queue(queue), asynq.MaxRetry(mostRetries)}, options...)...)
}

// asynqLogger keeps asynq's chatter, which an outage of Redis makes constant,
// at the debug level. The outage itself is reported once a second elsewhere.
type asynqLogger struct{ logger *slog.Logger }

func (l asynqLogger) Debug(args ...any) { l.logger.Debug("asynq", "detail", fmt.Sprint(args...)) }
func (l asynqLogger) Info(args ...any)  { l.Debug(args...) }
func (l asynqLogger) Warn(args ...any)  { l.Debug(args...) }
func (l asynqLogger) Error(args ...any) { l.Debug(args...) }
func (l asynqLogger) Fatal(args ...any) { l.logger.Error("asynq", "detail", fmt.Sprint(args...)) }
