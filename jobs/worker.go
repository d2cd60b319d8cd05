package jobs

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"

	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/directory"
	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

const (
	concurrency = 4
	// While one batch is in the model, the other's vectors are being stored.
	embedConcurrency = 2
	idlePoll         = 100 * time.Millisecond
	drainTimeout     = 10 * time.Second
)

// Worker runs jobs and schedules. Any number of workers may share the queues.
type Worker struct {
	DB      *store.DB
	Redis   *redis.Client
	Logger  *slog.Logger
	Metrics *telemetry.Metrics
	Tracer  trace.Tracer

	Registry  *agent.Registry
	Authority *auth.Authority
	Directory *directory.Directory
	Mirror    *access.Mirror
	Index     *index.Index
	Embedder  *index.Embedder
	Lifecycle *lifecycle.Keeper
	Anchors   *anchor.Ledger
	Spaces    *spaces.Host
	Assembly  *governance.Assembly

	SweepInterval, SyncInterval time.Duration
}

// Run works until ctx ends, and then lets the jobs in hand finish.
func (w *Worker) Run(ctx context.Context) {
	var tasks sync.WaitGroup
	defer tasks.Wait()
	tasks.Go(func() { w.schedule(ctx, sweepJob, w.SweepInterval) })
	tasks.Go(func() { w.schedule(ctx, reconcileJob, w.SyncInterval) })
	tasks.Go(func() {
		w.serve(ctx, defaultQueue, concurrency, map[string]handler{
			access.SyncDiaryJob: w.syncTuples(keto.DiaryNamespace),
			access.SyncSpaceJob: w.syncTuples(keto.SpaceNamespace),
			spaces.ExpireJob:    w.expireMessages,
			directory.SyncJob:   w.syncIdentity,
			directory.ClearJob:  w.Directory.Clear,
			anchor.GatherJob:    w.gather,
			governance.CloseJob: w.closeVotes,
			sweepJob:            w.sweep,
			reconcileJob:        w.reconcile,
		})
	})
	tasks.Go(func() { w.serve(ctx, trustQueue, 1, map[string]handler{recount.Job: w.recount}) })
	tasks.Go(func() {
		w.serve(ctx, chainQueue, 1, map[string]handler{anchor.SendJob: w.sendBatches, anchor.WatchJob: w.watchAnchors})
	})
	// Until it has a model, a worker leaves embedding to the others.
	select {
	case <-w.Embedder.Loaded():
		w.serve(ctx, embedQueue, embedConcurrency, map[string]handler{index.EmbedJob: w.Embedder.EmbedNext})
	case <-ctx.Done():
	}
}

func (w *Worker) serve(ctx context.Context, queue string, concurrency int, handlers map[string]handler) {
	server := asynq.NewServerFromRedisClient(w.Redis, asynq.Config{
		Queues:                   map[string]int{queue: 1},
		Concurrency:              concurrency,
		TaskCheckInterval:        idlePoll,
		DelayedTaskCheckInterval: time.Second,
		ShutdownTimeout:          drainTimeout,
		Logger:                   asynqLogger{w.Logger},
		RetryDelayFunc: func(failures int, _ error, _ *asynq.Task) time.Duration {
			return min(time.Duration(failures+1)*time.Second, longestRetry)
		},
	})
	mux := asynq.NewServeMux()
	for kind, handle := range handlers {
		mux.HandleFunc(kind, func(ctx context.Context, task *asynq.Task) error { return w.observe(ctx, task, handle) })
	}
	if err := server.Start(mux); err != nil {
		w.Logger.ErrorContext(ctx, "a worker did not start", "queue", queue, "error", err)
		return
	}
	<-ctx.Done()
	server.Shutdown()
}

func (w *Worker) observe(ctx context.Context, task *asynq.Task, handle handler) error {
	subject, err := uuid.FromBytes(task.Payload())
	if err != nil {
		return errors.Join(err, asynq.SkipRetry)
	}
	ctx, span := w.Tracer.Start(ctx, "job "+task.Type(), trace.WithSpanKind(trace.SpanKindConsumer))
	defer span.End()
	outcome := "done"
	if err = handle(ctx, subject); err != nil {
		outcome = "failed"
		span.SetStatus(codes.Error, outcome)
		w.Logger.WarnContext(ctx, "a job failed and will run again", "kind", task.Type(), "subject", subject, "error", err)
	}
	w.Metrics.Jobs.WithLabelValues(task.Type(), outcome).Inc()
	return err
}
