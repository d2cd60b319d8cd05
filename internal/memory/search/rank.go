package search

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	// head is how many of each arm's best entries are fused. It is the same for
	// every page, so that paging deeper never reorders what came before.
	head = 100
	// leastSpread keeps scaling from blowing a hair's difference between two
	// cosines up into the whole range.
	leastSpread = 0.03
	// typicalityCost is taken from a cosine for an entry's likeness to the others that
	// were found. Bland text lies near everything, the query included.
	typicalityCost = 0.5
)

// candidate is an entry in a ranking.
type candidate struct {
	entry uuid.UUID
	// score is the sum of parts.
	score float64
	parts [sources]float64
	// These are what the arms and the reranker measured, before any scaling.
	bm25, cosine, typicality, logit float64
	// cues are why a conversation raised or lowered its score.
	cues cue
	// coverage is the share of the query's terms, by weight, that the entry has.
	coverage float64
	// start and end bound its chunk that is nearest in meaning.
	start, end int
}

func (c *candidate) add(from source, value float64) {
	c.parts[from] += value
	c.score += value
}

// unscored keeps what was measured of an entry, and drops its score.
func (c candidate) unscored() candidate {
	c.score, c.parts = 0, [sources]float64{}
	return c
}

func candidateID(c candidate) uuid.UUID { return c.entry }

// sortBestFirst gives a tie to the entry with more of the query's words, and
// then to the newer one.
func sortBestFirst(ranking []candidate) {
	slices.SortFunc(ranking, func(a, b candidate) int {
		if a.score != b.score {
			return cmp.Compare(b.score, a.score)
		}
		return cmp.Or(cmp.Compare(b.coverage, a.coverage), bytes.Compare(b.entry[:], a.entry[:]))
	})
}

func (s *search) rank(ctx context.Context, probe awaitProbe, depth int) (ranking []candidate, err error) {
	if err := s.applyPhrases(ctx); err != nil {
		return nil, err
	}
	if s.reader, err = s.Index.Open(ctx, s.indexed); err != nil {
		return nil, err
	}
	if s.exact, err = s.reader.Exact(ctx, s.Query, head, s.Mode == Semantic); err != nil {
		return nil, err
	}
	keyword, err := s.byKeyword(ctx, depth)
	if err != nil {
		return nil, err
	}
	meaning, err := s.byMeaning(ctx, probe, depth)
	if err != nil {
		return nil, err
	}
	if ranking = slices.Concat(keyword, meaning); s.Mode == Hybrid {
		if ranking, err = s.combine(ctx, keyword, meaning); err != nil {
			return nil, err
		}
	}
	if s.Rerank {
		if err := s.rerank(ctx, ranking); err != nil {
			return nil, err
		}
	}
	ranking = exactFirst(ranking, s.exact)
	return ranking[:min(mostHits, len(ranking))], nil
}

func (s *search) combine(ctx context.Context, keyword, meaning []candidate) ([]candidate, error) {
	keywordHead, meaningHead := keyword[:min(head, len(keyword))], meaning[:min(head, len(meaning))]
	ids := store.Pluck(slices.Concat(keywordHead, meaningHead), candidateID)
	around, err := s.reader.Surround(ctx, ids, len(lentForward), threadWindow)
	if err != nil {
		return nil, err
	}
	ranking, turns := lendToNeighbours(fuse(keywordHead, meaningHead, around), around)
	weighTurns(ranking, turns, s.query.Text)
	sortBestFirst(ranking)
	return appendTails(ranking, keyword[len(keywordHead):], meaning[len(meaningHead):]), nil
}

// fuse scales each arm to 0..1 and adds them, weighed by [keywordWeight].
func fuse(keyword, meaning []candidate, around map[uuid.UUID]*index.Surroundings) []candidate {
	fused := make([]candidate, 0, len(keyword)+len(meaning))
	places := make(map[uuid.UUID]int, len(keyword))
	weight := keywordWeight(keyword, meaning)
	for _, c := range keyword {
		// An arm that ran out of matches has 0 as its true floor.
		floor := 0.0
		if last := keyword[len(keyword)-1].score; len(keyword) == head && last < keyword[0].score {
			floor = last
		}
		share := (c.score - floor) / (keyword[0].score - floor)
		// An entry without a vector would lose to any that has one, so the share
		// of the query's words that it has stands in for the other arm.
		if doc := around[c.entry]; doc == nil || !doc.Embedded {
			share *= weight + (1-weight)*c.coverage
		} else {
			share *= weight
		}
		c = c.unscored()
		c.add(fromKeyword, share)
		places[c.entry] = len(fused)
		fused = append(fused, c)
	}
	best, worst := math.Inf(-1), math.Inf(1)
	for _, c := range meaning {
		best, worst = max(best, distinct(c)), min(worst, distinct(c))
	}
	for _, c := range meaning {
		place, ok := places[c.entry]
		if !ok {
			place, fused = len(fused), append(fused, candidate{entry: c.entry})
		}
		fused[place].cosine, fused[place].start, fused[place].end = c.cosine, c.start, c.end
		fused[place].add(fromMeaning, (1-(best-distinct(c))/max(best-worst, leastSpread))*(1-weight))
	}
	return fused
}

func distinct(c candidate) float64 { return c.cosine - typicalityCost*c.typicality }

// exactFirst puts the entries whose text is the query on top, at the top score.
func exactFirst(ranking []candidate, exact []uuid.UUID) []candidate {
	best := 1.0
	if len(ranking) > 0 {
		best = ranking[0].score
	}
	first := make([]candidate, len(exact))
	for i, id := range exact {
		first[i] = candidate{entry: id}
		first[i].add(fromExactText, best)
	}
	return append(first, slices.DeleteFunc(ranking, func(c candidate) bool { return slices.Contains(exact, c.entry) })...)
}

// appendTails lets the rest of the arms take turns after the fused entries.
func appendTails(ranking, keyword, meaning []candidate) []candidate {
	if len(keyword)+len(meaning) == 0 {
		return ranking
	}
	seen := store.Keyed(ranking, candidateID)
	for i := range max(len(keyword), len(meaning)) {
		for _, tail := range [][]candidate{keyword, meaning} {
			if i >= len(tail) {
				continue
			}
			c := tail[i]
			if _, ok := seen[c.entry]; !ok {
				seen[c.entry] = c
				ranking = append(ranking, c.unscored())
			}
		}
	}
	return ranking
}
