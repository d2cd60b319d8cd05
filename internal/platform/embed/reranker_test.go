package embed

import (
	"errors"
	"log/slog"
	"math"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// The example and its two scores at full precision are from the model's card.
func TestRerankerAgreesWithItsCardAndScoresEachTextAlone(t *testing.T) {
	needRuntime(t)
	const question = "How many people live in Berlin?"
	passages := []string{
		"Berlin had a population of 3,520,031 registered inhabitants in an area of 891.82 square kilometers.",
		"Berlin is well known for its museums.",
	}
	r := NewReranker(Config{Cache: localtest.Cache()}, slog.Default())
	<-r.demand().done
	crowded, err := r.Scores(t.Context(), question, append(passages, "", "\x00\xff [SEP]", filler(2000)))
	check(t, err)
	for i, want := range []float64{8.607, -4.320} {
		alone, err := r.Scores(t.Context(), question, passages[i:i+1])
		check(t, err)
		if alone[0] != crowded[i] || math.Abs(alone[0]-want) > 0.3 {
			t.Errorf("passage %d scores %v alone and %v among others, want about %v", i, alone[0], crowded[i], want)
		}
	}
	_, err = r.Scores(t.Context(), filler(2000), passages[:1])
	check(t, err)
	check(t, r.Close())

	var log strings.Builder
	for name, r := range map[string]*Reranker{
		"closed":  r,
		"off":     NewReranker(Config{Reranker: NoReranker}, slog.Default()),
		"missing": NewReranker(Config{Reranker: "/no/such/folder", Cache: localtest.Cache()}, slog.New(slog.NewTextHandler(&log, nil))),
	} {
		for range 2 {
			if _, err := r.Scores(t.Context(), question, passages); !errors.Is(err, ErrNoReranker) {
				t.Errorf("a reranker that is %s returned %v", name, err)
			}
		}
		check(t, r.Close())
	}
	if strings.Count(log.String(), "there is no such folder") != 1 {
		t.Errorf("the log should give the cause once: %s", log.String())
	}
}
