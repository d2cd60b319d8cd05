package search

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	// reranked is how many of the best entries the cross-encoder reads, whichever
	// page is asked for.
	reranked = 30
	// rerankWeight is the most that it adds, as a share of the best score.
	rerankWeight = 1
	// logitScale softens the sigmoid that turns a logit, about -12 to 12, into 0..1.
	logitScale = 2
	// passageBytes is about as much as the cross-encoder reads of an entry.
	passageBytes = 1000
)

// rerank adds the cross-encoder's verdict to the scores of the best entries. It
// takes nothing away, so they all stay ahead of the rest.
func (s *search) rerank(ctx context.Context, ranking []candidate) error {
	best := ranking[:min(reranked, len(ranking))]
	if len(best) == 0 {
		return nil
	}
	passages, err := s.passages(ctx, best)
	if err != nil {
		return err
	}
	logits, err := s.Reranker.Scores(ctx, s.query.Text, passages)
	if errors.Is(err, embed.ErrNoReranker) {
		s.forgoReranking()
		return nil
	} else if err != nil {
		return err
	}
	most := rerankWeight * math.Abs(best[0].score)
	for i, logit := range logits {
		best[i].logit = logit
		best[i].add(fromReranker, most/(1+math.Exp(-logit/logitScale)))
	}
	sortBestFirst(best)
	return nil
}

func (s *search) forgoReranking() {
	s.Rerank, s.unreranked = false, true
	s.notify(RerankerUnavailable, nil)
}

// passages charges no reads, as none of the text leaves the server unless it
// becomes a hit. An entry that was deleted meanwhile has an empty passage.
func (s *search) passages(ctx context.Context, best []candidate) ([]string, error) {
	rows, err := s.DB.Ent(ctx).Entry.Query().Where(store.AnyOf(entry.FieldID, store.Pluck(best, candidateID))).
		Select(entry.FieldTitle, entry.FieldContent).All(ctx)
	if err != nil {
		return nil, err
	}
	found := store.Keyed(rows, func(e *ent.Entry) uuid.UUID { return e.ID })
	passages := make([]string, len(best))
	for i, c := range best {
		if e := found[c.entry]; e != nil {
			passages[i] = s.passage(e, c)
		}
	}
	return passages, nil
}

// passage leads a long entry with its snippet, so that a match far down is read.
func (s *search) passage(e *ent.Entry, c candidate) string {
	var parts []string
	if e.Title != nil {
		parts = append(parts, *e.Title)
	}
	if len(e.Content) > passageBytes {
		if snippet := s.snippet(e, c); strings.HasPrefix(snippet, "…") {
			parts = append(parts, snippet)
		}
	}
	return strings.Join(append(parts, e.Content), "\n")
}
