package e2e

import (
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

func (s suite) AnEntryWhoseTextIsTheQueryRanksFirstWhateverItsScore(t *testing.T) {
	s.inEachIndex(t, func(t *testing.T, a *actor, diary string, _ []client.SearchMode) {
		ids := a.writeAll(t, diary, notes("Deploy", "To be or not to be")...)
		a.writeAll(t, diary, numberedNotes(105, "deploy, deploy, deploy %d")...)
		first := client.SearchOptions{Mode: client.SearchKeyword, Limit: 1}
		equal(t, "the best hit, below a hundred that score higher", a.find(t, "deploy", first), ids[:1])
		equal(t, "the best hit, all of stop words", a.find(t, "to be or not to be", first), ids[1:])
	})
}

func (s suite) TheSnippetShowsAMatchByMeaningFarDownALongEntry(t *testing.T) {
	a := s.founder(t)
	a.writeLongTwins(t, a.diary(t, "minutes", client.VisibilityMoltNet))
	if best := must(a.Search(t.Context(), "a cheaper home loan", byMeaning))(t).Hits[0]; !strings.Contains(best.Snippet, "mortgage") {
		t.Errorf("the snippet is %q", best.Snippet)
	}
}
