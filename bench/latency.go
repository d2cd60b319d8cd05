package main

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
)

// mostSearchCost bounds a search, as a multiple of the time to embed its query.
const mostSearchCost = 2

// latency asks each set's questions once through the API, and once of the bare model.
func (r *run) latency(ctx context.Context) error {
	if r.lacksData("search latency") {
		return nil
	}
	return withModel(ctx, func(model *embed.Model) error {
		return r.serve(ctx, "quality", func(s *server) error {
			for _, of := range suites {
				corpora, err := r.corpora(of)
				if err != nil {
					return err
				}
				sets, err := s.loadCorpora(ctx, corpora)
				if err != nil {
					return err
				}
				times, err := s.againstModel(ctx, sets, model)
				if err != nil {
					return err
				}
				r.add(row{"A search on " + of.name + ", median", millis(median(times[0])), "embedding its query", millis(median(times[1])), atMost(mostSearchCost)})
			}
			return nil
		})
	})
}

func (s *server) againstModel(ctx context.Context, sets []*set, model *embed.Model) ([][]time.Duration, error) {
	var askers []*client.Client
	var queries []string
	for _, set := range sets {
		if err := s.warm(ctx, set.agent); err != nil {
			return nil, err
		}
		for _, q := range set.questions {
			askers, queries = append(askers, set.agent), append(queries, q.Query)
		}
	}
	return alternate(len(queries),
		func(i int) error { return find(ctx, askers[i], queries[i]) },
		func(i int) error {
			_, err := model.Query(ctx, queries[i])
			return err
		})
}

func withModel(ctx context.Context, use func(*embed.Model) error) error {
	model, err := embed.Load(ctx, embed.Config{})
	if err != nil {
		return err
	}
	return errors.Join(use(model), model.Close())
}

// find makes a default search, which must fill its page unless it asks for a phrase.
func find(ctx context.Context, agent *client.Client, query string) error {
	result, err := agent.Search(ctx, query, client.SearchOptions{})
	if err == nil && (len(result.Hits) < cutoff && !strings.Contains(query, `"`) || len(result.Notices) > 0) {
		return errors.New("a search came back short: " + query)
	}
	return err
}

// warm returns once the agent's searches no longer read the index from PostgreSQL.
func (s *server) warm(ctx context.Context, agent *client.Client) error {
	for range 300 {
		before, err := s.vitals(ctx)
		if err == nil {
			err = find(ctx, agent, "hello")
		}
		if err != nil {
			return err
		}
		if after, err := s.vitals(ctx); err != nil || after.tableSearches == before.tableSearches {
			return err
		}
		time.Sleep(500 * time.Millisecond)
	}
	return errors.New("the server keeps no copy of a diary's index in memory")
}

// alternate times n steps of each side. The sides take turns, so that a change in the machine's
// load meets them all, but only every few steps, so that each finds the processor's caches warm.
func alternate(n int, sides ...func(step int) error) ([][]time.Duration, error) {
	const turn = 20
	times := make([][]time.Duration, len(sides))
	for from := 0; from < n; from += turn {
		for i, side := range sides {
			for step := from; step < min(from+turn, n); step++ {
				began := time.Now()
				if err := side(step); err != nil {
					return nil, err
				}
				times[i] = append(times[i], time.Since(began))
			}
		}
	}
	return times, nil
}
