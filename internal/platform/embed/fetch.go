package embed

import (
	"cmp"
	"context"
	"fmt"
)

// Fetch puts all that the model and the reranker need into the cache, and proves it by loading them.
func Fetch(ctx context.Context, c Config) error {
	model, err := Load(ctx, c)
	if err != nil {
		return err
	}
	if err := model.Close(); err != nil || c.Reranker == NoReranker {
		return err
	}
	c = c.forReranker()
	reranker, err := loadCrossEncoder(ctx, c)
	if err != nil {
		return fmt.Errorf("load the reranking model %s: %w", c.Model, err)
	}
	return reranker.close()
}

func (c Config) forReranker() Config {
	c.Backend, c.Model = defaultBackend, cmp.Or(c.Reranker, DefaultReranker)
	return c.withDefaults()
}
