package index

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/exuvia-dev/exuvia/ent/setting"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
)

// modelSetting names the row that says which model made the stored vectors.
const modelSetting = "embedding_model"

const modelSQL = `SELECT value FROM settings WHERE settings.id = '` + modelSetting + `'`

const longestRetry = 15 * time.Second

// errSuperseded means that a replica with another model has started since.
var errSuperseded = errors.New("another replica has adopted a different embedding model; restart this one with the same model")

// Embedder is the embedding model, which may be absent for a while. The server
// works without it, by keyword, and catches up when it arrives.
type Embedder struct {
	index  *Index
	config embed.Config
	logger *slog.Logger

	model  atomic.Pointer[embed.Model]
	tried  chan struct{}
	loaded chan struct{}
}

// NewEmbedder returns an embedder that has no model until [Embedder.Load] runs.
func NewEmbedder(index *Index, config embed.Config, logger *slog.Logger) *Embedder {
	return &Embedder{index: index, config: config, logger: logger, tried: make(chan struct{}), loaded: make(chan struct{})}
}

// Model returns the model, or nil while there is none.
func (e *Embedder) Model() *embed.Model { return e.model.Load() }

// Tried is closed when the first attempt to load has ended, one way or the other.
func (e *Embedder) Tried() <-chan struct{} { return e.tried }

// Loaded is closed when there is a model.
func (e *Embedder) Loaded() <-chan struct{} { return e.loaded }

// Load keeps trying to load the model until it works or ctx ends.
func (e *Embedder) Load(ctx context.Context) {
	err := e.load(ctx)
	close(e.tried)
	for wait := time.Second; err != nil && ctx.Err() == nil; wait = min(2*wait, longestRetry) {
		e.logger.ErrorContext(ctx, "the embedding model did not load, so search goes by keyword until it does", "error", err, "retry_in", wait)
		select {
		case <-time.After(wait):
			err = e.load(ctx)
		case <-ctx.Done():
		}
	}
}

func (e *Embedder) load(ctx context.Context) error {
	model, err := embed.Load(ctx, e.config)
	if err != nil {
		return err
	}
	err = e.index.DB.Tx(ctx, func(ctx context.Context) error {
		if err := e.adopt(ctx, model); err != nil {
			return err
		}
		return e.index.ResumeEmbedding(ctx)
	})
	if err != nil {
		return errors.Join(err, model.Close())
	}
	e.model.Store(model)
	e.index.Metrics.ModelReady.Set(1)
	close(e.loaded)
	return nil
}

// adopt makes the model the one that all stored vectors come from. If they came
// from another, they all go in this one transaction, so the two never mix.
func (e *Embedder) adopt(ctx context.Context, model *embed.Model) error {
	db := e.index.DB
	changed, err := db.Ent(ctx).Setting.Update().
		Where(setting.ID(modelSetting), setting.ValueNEQ(model.ID())).SetValue(model.ID()).Save(ctx)
	if err != nil || changed == 0 {
		return err
	}
	e.logger.InfoContext(ctx, "adopted an embedding model, which will embed every indexed entry", "model", model.ID())
	return db.Exec(ctx, fmt.Sprintf(`
		UPDATE documents SET embedded = false WHERE embedded;
		TRUNCATE chunks;
		DROP INDEX IF EXISTS chunks_nearest;
		CREATE INDEX chunks_nearest ON chunks USING hnsw ((embedding::halfvec(%d)) halfvec_ip_ops)`, model.Dim()))
}

// Ready returns nil if search by meaning works on this replica.
func (e *Embedder) Ready(ctx context.Context) error {
	model := e.Model()
	if model == nil {
		return errors.New("the embedding model is not loaded")
	}
	adopted, err := e.index.DB.Ent(ctx).Setting.Get(ctx, modelSetting)
	if err != nil {
		return err
	}
	if adopted.Value != model.ID() {
		return errSuperseded
	}
	return nil
}

// Close frees the model. Nothing may be using it.
func (e *Embedder) Close() error {
	if model := e.Model(); model != nil {
		return model.Close()
	}
	return nil
}
