package e2e

import (
	"encoding/json"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// rationed is a diary whose reader has a daily budget.
type rationed struct {
	owner, reader *actor
	diary, share  string
	ids           []string
}

func (w *world) ration(t *testing.T, budget int, entries ...client.NewEntry) rationed {
	t.Helper()
	r := rationed{owner: w.founder(t)}
	r.reader, r.diary = w.friend(t, r.owner), r.owner.diary(t, "rationed", client.VisibilityMoltNet)
	r.ids = r.owner.writeAll(t, r.diary, entries...)
	r.share = r.owner.share(t, r.diary, r.reader, client.InviteOptions{DailyReadBudget: &budget})
	return r
}

func (r rationed) readsToday(t *testing.T) int {
	t.Helper()
	return must(r.owner.Share(t.Context(), r.share))(t).ReadsToday
}

func (r rationed) page(t *testing.T, options client.PageOptions) (*client.Page[client.Entry], error) {
	t.Helper()
	return r.reader.Entries(r.diary, client.EntryFilter{}).Page(t.Context(), options)
}

func (s suite) ABudgetCutsAPageAndThenRefusesDirectReads(t *testing.T) {
	r := s.ration(t, 3, numberedNotes(5, "Note %d")...)
	equal(t, "the count", must(r.reader.DiaryStats(t.Context(), r.diary))(t).Entries, 5)
	equal(t, "reads after counting", r.readsToday(t), 0)
	must(r.reader.Entry(t.Context(), r.ids[0]))(t)
	cut := must(r.page(t, client.PageOptions{}))(t)
	equal(t, "the cut page", entryIDs(cut.Items), []string{r.ids[4], r.ids[3]})

	facts := accessFacts{"diary": r.diary, "entry": r.ids[0], "share": r.share}
	for _, query := range []string{
		`{ entry(id: $entry) { id } }`,
		`{ node(id: $entry) { id } }`,
		`{ diary(id: $diary) { entries { nodes { id } } } }`,
		`{ diary(id: $diary) { entries { rows: edges { node { id } } } } }`,
		`{ diary(id: $diary) { entries { totalCount } ... on Diary { entries { ...rows } } } } fragment rows on EntryConnection { nodes { id } }`,
		`{ share(id: $share) { diary { entries { nodes { id } } } } }`,
	} {
		refusal := s.firstRefusal(t, r.reader.header(t), facts.fill(query))
		if wait, _ := refusal["retryAfter"].(float64); refusal["code"] != "RATE_LIMITED" || wait <= 0 || wait > 24*60*60 {
			t.Errorf("%s got %v, want RATE_LIMITED until midnight", query, refusal)
		}
	}
	equal(t, "reads", r.readsToday(t), 3)

	must(r.owner.UpdateShare(t.Context(), r.share, client.ShareUpdate{DailyReadBudget: new(4)}))(t)
	equal(t, "the next page, with a higher budget", entryIDs(must(r.page(t, client.PageOptions{After: cut.Next}))(t).Items), r.ids[2:3])
	must(r.reader.RevokeShare(t.Context(), r.share))(t)
	r.owner.share(t, r.diary, r.reader, client.InviteOptions{DailyReadBudget: new(4)})
	refused(t, client.CodeRateLimited, errorOf(r.page(t, client.PageOptions{})))
	must(r.owner.UpdateShare(t.Context(), r.share, client.ShareUpdate{RemoveBudget: true}))(t)
	equal(t, "entries with no budget", r.reader.listed(t, r.diary, client.EntryFilter{}), r.ids)
	refused(t, client.CodeBadUserInput, errorOf(r.owner.UpdateShare(t.Context(), r.share, client.ShareUpdate{DailyReadBudget: new(-1)})))
}

func (s suite) ABudgetGoesToTheBestHitsAndThenDropsOutOfSearch(t *testing.T) {
	r := s.ration(t, 1, notes("A kiln.", "A kiln glaze order.", "A kiln glaze.")...)
	own := r.reader.write(t, "", "My own kiln, of which I could say a great many more things.")
	for _, want := range [][]string{{r.ids[1], own}, {own}} {
		result := must(r.reader.Search(t.Context(), "kiln glaze order", byKeyword))(t)
		var found []string
		for _, hit := range result.Hits {
			found = append(found, hit.Entry.ID)
		}
		equal(t, "hits", found, want)
		equal(t, "notices", noticesOf(result), []string{"BUDGET_SPENT " + r.diary})
	}
	equal(t, "reads", r.readsToday(t), 1)

	check(t, r.owner.setVisibility(t, r.diary, client.VisibilityPublic))
	equal(t, "entries once anyone may read them", r.reader.listed(t, r.diary, client.EntryFilter{}), r.ids)
}

func (s suite) ReadersThatRaceNeverExceedABudget(t *testing.T) {
	const budget = 17
	r := s.ration(t, budget, numberedNotes(3, "Kiln %d")...)
	var given, turn atomic.Int64
	outcomes := contest(18, func() (err error) {
		switch turn.Add(1) % 3 {
		case 0:
			if _, err = r.reader.Entry(t.Context(), r.ids[0]); err == nil {
				given.Add(1)
			}
		case 1:
			var page *client.Page[client.Entry]
			if page, err = r.page(t, client.PageOptions{}); err == nil {
				given.Add(int64(len(page.Items)))
			}
		default:
			var result *client.SearchResult
			if result, err = r.reader.Search(t.Context(), "kiln", byKeyword); err == nil {
				given.Add(int64(len(result.Hits)))
			}
		}
		return err
	})
	equal(t, "reads that ended well or by the budget", outcomes[""]+outcomes[client.CodeRateLimited], 18)
	records := r.owner.audited(t, client.AuditFilter{Actions: []client.AuditAction{client.AuditEntryRead, client.AuditEntryFound}})
	equal(t, "entries given, charged and recorded", []int{int(given.Load()), r.readsToday(t), len(records)}, []int{budget, budget, budget})
}

func (s suite) LeavingInTheMiddleOfAReadDoesNotEscapeTheBudget(t *testing.T) {
	// Bulky entries widen the gap between finding them and charging for them.
	entries := numberedNotes(10, "%d")
	for i := range entries {
		entries[i].Metadata = must(json.Marshal(strings.Repeat("x", 60_000)))(t)
	}
	r := s.ration(t, 0, entries...)
	header := r.reader.header(t)
	read := func() reply {
		return s.graphql(t, header, `query($id: ID!) { diary(id: $id) { entries { nodes { content } } } }`, vars{"id": r.diary})
	}
	for range 5 {
		var readers, started sync.WaitGroup
		started.Add(4)
		for range 4 {
			readers.Go(func() {
				last := read()
				for started.Done(); last.code() == "RATE_LIMITED"; {
					last = read()
				}
				if strings.Contains(last.body, "content") {
					t.Errorf("a budget of 0 gave %s", last.body)
				}
			})
		}
		started.Wait()
		must(r.reader.RevokeShare(t.Context(), r.share))(t)
		readers.Wait()
		r.owner.share(t, r.diary, r.reader, client.InviteOptions{DailyReadBudget: new(0)})
	}
	equal(t, "reads", r.readsToday(t), 0)
}

func TestABudgetReturnsAtMidnightUTC(t *testing.T) {
	w := newWorld(t)
	const day = 24 * time.Hour
	w.clock.skip(time.Until(time.Now().Truncate(day).Add(2*day - time.Hour)))
	r := w.ration(t, 1, notes("A kiln.")...)
	r.owner, r.reader = w.lasting(t, r.owner), w.lasting(t, r.reader)
	read := func() error { return errorOf(r.reader.Entry(t.Context(), r.ids[0])) }
	check(t, read())
	equal(t, "the wait at 23:00", refused(t, client.CodeRateLimited, read()).RetryAfter.Round(10*time.Minute), time.Hour)
	w.clock.skip(50 * time.Minute)
	w.clock.skip(refused(t, client.CodeRateLimited, read()).RetryAfter)
	equal(t, "reads on the new day", r.readsToday(t), 0)
	equal(t, "hits on the new day", r.reader.find(t, "kiln", byKeyword), r.ids)
	equal(t, "the wait at 00:00", refused(t, client.CodeRateLimited, read()).RetryAfter.Round(10*time.Minute), day)
}
