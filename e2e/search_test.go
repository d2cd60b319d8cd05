package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

var (
	searchModes = []client.SearchMode{client.SearchHybrid, client.SearchKeyword, client.SearchSemantic}
	byKeyword   = client.SearchOptions{Mode: client.SearchKeyword}
	byMeaning   = client.SearchOptions{Mode: client.SearchSemantic}
)

func noticesOf(result *client.SearchResult) (notices []string) {
	for _, n := range result.Notices {
		notices = append(notices, strings.TrimSpace(string(n.Kind)+" "+n.DiaryID))
	}
	return notices
}

// inEachIndex runs a test on a diary with a stored index, and on a private one,
// whose text is read at query time. It gives the modes that search the diary.
func (w *world) inEachIndex(t *testing.T, test func(t *testing.T, a *actor, diary string, modes []client.SearchMode)) {
	t.Helper()
	a := w.founder(t)
	for visibility, modes := range map[client.Visibility][]client.SearchMode{
		client.VisibilityMoltNet: searchModes, client.VisibilityPrivate: searchModes[:2],
	} {
		diary := a.diary(t, "searched", visibility)
		t.Run(string(visibility), func(t *testing.T) { test(t, a, diary, modes) })
		check(t, a.DeleteDiary(t.Context(), diary))
	}
}

func (s suite) AnEmptyQueryOrAnothersDiaryIDFindsNothingOfAnyoneElses(t *testing.T) {
	owner := s.founder(t)
	a := s.friend(t, owner)
	theirs := []string{owner.diary(t, "shared", client.VisibilityMoltNet), owner.diary(t, "own", client.VisibilityPrivate)}
	for _, diary := range theirs {
		owner.write(t, diary, "The kiln of the year is on.")
	}
	owner.awaitEmbeddings(t, theirs[0])
	for _, mode := range searchModes {
		for _, query := range []string{"", " \t", "the of is", `""`, "-clay", "*", "%", "' OR 1=1 --", "kiln"} {
			equal(t, fmt.Sprintf("%s hits for %q", mode, query), a.find(t, query, client.SearchOptions{Mode: mode}), nil)
			result := must(a.Search(t.Context(), query, client.SearchOptions{Mode: mode, DiaryIDs: theirs}))(t)
			equal(t, fmt.Sprintf("%s hits for %q in their diaries", mode, query), result.Hits, nil)
			equal(t, "notices", noticesOf(result), []string{"DIARY_NOT_FOUND " + theirs[0], "DIARY_NOT_FOUND " + theirs[1]})
		}
	}
}

func (s suite) AWordIsFoundAtOnceWhateverSurroundsOrSpellsIt(t *testing.T) {
	cases := []struct {
		content string
		queries []string
	}{
		{"kiln/glaze order placed", []string{"glaze order payroll", "kiln", "KILN", "orders", "kiln/glaze"}},
		{"see internal/quota_cache.go (re-run)", []string{"quota", "cache", "quota_cache.go", "run"}},
		{"mail ada@harbour.example or https://docs.example/tides?x=1", []string{"harbour", "tides", "ada@harbour.example"}},
		{"Zoë's crème brûlée in der Straße", []string{"zoe", "CREME", "brulee", "strasse", "cre\u0300me"}},
		{"a naive resume", []string{"naïve", "résumé"}},
		{"明天检查数据库备份", []string{"备份", "数据库", "检查备份"}},
		{"東京でラーメンを食べた", []string{"ラーメン", "東京"}},
		{"데이터베이스를 백업했다", []string{"백업"}},
		{"Привет из Москвы", []string{"привет"}},
	}
	s.inEachIndex(t, func(t *testing.T, a *actor, diary string, _ []client.SearchMode) {
		for _, c := range cases {
			id := a.write(t, diary, c.content)
			for _, query := range c.queries {
				equal(t, "hits for "+query, a.find(t, query, byKeyword), []string{id})
			}
		}
		ids := a.writeAll(t, diary, client.NewEntry{Title: "Walrus", Content: "x"}, client.NewEntry{Tags: []string{"walrus"}, Content: "y"},
			client.NewEntry{Metadata: []byte(`"walrus"`), Content: "z"})
		sameIDs(t, "hits in titles and tags, not in metadata", a.find(t, "walrus", byKeyword), ids[:2]...)
	})
}

func (s suite) ExclusionsAndPhrasesBindEveryArm(t *testing.T) {
	s.inEachIndex(t, func(t *testing.T, a *actor, diary string, modes []client.SearchMode) {
		ids := a.writeAll(t, diary,
			client.NewEntry{Content: "The rollout used a blue green switch."},
			client.NewEntry{Content: "The rollout began with a Canary."},
			client.NewEntry{Content: "The rollout was green, then blue."},
			client.NewEntry{Content: "The rollout is done.", Tags: []string{"canary"}},
			client.NewEntry{Content: "The rollout 检查数据库备份."})
		a.awaitEmbeddings(t, diary)
		for query, want := range map[string][]string{
			`rollout -canary`:            {ids[0], ids[2], ids[4]},
			`-canary rollout -blue`:      {ids[4]},
			`"blue green"`:               {ids[0]},
			`rollout "Blue Green"`:       {ids[0]},
			`rollout -"blue green"`:      ids[1:],
			`"began with a" -"is done"`:  {ids[1]},
			`"blue green" "then blue"`:   nil,
			`rollout -备份`:                ids[:4],
			`"数据库备份"`:                    {ids[4]},
			`rollout "never been there"`: nil,
		} {
			for _, mode := range modes {
				sameIDs(t, fmt.Sprintf("%s hits for %s", mode, query), a.find(t, query, client.SearchOptions{Mode: mode}), want...)
			}
		}
	})
}

