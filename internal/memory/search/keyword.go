package search

import (
	"bytes"
	"context"
	"math"
	"slices"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// BM25's parameters: how soon repeats stop counting, and how much length does.
const (
	k1 = 0.6
	b  = 0.75
)

// byKeyword ranks the entries that have any of the query's terms, and returns
// the best depth of them.
func (s *search) byKeyword(ctx context.Context, depth int) ([]candidate, error) {
	terms := s.query.Terms
	if s.Mode == Hybrid {
		terms = slices.Concat(terms, s.query.Dates)
	}
	if s.Mode == Semantic {
		return nil, nil
	}
	postings, err := s.reader.Postings(ctx, terms)
	if err != nil {
		return nil, err
	}
	corpus := s.indexed.Corpus
	if err := s.readPrivate(ctx, terms, postings, &corpus); err != nil {
		return nil, err
	}
	return bm25(postings, corpus, depth), nil
}

// readPrivate adds the caller's private entries to the postings and the corpus as
// if they had been indexed.
func (s *search) readPrivate(ctx context.Context, terms []string, postings *index.Postings, corpus *index.Corpus) error {
	if len(s.private) == 0 {
		return nil
	}
	digest := index.Digest(s.Query)
	among := entry.And(append(slices.Clip(s.filters), store.AnyOf(entry.FieldDiaryID, s.private), s.Gate.AudibleIn(ctx, s.private))...)
	return s.walk(ctx, among, func(batch []*ent.Entry) error {
		for _, e := range batch {
			if _, err := protocol.ParseEnvelope(e.Content); err == nil {
				e.Content = "" // Or a word of its framing, such as "version", would find every secret.
			}
			frequencies, length := index.Analyse(e)
			corpus.Documents++
			corpus.Terms += length
			// A query of stop words alone has no terms, and may still be an entry's text.
			matches := len(s.query.Terms) == 0 || slices.ContainsFunc(terms, func(term string) bool { return frequencies[term] > 0 })
			if !matches || !s.query.Admits(index.Fields(e)...) {
				continue
			}
			if len(s.exact) < head && bytes.Equal(index.Digest(e.Content), digest) {
				s.exact = append(s.exact, e.ID)
			}
			postings.Add(e.ID, terms, frequencies, length)
		}
		return nil
	})
}

// bm25 returns the best n entries. It goes through the terms in order, so that
// sums, and with them ties, come out the same every time.
func bm25(postings *index.Postings, corpus index.Corpus, n int) []candidate {
	meanLength := max(1, float64(corpus.Terms)/float64(max(1, corpus.Documents)))
	sums := make([]struct{ score, weight float64 }, len(postings.Entries))
	var allWeight float64
	for _, list := range postings.Lists {
		having := float64(list.Documents)
		weight := math.Log(1 + (max(0, float64(corpus.Documents)-having)+0.5)/(having+0.5))
		allWeight += weight
		for _, p := range list.Postings {
			frequency, length := float64(p.Frequency), float64(postings.Entries[p.Place].Length)
			sums[p.Place].score += weight * frequency * (k1 + 1) / (frequency + k1*(1-b+b*length/meanLength))
			sums[p.Place].weight += weight
		}
	}
	bar := index.NewBar(n)
	for _, sum := range sums {
		bar.Offer(sum.score)
	}
	ranking, least := make([]candidate, 0, n), bar.Height()
	for place, sum := range sums {
		if sum.score >= least {
			c := candidate{entry: postings.Entries[place].Entry, bm25: sum.score, coverage: sum.weight / allWeight}
			c.add(fromKeyword, sum.score)
			ranking = append(ranking, c)
		}
	}
	sortBestFirst(ranking)
	return ranking[:min(n, len(ranking))]
}
