package search

import (
	"bytes"
	"context"
	"math"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// BM25's parameters: how soon repeats stop counting, and how much length does.
const (
	k1 = 0.9
	b  = 0.5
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
	lists, err := s.Index.Postings(ctx, s.indexed, terms)
	if err != nil {
		return nil, err
	}
	corpus := s.indexed.Corpus
	if err := s.readPrivate(ctx, terms, lists, &corpus); err != nil {
		return nil, err
	}
	ranking := bm25(terms, lists, corpus)
	return ranking[:min(depth, len(ranking))], nil
}

// readPrivate adds the caller's private entries to the lists and the corpus as
// if they had been indexed.
func (s *search) readPrivate(ctx context.Context, terms []string, lists map[string]index.PostingList, corpus *index.Corpus) error {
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
			for _, term := range terms {
				if list := lists[term]; frequencies[term] > 0 {
					posting := index.Posting{Entry: e.ID, Frequency: frequencies[term], Length: length}
					lists[term] = index.PostingList{Documents: list.Documents + 1, Postings: append(list.Postings, posting)}
				}
			}
		}
		return nil
	})
}

// bm25 goes through the terms in order, so that sums, and with them ties, come
// out the same every time.
func bm25(terms []string, lists map[string]index.PostingList, corpus index.Corpus) []candidate {
	meanLength := max(1, float64(corpus.Terms)/float64(max(1, corpus.Documents)))
	var ranking []candidate
	var allWeight float64
	places := map[uuid.UUID]int{}
	for _, term := range terms {
		having := float64(lists[term].Documents)
		weight := math.Log(1 + (max(0, float64(corpus.Documents)-having)+0.5)/(having+0.5))
		allWeight += weight
		for _, p := range lists[term].Postings {
			place, ok := places[p.Entry]
			if !ok {
				place, places[p.Entry] = len(ranking), len(ranking)
				ranking = append(ranking, candidate{entry: p.Entry})
			}
			frequency := float64(p.Frequency)
			ranking[place].bm25 += weight * frequency * (k1 + 1) / (frequency + k1*(1-b+b*float64(p.Length)/meanLength))
			ranking[place].coverage += weight
		}
	}
	for i := range ranking {
		ranking[i].coverage /= allWeight
		ranking[i].add(fromKeyword, ranking[i].bm25)
	}
	sortBestFirst(ranking)
	return ranking
}
