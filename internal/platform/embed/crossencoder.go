package embed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"golang.org/x/sync/semaphore"

	"github.com/exuvia-dev/exuvia/internal/platform/embed/token"
)

// pairWindow bounds the tokens of a query and a passage together, and with them
// the work. The query gets a quarter at most.
const pairWindow = 256

// A scorer runs a cross-encoder's network on one pair of texts.
type scorer interface {
	score(tokens, segments []int32) (float32, error)
	close() error
}

// A crossEncoder reads a query and a passage together, and says how well they fit.
type crossEncoder struct {
	tokenizer *token.Tokenizer
	window    int
	// turn admits one search at a time, since each uses all of the model's threads.
	turn   *semaphore.Weighted
	scorer scorer
}

// loadCrossEncoder loads c.Model, which only ONNX Runtime can run.
func loadCrossEncoder(ctx context.Context, c Config) (*crossEncoder, error) {
	defer debug.FreeOSMemory()
	if err := startRuntime(ctx, c.Cache); err != nil {
		return nil, err
	}
	s, err := findSource(ctx, c)
	if err != nil {
		return nil, err
	}
	t, err := readTraits(s)
	if err != nil {
		return nil, err
	}
	x := &crossEncoder{window: min(t.window, pairWindow), turn: semaphore.NewWeighted(1)}
	if x.tokenizer, err = token.Load(s.path(tokenizerFile)); err != nil {
		return nil, err
	}
	if x.scorer, err = openScorer(ctx, c, s); err != nil {
		return nil, err
	}
	if _, err := x.scores(ctx, "a", []string{"a"}); err != nil {
		return nil, errors.Join(err, x.close())
	}
	return x, nil
}

// scores runs each passage alone. The network scales its 8-bit numbers to all that
// it is given at once, so in a batch one text would move the score of another.
func (x *crossEncoder) scores(ctx context.Context, query string, passages []string) ([]float64, error) {
	if err := x.turn.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer x.turn.Release(1)
	if x.scorer == nil {
		return nil, ErrNoReranker
	}
	opening, _ := x.tokenizer.Markers()
	first := x.input(query, x.window/4)
	scores := make([]float64, len(passages))
	for i, passage := range passages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		second := x.input(passage, x.window-len(first)+opening)[opening:]
		segments := append(make([]int32, len(first)), slices.Repeat([]int32{1}, len(second))...)
		score, err := x.scorer.score(slices.Concat(first, second), segments)
		if err != nil {
			return nil, fmt.Errorf("run the reranking model: %w", err)
		}
		if scores[i] = float64(score); math.IsNaN(scores[i]) || math.IsInf(scores[i], 0) {
			return nil, errors.New("the reranking model gave no number: its weights may be damaged")
		}
	}
	return scores, nil
}

func (x *crossEncoder) input(text string, window int) []int32 {
	return x.tokenizer.Input(head(text, window, x.tokenizer.Count), window)
}

// close waits for the search that is running, and frees the model.
func (x *crossEncoder) close() error {
	if err := x.turn.Acquire(context.Background(), 1); err != nil {
		return err
	}
	defer x.turn.Release(1)
	err := x.scorer.close()
	x.scorer = nil
	return err
}