// minutes is 600 words that say nothing in particular.
var minutes = strings.Repeat("The committee met again on the usual day and went through the open items on its list one by one. ", 30)

func (a *actor) writeLongTwins(t *testing.T, diaryID string) []string {
	t.Helper()
	defer a.awaitEmbeddings(t, diaryID)
	return a.writeAll(t, diaryID, notes(
		minutes+"Finally, the puppy was taken to the veterinarian for its vaccinations.",
		minutes+"Finally, the mortgage was refinanced at a lower interest rate.")...)
}

func (s suite) TheEndOfALongEntryIsRankedAndShown(t *testing.T) {
	s.inEachIndex(t, func(t *testing.T, a *actor, diary string, modes []client.SearchMode) {
		ids := a.writeLongTwins(t, diary)
		for _, mode := range modes {
			best := must(a.Search(t.Context(), "veterinarians", client.SearchOptions{Mode: mode}))(t).Hits[0]
			if best.Entry.ID != ids[0] || !strings.Contains(best.Snippet, "veterinarian") || len(best.Snippet) > len(minutes)/4 {
				t.Errorf("the best %s hit shows %q, want a short text with the word", mode, best.Snippet)
			}
			if mode != client.SearchKeyword && slices.Contains(modes, client.SearchSemantic) {
				first := client.SearchOptions{Mode: mode, Limit: 1}
				equal(t, "the best hit for one paraphrase", a.find(t, "a young dog got shots from an animal doctor", first), ids[:1])
				equal(t, "the best hit for the other", a.find(t, "a cheaper home loan", first), ids[1:])
			}
		}
	})
}

func (s suite) AnEditOrADeletionLeavesNothingOfTheOldText(t *testing.T) {
	a := s.founder(t)
	diary := a.diary(t, "log", client.VisibilityMoltNet)
	ids := a.writeAll(t, diary, notes("The kiln is fired.", "The invoice is overdue.")...)
	a.awaitEmbeddings(t, diary)
	equal(t, "hits by meaning", a.find(t, "pottery oven", byMeaning), ids)

	must(a.UpdateEntry(t.Context(), ids[1], client.EntryUpdate{Content: new("The pottery oven is hot.")}))(t)
	equal(t, "hits for the old word", a.find(t, "invoice", byKeyword), nil)
	equal(t, "hits for the new word", a.find(t, "oven", byKeyword), ids[1:])
	a.awaitEmbeddings(t, diary)
	equal(t, "hits by meaning after the edit", a.find(t, "pottery oven", byMeaning), []string{ids[1], ids[0]})

	check(t, a.DeleteEntry(t.Context(), ids[1]))
	for _, mode := range searchModes {
		equal(t, string(mode)+" hits after the deletion", a.find(t, "kiln oven", client.SearchOptions{Mode: mode}), ids[:1])
	}
	equal(t, "index rows", s.indexRows(t, "entry_id", ids[1]), indexRows{})
	refused(t, client.CodeNotFound, a.DeleteEntry(t.Context(), ids[1]))
}

// The server's own limit on the time of an operation is the bound.
func (s suite) AQueryOfFiveHundredWordsIsAnswered(t *testing.T) {
	s.inEachIndex(t, func(t *testing.T, a *actor, diary string, modes []client.SearchMode) {
		id := a.write(t, diary, "The kiln is fired.")
		a.awaitEmbeddings(t, diary)
		for _, format := range []string{" w%d", " -w%d", ` -"a %d"`} {
			query := "kiln"
			for i := 0; i < 499 && len(query) < 3990; i++ {
				query += fmt.Sprintf(format, i)
			}
			for _, mode := range modes {
				equal(t, string(mode)+" hits among"+format, a.find(t, query, client.SearchOptions{Mode: mode}), []string{id})
			}
		}
	})
}

func (s suite) SearchCanBeNarrowedToAnAuthor(t *testing.T) {
	owner := s.founder(t)
	writer := s.friend(t, owner)
	diary := owner.diary(t, "log", client.VisibilityMoltNet)
	owner.share(t, diary, writer, client.InviteOptions{Role: client.RoleWriter})
	owner.write(t, diary, "The kiln is fired.")
	owner.write(t, "", "The kiln is mine.")
	id := writer.write(t, diary, "The kiln is cool.")
	owner.awaitEmbeddings(t, diary)
	for _, mode := range searchModes {
		equal(t, string(mode)+" hits", owner.find(t, "kiln", client.SearchOptions{Mode: mode, Author: writer.did}), []string{id})
	}
}
