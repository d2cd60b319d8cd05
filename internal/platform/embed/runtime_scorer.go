//go:build cgo

package embed

import (
	"context"
	"fmt"
	"path/filepath"

	ort "github.com/yalue/onnxruntime_go"

	"github.com/exuvia-dev/exuvia/internal/platform/embed/bert"
)

// A runtimeScorer runs a compiled cross-encoder on ONNX Runtime.
type runtimeScorer struct{ session *ort.DynamicAdvancedSession }

func openScorer(ctx context.Context, c Config, s *source) (scorer, error) {
	name := "scorer-" + fingerprint(bert.Version, s.sums.digest())
	dir, err := c.Cache.Folder(ctx, name, "Compiling the reranking model to 8 bits", func(dir string) error {
		if err := bert.CompileScorer(s.dir, dir); err != nil {
			return fmt.Errorf("%w; a reranking model is a BERT cross-encoder with one output", err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	session, err := newSession(filepath.Join(dir, bert.GraphFile), c.Threads, bert.SegmentsInput, bert.ScoresOutput)
	if err != nil {
		return nil, fmt.Errorf("%w; delete %s to have it compiled again", err, dir)
	}
	return runtimeScorer{session}, nil
}

func (r runtimeScorer) score(tokens, segments []int32) (float32, error) {
	score := make([]float32, 1)
	err := runSession(r.session, ort.NewShape(1, int64(len(tokens))), tokens, segments, ort.NewShape(1, 1), score)
	return score[0], err
}

func (r runtimeScorer) close() error { return r.session.Destroy() }
