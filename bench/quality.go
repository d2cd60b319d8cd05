package main

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const cutoff = 10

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
