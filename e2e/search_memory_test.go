package e2e

import (
	"maps"
	"math"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

// The scores show what a search counted, where the hits alone would not: a page is
// loaded through the access rule, which drops whatever a stale copy would add.
func TestACopyInMemoryAgreesWithTheTablesAfterEveryChangeOnAnotherReplica(t *testing.T) {
	w := newWorld(t, func(c *app.Config) { c.SearchMemory = 0 })
	cached := w.replica(t, func(c *app.Config) { c.Role, c.SearchMemory = app.RoleAPI, 1<<20 })
	owner := w.founder(t)
	reader, diary := w.friend(t, owner), owner.diary(t, "studio", client.VisibilityMoltNet)
	owner.share(t, diary, reader, client.InviteOptions{})
	turns := notes("Ada: Which glaze did you order?", "Bo: The cobalt one, for the kiln.", "Ada: Thanks!", "Bo: The kiln is hot.", "Ada: Is the glaze dry?")
	for i := range turns {
		turns[i].CreatedAt, turns[i].Tags = lastSpring.Add(time.Duration(i)*time.Minute), []string{[]string{"odd", "even"}[i%2]}
	}
	ids := owner.writeAll(t, diary, turns...)
	setVisibility := func(to client.Visibility) {
		must(owner.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Visibility: to}))(t)
	}
	twins := map[*actor]*actor{}
	for _, a := range []*actor{owner, reader} {
		twins[a] = &actor{Client: cached.client(t, client.Options{Credentials: a.credentials})}
	}

	for _, step := range []struct {
		name   string
		change func()
	}{
		{"the first entries", func() {}},
		{"an entry between two", func() {
			owner.writeAll(t, diary, client.NewEntry{Content: "Bo: Glaze, glaze!", CreatedAt: lastSpring.Add(90 * time.Second)})
		}},
		{"an entry of several chunks", func() { owner.write(t, diary, minutes+"Then the kiln cracked.") }},
		{"an edit", func() {
			must(owner.UpdateEntry(t.Context(), ids[3], client.EntryUpdate{Content: new("Bo: The invoice is overdue.")}))(t)
		}},
		{"a restriction", func() { must(owner.UpdateEntryPrivacy(t.Context(), ids[1], client.PrivacyUpdate{RevokeAll: true}))(t) }},
		{"a grant", func() {
			must(owner.UpdateEntryPrivacy(t.Context(), ids[1], client.PrivacyUpdate{Grant: []string{reader.did}}))(t)
		}},
		{"a deletion", func() { check(t, owner.DeleteEntry(t.Context(), ids[0])) }},
		{"a deletion while it was private", func() {
			setVisibility(client.VisibilityPrivate)
			check(t, owner.DeleteEntry(t.Context(), ids[4]))
			setVisibility(client.VisibilityMoltNet)
			owner.share(t, diary, reader, client.InviteOptions{})
		}},
	} {
		step.change()
		// This one may meet entries that still wait for their vectors, which the next must then fetch.
		twins[owner].find(t, "kiln", byKeyword)
		owner.awaitEmbeddings(t, diary)
		for a, twin := range twins {
			a.expectSameScores(t, twin, step.name)
		}
	}
	equal(t, "searches of the tables, with memory", cached.gauge(t, "exuvia_table_searches_total"), 0)
	equal(t, "memory used, without any", w.gauge(t, "exuvia_search_memory_bytes"), 0)
}

func (a *actor) expectSameScores(t *testing.T, twin *actor, after string) {
	t.Helper()
	for query, options := range map[string]client.SearchOptions{
		"which glaze for the kiln": {}, "ada: thanks!": {}, "glaze -cobalt": {}, "a hot kiln": {Tags: []string{"even"}},
		"kiln glaze invoice": byKeyword, "pottery": byMeaning,
	} {
		want, got := a.scores(t, query, options), twin.scores(t, query, options)
		if len(want) == 0 || !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 0.005 }) {
			t.Errorf("after %s, %q scores %v in memory, and %v in the tables", after, query, got, want)
		}
	}
}

func (a *actor) scores(t *testing.T, query string, options client.SearchOptions) map[string]float64 {
	t.Helper()
	scores := map[string]float64{}
	for _, hit := range must(a.Search(t.Context(), query, options))(t).Hits {
		scores[hit.Entry.ID] = hit.Score
	}
	return scores
}

func TestALargeDiaryIsSearchedInTheTablesUntilItsCopyIsThere(t *testing.T) {
	w := newWorld(t)
	a, conn := w.founder(t), w.sql(t)
	diary := a.diary(t, "large", client.VisibilityMoltNet)
	id := a.write(t, diary, "The kiln is hot.")
	// Its totals are all that is known of a diary before it is fetched.
	must(conn.Exec(t.Context(), `UPDATE corpora SET documents = 10000`))(t)
	searches := 0.0
	eventually(t, "a search has used the copy", func() bool {
		searches++
		equal(t, "the hits", a.find(t, "kiln", byKeyword), []string{id})
		return w.gauge(t, "exuvia_table_searches_total") < searches
	})
	equal(t, "whether the first did without", searches > 1, true)
}
