package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/embed"
)

// An import's rate must be at least these multiples of the bare model's and of mem0's.
const (
	leastOfModelRate = 0.85
	leastOfMem0Rate  = 5
)

// warmUp is what each side imports before the clock starts.
const warmUp = 20

// imports times LoCoMo's turns, as one diary, from the first request until all can be found by meaning.
func (r *run) imports(ctx context.Context) (err error) {
	if r.lacksData("the import") {
		return nil
	}
	corpora, err := r.corpora(locomo)
	if err != nil {
		return err
	}
	turns := corpus{name: locomo.folder, documents: allDocuments(corpora)}
	// The stores must be empty, so they are never kept.
	stores := filepath.Join(r.folder, "import")
	if err := os.RemoveAll(stores); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stores)) }()

	bare, err := modelRate(ctx, turns)
	if err != nil {
		return err
	}
	ours, err := r.importRate(ctx, turns)
	if err != nil {
		return err
	}
	const what = "Import until searchable by meaning"
	r.add(row{what, ours, "the bare model", bare, atLeast(leastOfModelRate)})
	if r.peers == "" {
		return nil
	}
	return r.usePeer(ctx, mem0Product, mem0Product.folder(stores), func(p peer) error {
		theirs, err := rate(turns, func(documents []document) error { return p.add(ctx, turns, documents) })
		if err == nil {
			r.add(row{what, ours, mem0Product.name, theirs, atLeast(leastOfMem0Rate)})
		}
		return err
	})
}

func rate(c corpus, take func([]document) error) (amount, error) {
	if err := take(c.documents[:min(warmUp, len(c.documents))]); err != nil {
		return amount{}, err
	}
	began := time.Now()
	err := take(c.documents)
	return perSecond(float64(len(c.documents)) / time.Since(began).Seconds()), err
}

// modelRate gives the model all texts in one call, so that it can batch them as it likes.
func modelRate(ctx context.Context, c corpus) (_ amount, err error) {
	model, err := embed.Load(ctx, embed.Config{})
	if err != nil {
		return amount{}, err
	}
	defer func() { err = errors.Join(err, model.Close()) }()
	return rate(c, func(documents []document) error {
		texts := make([]embed.Document, len(documents))
		for i, d := range documents {
			texts[i].Content = d.Content
		}
		_, err := model.Documents(ctx, texts)
		return err
	})
}

func (r *run) importRate(ctx context.Context, c corpus) (ours amount, err error) {
	err = r.serve(ctx, filepath.Join("import", "exuvia"), func(s *server) error {
		agent, _, err := s.register(ctx)
		if err != nil {
			return err
		}
		ours, err = rate(c, func(documents []document) error {
			into := &set{agent: agent, corpus: corpus{name: fmt.Sprint(c.name, "-", len(documents)), documents: documents}}
			if err := into.write(ctx); err != nil {
				return err
			}
			return awaitEmbeddings(ctx, agent, into.Diary)
		})
		return err
	})
	return ours, err
}
