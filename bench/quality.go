package main

import (
	"context"
	"fmt"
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
	// These are how many questions Exuvia's reranker gets, and Hindsight's, which reads ten times as much.
	reranked, rerankedByPeer int
}

var (
	locomo = suite{"LoCoMo", "locomo", recall, 0.82, 300, 60}
	suites = []suite{locomo, {"SciFact", "scifact", ndcg, 0.74, 100, 20}}
)

// arms are the two halves of the default search.
var arms = []struct {
	name string
	mode client.SearchMode
}{{"by keyword alone", client.SearchKeyword}, {"by meaning alone", client.SearchSemantic}}

// lacksData says so, if there are no retrieval sets to measure with.
func (r *run) lacksData(what string) bool {
	if r.data == "" {
		log.Printf("Skipped %s: set EXUVIA_TEST_DATA to a folder of retrieval sets, as docs/benchmarks.md describes.", what)
	}
	return r.data == ""
}

func (r *run) corpora(of suite) ([]corpus, error) {
	return readCorpora(filepath.Join(r.data, of.folder))
}

// questions samples n of them, unless the run is to be whole.
func (r *run) questions(corpora []corpus, n int) []corpus {
	if r.whole {
		return corpora
	}
	return sample(corpora, n)
}

func (r *run) quality(ctx context.Context) error {
	if r.lacksData("search quality") {
		return nil
	}
	return r.serve(ctx, "quality", func(s *server) error {
		for _, each := range suites {
			corpora, err := r.corpora(each)
			if err == nil {
				err = r.grade(ctx, s, each, corpora)
			}
			if err == nil {
				err = r.gradeReranking(ctx, s, each, r.questions(corpora, each.reranked))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *run) grade(ctx context.Context, s *server, of suite, corpora []corpus) error {
	what := of.name + " " + of.metric.name
	score, _, err := s.ask(ctx, corpora, client.SearchOptions{}, of.metric)
	if err != nil {
		return err
	}
	r.add(row{what: what, ours: fraction(score), target: atLeast(of.least)})
	for _, arm := range arms {
		if score, _, err = s.ask(ctx, corpora, client.SearchOptions{Mode: arm.mode}, of.metric); err != nil {
			return err
		}
		r.add(row{what: what + ", " + arm.name, ours: fraction(score)})
	}
	return nil
}

func (r *run) gradeReranking(ctx context.Context, s *server, of suite, corpora []corpus) error {
	plain, _, err := s.ask(ctx, corpora, client.SearchOptions{}, of.metric)
	if err != nil {
		return err
	}
	reranked, _, err := s.ask(ctx, corpora, client.SearchOptions{Rerank: true}, of.metric)
	if err != nil {
		return err
	}
	what := fmt.Sprintf("%s %s, reranked, %d questions", of.name, of.metric.name, countQuestions(corpora))
	r.add(row{what: what, ours: fraction(reranked), against: "the default", other: fraction(plain)})
	return nil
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

// A finder returns the names of a corpus's first hits for a query.
type finder func(ctx context.Context, in corpus, query string) ([]string, error)

// examine returns the metric's mean over all questions, and a search's median time.
func examine(ctx context.Context, corpora []corpus, find finder, m metric) (float64, time.Duration, error) {
	var total float64
	var times []time.Duration
	for _, c := range corpora {
		for _, q := range c.questions {
			began := time.Now()
			hits, err := find(ctx, c, q.Query)
			if err != nil {
				return 0, 0, fmt.Errorf("search %s for %q: %w", c.name, q.Query, err)
			}
			times = append(times, time.Since(began))
			total += m.score(hits, q.Relevant)
		}
	}
	return total / float64(len(times)), median(times), nil
}

// ask examines Exuvia, after it has loaded what it lacks.
func (s *server) ask(ctx context.Context, corpora []corpus, options client.SearchOptions, m metric) (float64, time.Duration, error) {
	find, err := s.finder(ctx, corpora, options)
	if err != nil {
		return 0, 0, err
	}
	return examine(ctx, corpora, find, m)
}

func (s *server) finder(ctx context.Context, corpora []corpus, options client.SearchOptions) (finder, error) {
	sets, err := s.loadCorpora(ctx, corpora)
	if err == nil && options.Rerank {
		err = sets[0].awaitReranker(ctx)
	}
	return func(ctx context.Context, in corpus, query string) ([]string, error) {
		i := slices.IndexFunc(sets, func(s *set) bool { return s.name == in.name })
		return sets[i].search(ctx, query, options)
	}, err
}
