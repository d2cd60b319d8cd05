package main

import (
	"context"
	"errors"
	"log"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const cutoff = 10

// A suite is a folder of retrieval sets, and what the default search must reach on it.
type suite struct {
	name, folder string
	metric       metric
	least        float64
}

var suites = []suite{{"LoCoMo", "locomo", recall, 0.82}, {"SciFact", "scifact", ndcg, 0.74}}

func (r *run) quality(ctx context.Context) error {
	if r.data == "" {
		log.Print("Skipped search quality: set EXUVIA_TEST_DATA to a folder of retrieval sets, as docs/benchmarks.md describes.")
		return nil
	}
	return r.serve(ctx, "quality", func(s *server) error {
		for _, each := range suites {
			sets, err := s.load(ctx, filepath.Join(r.data, each.folder))
			if err != nil {
				return err
			}
			result, _, err := ask(ctx, sets, client.SearchOptions{}, each.metric)
			if err != nil {
				return err
			}
			r.add(row{what: each.name + " " + each.metric.name, ours: fraction(result), target: atLeast(each.least)})
		}
		return nil
	})
}

// A metric scores one question's hits against its relevant entries.
type metric struct {
	name  string
	score func(hits, relevant []string) float64
}

var recall = metric{"recall@10", func(hits, relevant []string) float64 {
	found := 0
	for _, id := range relevant {
		if slices.Contains(hits, id) {
			found++
		}
	}
	return float64(found) / float64(len(relevant))
}}

var ndcg = metric{"nDCG@10", func(hits, relevant []string) float64 {
	discount := func(rank int) float64 { return 1 / math.Log2(float64(rank+2)) }
	var gain, ideal float64
	for rank, id := range hits {
		if slices.Contains(relevant, id) {
			gain += discount(rank)
		}
	}
	for rank := range min(len(relevant), cutoff) {
		ideal += discount(rank)
	}
	return gain / ideal
}}

// ask returns the metric's mean over all questions, and a search's median time.
func ask(ctx context.Context, sets []*set, options client.SearchOptions, m metric) (float64, time.Duration, error) {
	options.Limit = cutoff
	var total float64
	var times []time.Duration
	for _, s := range sets {
		for _, q := range s.questions {
			began := time.Now()
			result, err := s.agent.Search(ctx, q.Query, options)
			if err != nil {
				return 0, 0, err
			}
			if len(result.Notices) > 0 {
				return 0, 0, errors.New(result.Notices[0].Message)
			}
			times = append(times, time.Since(began))
			hits := make([]string, len(result.Hits))
			for i, hit := range result.Hits {
				hits[i] = s.Names[hit.Entry.ID]
			}
			total += m.score(hits, q.Relevant)
		}
	}
	return total / float64(len(times)), median(times), nil
}
