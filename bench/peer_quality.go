package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/exuvia-dev/exuvia/client"
)

// peerEntries bounds a corpus that the peers get, since they embed several times slower.
const peerEntries = 1000

// A contest is questions that both Exuvia's default search and a peer answer.
type contest struct {
	what    string
	corpora []corpus
	metric  metric
	// rerank turns on the peer's reranker, not Exuvia's.
	rerank bool
}

func (r *run) contests(rerank bool) (all []contest, err error) {
	for _, each := range suites {
		corpora, err := r.corpora(each)
		if err != nil {
			return nil, err
		}
		what, entries := each.name+" "+each.metric.name, len(allDocuments(corpora))
		for i := 0; i < len(corpora) && !r.whole; i++ {
			corpora[i] = corpora[i].subset(peerEntries)
		}
		if kept := len(allDocuments(corpora)); kept < entries {
			what += fmt.Sprintf(", a subset of %d entries", kept)
		}
		if rerank {
			corpora = r.questions(corpora, each.rerankedByPeer)
			what += fmt.Sprintf(", %d questions", countQuestions(corpora))
		}
		all = append(all, contest{what, corpora, each.metric, rerank})
	}
	return all, nil
}

func (r *run) peerQuality(ctx context.Context) error {
	return errors.Join(r.compete(ctx, mem0Product, false), r.compete(ctx, hindsightProduct, false))
}

// peerReranker is a part of its own, since Hindsight then takes seconds for each question.
func (r *run) peerReranker(ctx context.Context) error { return r.compete(ctx, hindsightProduct, true) }

func (r *run) compete(ctx context.Context, p product, rerank bool) error {
	if r.peers == "" || r.lacksData("the quality of "+p.name) {
		return nil
	}
	contests, err := r.contests(rerank)
	if err != nil {
		return err
	}
	theirs, err := r.answers(ctx, p, contests)
	if err != nil {
		return err
	}
	return r.serve(ctx, "quality", func(s *server) (err error) {
		for i := 0; i < len(contests) && err == nil; i++ {
			err = r.judge(ctx, s, contests[i], p, theirs)
		}
		return err
	})
}

func (r *run) judge(ctx context.Context, s *server, c contest, p product, theirs answers) error {
	ours, _, err := s.ask(ctx, c.corpora, client.SearchOptions{}, c.metric)
	if err != nil {
		return err
	}
	other, _, err := examine(ctx, c.corpora, func(_ context.Context, in corpus, query string) ([]string, error) {
		return theirs[c.key(in, query)], nil
	}, c.metric)
	against := p.title()
	if c.rerank {
		against = p.name
	}
	r.add(row{c.what, fraction(ours), against, fraction(other), above(1)})
	return err
}

// answers are a peer's hits, by [contest.key].
type answers map[string][]string

func (c contest) key(in corpus, query string) string {
	return fmt.Sprintf("%s, reranked %t: %s", in.name, c.rerank, query)
}

// answers keeps the peer's hits beside its store, and starts it only to ask what is new.
// They take long to get, and no change to Exuvia alters them.
func (r *run) answers(ctx context.Context, p product, contests []contest) (answers, error) {
	store, known := p.folder(r.folder), answers{}
	record := filepath.Join(store, "answers.json")
	if err := readJSON(record, &known); err != nil || known.cover(contests) {
		return known, err
	}
	return known, r.usePeer(ctx, p, store, func(running peer) (err error) {
		for i := 0; i < len(contests) && err == nil; i++ {
			if err = fill(ctx, running, store, contests[i].corpora); err == nil {
				err = errors.Join(known.complete(ctx, running, contests[i]), writeJSON(record, known))
			}
		}
		return err
	})
}

func (a answers) cover(contests []contest) bool {
	for _, c := range contests {
		for _, in := range c.corpora {
			for _, q := range in.questions {
				if _, ok := a[c.key(in, q.Query)]; !ok {
					return false
				}
			}
		}
	}
	return true
}

func (a answers) complete(ctx context.Context, p peer, c contest) error {
	_, _, err := examine(ctx, c.corpora, func(ctx context.Context, in corpus, query string) (hits []string, err error) {
		hits, ok := a[c.key(in, query)]
		if !ok {
			if hits, err = p.search(ctx, in, query, c.rerank); err == nil {
				a[c.key(in, query)] = hits
			}
		}
		return hits, err
	}, c.metric)
	return err
}
