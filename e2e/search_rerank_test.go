package e2e

import (
	"math"
	"slices"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

// sourcesOf returns the sources of a hit's score, once their terms add up to it.
func sourcesOf(t *testing.T, hit client.Hit) (sources []string) {
	t.Helper()
	rest := hit.Score
	for _, term := range hit.Explanation {
		sources, rest = append(sources, term.Source), rest-term.Value
	}
	if math.Abs(rest) > 1e-9 {
		t.Errorf("the terms %v do not add up to %v", hit.Explanation, hit.Score)
	}
	return sources
}

func TestRerankingLiftsTheAnswerAndEveryScoreIsExplained(t *testing.T) {
	w := newWorld(t)
	a := w.founder(t)
	diary := a.diary(t, "notes", client.VisibilityMoltNet)
	ids := a.writeAll(t, diary, slices.Concat(
		notes("Live wires shock many people, says a Berlin firm.", "Berlin has 3.5 million people living in it."),
		numberedNotes(31, "People queue at gate %d."))...)
	a.awaitEmbeddings(t, diary)
	const question = "How many people live in Berlin?"
	search := func(query string, options client.SearchOptions) *client.SearchResult {
		options.Explain = true
		return must(a.Search(t.Context(), query, options))(t)
	}
	for mode, want := range map[client.SearchMode][]string{
		client.SearchHybrid: {"keyword", "semantic"}, client.SearchKeyword: {"keyword"}, client.SearchSemantic: {"semantic"},
	} {
		equal(t, "the sources by "+string(mode), sourcesOf(t, search(question, client.SearchOptions{Mode: mode}).Hits[0]), want)
	}
	equal(t, "the sources of an exact hit", sourcesOf(t, search("people queue at gate 7.", byKeyword).Hits[0]), []string{"exact"})
	equal(t, "the best hit by its words", a.find(t, question, byKeyword)[0], ids[0])

	reranked := client.SearchOptions{Mode: client.SearchKeyword, Rerank: true, Limit: 100}
	eventually(t, "the reranker has loaded", func() bool { return len(search(question, reranked).Notices) == 0 })
	whole := search(question, reranked).Hits
	equal(t, "the best hit after reranking", whole[0].Entry.ID, ids[1])
	equal(t, "the sources of the 30th and 31st", [][]string{sourcesOf(t, whole[29]), sourcesOf(t, whole[30])}, [][]string{{"keyword", "rerank"}, {"keyword"}})
	reranked.Limit = 17
	first := search(question, reranked)
	reranked.After = first.Next
	equal(t, "the hits in two pages", append(first.Hits, search(question, reranked).Hits...), whole)

	// A walk that began without the reranker keeps its order where there is one.
	off := w.replica(t, func(c *app.Config) { c.Embed.Reranker = "off" }).client(t, client.Options{Credentials: a.credentials})
	reranked.After, reranked.Limit = "", 1
	first = must(off.Search(t.Context(), question, reranked))(t)
	reranked.After = first.Next
	second := search(question, reranked)
	equal(t, "the hits without a reranker", []string{first.Hits[0].Entry.ID, second.Hits[0].Entry.ID}, ids[:2])
	equal(t, "their notices", append(noticesOf(first), noticesOf(second)...), []string{"RERANKER_UNAVAILABLE", "RERANKER_UNAVAILABLE"})
}
