package main

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const (
	// mostOfPeerTime bounds a search's time, as a share of a peer's.
	mostOfPeerTime = 0.2
	timedQuestions = 200
	// A reranked search is slow and steady, so a few give its median.
	timedRerankings = 30
	warmingQueries  = 5
)

// timeSearches returns the median time of the questions, after other queries have warmed each corpus.
func timeSearches(ctx context.Context, corpora []corpus, find finder) (time.Duration, error) {
	for _, c := range corpora {
		for _, query := range sentences(warmingQueries, 6) {
			if _, err := find(ctx, c, query); err != nil {
				return 0, err
			}
		}
	}
	_, took, err := examine(ctx, corpora, find, recall)
	return took, err
}

// timeOurs starts a server for each measurement, so that no query is one it has seen.
func (r *run) timeOurs(ctx context.Context, corpora []corpus, options client.SearchOptions) (took time.Duration, err error) {
	err = r.serve(ctx, "quality", func(s *server) error {
		find, err := s.finder(ctx, corpora, options)
		if err == nil {
			took, err = timeSearches(ctx, corpora, find)
		}
		return err
	})
	return took, err
}

// peerLatency runs one product at a time, so that none has another beside it.
func (r *run) peerLatency(ctx context.Context) error {
	if r.peers == "" || r.lacksData("the peers' latency") {
		return nil
	}
	corpora, err := r.corpora(locomo)
	if err != nil {
		return err
	}
	corpora = sample(corpora, timedQuestions)
	for _, p := range []product{mem0Product, hindsightProduct} {
		theirs, err := r.timePeer(ctx, p, corpora)
		if err != nil {
			return err
		}
		ours, err := r.timeOurs(ctx, corpora, client.SearchOptions{})
		if err != nil {
			return err
		}
		r.add(row{"Search of LoCoMo, median", millis(ours), p.title(), millis(theirs), atMost(mostOfPeerTime)})
	}
	return nil
}

func (r *run) timePeer(ctx context.Context, p product, corpora []corpus) (took time.Duration, err error) {
	store := p.folder(r.folder)
	err = r.usePeer(ctx, p, store, func(running peer) error {
		if err := fill(ctx, running, store, corpora); err != nil {
			return err
		}
		took, err = timeSearches(ctx, corpora, func(ctx context.Context, in corpus, query string) ([]string, error) {
			return running.search(ctx, in, query, false)
		})
		return err
	})
	return took, err
}

// modes times the other ways to search against the default.
func (r *run) modes(ctx context.Context) error {
	if r.lacksData("the modes of search") {
		return nil
	}
	corpora, err := r.corpora(locomo)
	if err != nil {
		return err
	}
	plain, err := r.timeOurs(ctx, sample(corpora, timedQuestions), client.SearchOptions{})
	compare := func(name string, questions int, options client.SearchOptions) {
		var took time.Duration
		if err == nil {
			took, err = r.timeOurs(ctx, sample(corpora, questions), options)
		}
		if err == nil {
			r.add(row{what: "Search of LoCoMo " + name + ", median", ours: millis(took), against: "the default", other: millis(plain)})
		}
	}
	for _, arm := range arms {
		compare(arm.name, timedQuestions, client.SearchOptions{Mode: arm.mode})
	}
	compare("with reranking", timedRerankings, client.SearchOptions{Rerank: true})
	return err
}
