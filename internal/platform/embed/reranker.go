package embed

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"
)

const (
	// DefaultReranker is the cross-encoder that an empty [Config.Reranker] stands for.
	DefaultReranker = "cross-encoder/ms-marco-MiniLM-L6-v2"
	// NoReranker as [Config.Reranker] turns reranking off.
	NoReranker = "off"
)

const (
	// loadWait is enough to load from the cache, and on a fast line to download too.
	loadWait = 15 * time.Second
	// retryPause keeps searches from hammering a hub that fails.
	retryPause = time.Minute
)

// ErrNoReranker means that the model is turned off, is still on its way, or
// failed to load. The caller should do without it.
var ErrNoReranker = errors.New("the reranking model is not loaded")

// A Reranker scores passages with a cross-encoder. It fetches and loads the model
// when it is first asked, since many servers never are. It is safe for concurrent use.
type Reranker struct {
	config Config
	logger *slog.Logger

	// lifetime bounds a load, which outlasts the search that started it.
	lifetime context.Context
	end      context.CancelFunc

	mu     sync.Mutex
	latest *attempt
}

// An attempt to load has its outcome once done is closed.
type attempt struct {
	began time.Time
	done  chan struct{}
	model *crossEncoder
}

// NewReranker returns a reranker that has loaded nothing yet.
func NewReranker(c Config, logger *slog.Logger) *Reranker {
	r := &Reranker{config: c.forReranker(), logger: logger}
	r.lifetime, r.end = context.WithCancel(context.Background())
	return r
}

// Scores returns the model's logit for each passage as an answer to the query.
// Each depends on those two texts alone, of which it reads about 250 tokens.
func (r *Reranker) Scores(ctx context.Context, query string, passages []string) ([]float64, error) {
	a := r.demand()
	if a == nil {
		return nil, ErrNoReranker
	}
	select {
	case <-a.done:
	case <-time.After(time.Until(a.began.Add(loadWait))):
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if !a.ended() || a.model == nil {
		return nil, ErrNoReranker
	}
	return a.model.scores(ctx, query, passages)
}

// demand starts an attempt if one is due, and returns the latest.
func (r *Reranker) demand() *attempt {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.config.Model == NoReranker || r.lifetime.Err() != nil {
		return nil
	}
	if a := r.latest; a == nil || a.ended() && a.model == nil && time.Since(a.began) > retryPause {
		r.latest = &attempt{began: time.Now(), done: make(chan struct{})}
		go r.load(r.latest)
	}
	return r.latest
}

func (r *Reranker) load(a *attempt) {
	defer close(a.done)
	var err error
	if a.model, err = loadCrossEncoder(r.lifetime, r.config); err != nil && r.lifetime.Err() == nil {
		r.logger.ErrorContext(r.lifetime, "the reranking model did not load, so searches keep their usual order; check --rerank-model",
			"model", r.config.Model, "error", err)
	}
}

func (a *attempt) ended() bool {
	select {
	case <-a.done:
		return true
	default:
		return false
	}
}

// Close stops a load, waits for the search that is being scored, and frees the model.
func (r *Reranker) Close() error {
	r.end()
	r.mu.Lock()
	a := r.latest
	r.latest = nil
	r.mu.Unlock()
	if a == nil {
		return nil
	}
	if <-a.done; a.model == nil {
		return nil
	}
	return a.model.close()
}
