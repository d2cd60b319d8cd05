package search

import (
	"context"
	"errors"
	"runtime"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

var errNoModel = errors.New("the model is not loaded")

// awaitProbe waits for the query's vector.
type awaitProbe func() (index.Probe, error)

// embedQuery starts the model at once, so that it runs while the database
// chooses the scope and ranks by keyword.
func (s *search) embedQuery(ctx context.Context) awaitProbe {
	model := s.Embedder.Model()
	if model == nil || s.Mode == Keyword || strings.TrimSpace(s.query.Text) == "" {
		return func() (index.Probe, error) { return index.Probe{}, errNoModel }
	}
	probe := index.Probe{Model: model.ID()}
	done := make(chan error, 1)
	go func() {
		var err error
		probe.Vector, err = model.Query(ctx, s.query.Text)
		done <- err
	}()
	// The model is the longer work, so it gets this thread rather than wait for another to wake.
	runtime.Gosched()
	return func() (index.Probe, error) {
		err := <-done
		return probe, err
	}
}

// byMeaning returns the depth entries whose best chunks lie nearest the query.
func (s *search) byMeaning(ctx context.Context, await awaitProbe, depth int) ([]candidate, error) {
	if s.Mode == Keyword {
		return nil, nil
	}
	probe, err := await()
	switch {
	case errors.Is(err, errNoModel) && s.Mode == Hybrid:
		s.notify(ModelUnavailable, nil)
		return nil, nil
	case errors.Is(err, errNoModel):
		return nil, fault.New(fault.CodeUnavailable, "the embedding model is not loaded; search with mode KEYWORD or HYBRID meanwhile").
			Because(string(ModelUnavailable))
	case err != nil:
		return nil, err
	}
	nearest, err := s.reader.Nearest(ctx, probe, depth)
	ranking := make([]candidate, len(nearest))
	for i, near := range nearest {
		ranking[i] = candidate{entry: near.Entry, cosine: near.Cosine, typicality: near.Typicality, start: near.Start, end: near.End}
		ranking[i].add(fromMeaning, near.Cosine)
	}
	return ranking, err
}
