package e2e

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

func (s suite) SearchPagesNeitherRepeatNorSkipPastAHundredHits(t *testing.T) {
	s.inEachIndex(t, func(t *testing.T, a *actor, diary string, modes []client.SearchMode) {
		ids := a.writeAll(t, diary, slices.Concat(numberedNotes(60, "kiln %d"), numberedNotes(55, "kiln glaze %d"))...)
		a.awaitEmbeddings(t, diary)
		for _, mode := range modes {
			walk := func(limit int) (found []string) {
				var scores []float64
				for options := (client.SearchOptions{Mode: mode, Limit: limit}); ; {
					result := must(a.Search(t.Context(), "glaze for a kiln", options))(t)
					for _, hit := range result.Hits {
						found, scores = append(found, hit.Entry.ID), append(scores, -hit.Score)
					}
					if options.After = result.Next; result.Next == "" {
						equal(t, string(mode)+" scores only fall", slices.IsSorted(scores), true)
						return found
					}
				}
			}
			found := walk(100)
			sameIDs(t, string(mode)+" hits", found, ids...)
			equal(t, string(mode)+" hits in smaller pages", walk(23), found)
		}
		refused(t, client.CodeBadUserInput, errorOf(a.Search(t.Context(), "kiln", client.SearchOptions{After: "nonsense"})))
	})
}

func (s suite) AnEntryWhoseTextIsTheQueryRanksFirst(t *testing.T) {
	s.inEachIndex(t, func(t *testing.T, a *actor, diary string, modes []client.SearchMode) {
		ids := a.writeAll(t, diary, notes("Deploy  the cache", "Deploy the cache, deploy the cache!", "Cache deploy: cache deployed", "Deploy the caches")...)
		a.awaitEmbeddings(t, diary)
		for _, mode := range modes {
			equal(t, string(mode)+" best hit", a.find(t, "deploy the cache", client.SearchOptions{Mode: mode, Limit: 1}), ids[:1])
		}
	})
}

func (s suite) NeighboursAreLiftedOnlyInAConversationAndNeverPastAFilter(t *testing.T) {
	a := s.founder(t)
	texts := []string{
		"Which glaze did you order for the kiln?", "The cobalt one, two buckets.", "Good, thanks.", "See you on Friday.",
	}
	const query = "glaze order for the kiln"
	// lift is the score of the answer, which has no word of the query, with each kind of entry.
	lift := func(name string, shape func(int, *client.NewEntry)) (diary string, ids []string, score float64) {
		diary = a.diary(t, name, client.VisibilityMoltNet)
		entries := notes(texts...)
		for i := range entries {
			entries[i].Tags = []string{fmt.Sprint("t", i)}
			shape(i, &entries[i])
		}
		ids = a.writeAll(t, diary, entries...)
		a.awaitEmbeddings(t, diary)
		// Without neighbours, only the half of the score that comes from meaning is open to it.
		for _, hit := range must(a.Search(t.Context(), query, client.SearchOptions{DiaryIDs: []string{diary}}))(t).Hits {
			if hit.Entry.ID == ids[1] {
				score = hit.Score
			}
		}
		return diary, ids, score
	}
	every := func(step time.Duration) func(int, *client.NewEntry) {
		return func(i int, e *client.NewEntry) { e.CreatedAt = lastSpring.Add(time.Duration(i) * step) }
	}
	labelled := func(labels ...string) func(int, *client.NewEntry) {
		return func(i int, e *client.NewEntry) { e.Content = labels[i%len(labels)] + ": " + e.Content }
	}
	_, _, alone := lift("notes", func(int, *client.NewEntry) {})
	_, _, imported := lift("an import at one time", every(0))
	_, _, apart := lift("hours apart", every(time.Hour))
	_, _, chores := lift("chores", labelled("TODO"))
	_, _, dialogue := lift("a dialogue", labelled("Ada", "Bo"))
	diary, ids, timed := lift("minutes apart", every(time.Minute))
	// The question scores about 1 and lends 0.6 of that; vectors alone differ by far less.
	lifted := func(score float64) bool { return score > alone+0.2 }
	equal(t, "lifted in an import, hours apart, among chores, in a dialogue, minutes apart",
		[]bool{lifted(imported), lifted(apart), lifted(chores), lifted(dialogue), lifted(timed)}, []bool{false, false, false, true, true})

	in := []string{diary}
	equal(t, "keyword hits", a.find(t, query, client.SearchOptions{DiaryIDs: in, Mode: client.SearchKeyword}), ids[:1])
	equal(t, "hits with a tag", a.find(t, query, client.SearchOptions{DiaryIDs: in, Tags: []string{"t0"}}), ids[:1])
	equal(t, "hits until a time", a.find(t, query, client.SearchOptions{DiaryIDs: in, Until: lastSpring.Add(time.Minute)}), ids[:1])
	equal(t, "hits with a phrase", a.find(t, `"the kiln"`, client.SearchOptions{DiaryIDs: in}), ids[:1])
	sameIDs(t, "hits with an exclusion", a.find(t, query+" -cobalt", client.SearchOptions{DiaryIDs: in}), ids[0], ids[2], ids[3])
}

func (s suite) TheSpeakerWhomAQueryNamesAnswersIt(t *testing.T) {
	a := s.founder(t)
	diary := a.diary(t, "chat", client.VisibilityMoltNet)
	ids := a.writeAll(t, diary, notes(
		"Ada: Good morning.", "Bo: Hello there.", "Ada: I adopted a greyhound last spring, Bo.", "Bo: I adopted a tortoise last spring, Ada.",
		"Ada: How lovely.", "Bo: It is.")...)
	a.awaitEmbeddings(t, diary)
	for query, want := range map[string]string{"Ada's adopted animal": ids[2], "what did bo adopt": ids[3]} {
		best := must(a.Search(t.Context(), query, client.SearchOptions{Explain: true}))(t).Hits[0]
		equal(t, "the best hit for "+query, best.Entry.ID, want)
		equal(t, "its sources", sourcesOf(t, best), []string{"keyword", "semantic", "neighbours", "conversation"})
	}
}
