package e2e

import (
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

var privacySeed = flag.Uint64("privacy-seed", 1, "the seed of the society that tests the rules of privacy")

func TestEveryReadAgreesWithTheModelOfPrivacy(t *testing.T) {
	newSociety(t, newWorld(t, func(c *app.Config) { c.ShareDepth, c.Limits.QueryCost = 2, 1_000_000 }), *privacySeed).play(t)
}

func (s *society) play(t *testing.T) {
	for _, d := range s.diaries {
		s.enter(t, &modelEntry{diary: d, author: d.owner})
	}
	for i := 0; i < 3 && !t.Failed(); i++ {
		s.clock.skip(round)
		for range 60 {
			s.act(t)
		}
		// Everyone hears this one, so it marks the end of a replay.
		s.enter(t, &modelEntry{diary: s.diaries[0], author: s.keyed[0]})
		s.awaitAllEmbeddings(t)
		for _, v := range s.views() {
			s.checkLists(t, v)
			s.checkFetches(t, v)
			s.checkReplay(t, v)
		}
		for _, auditor := range s.keyed {
			s.checkVisibleTo(t, auditor)
			s.checkAudience(t, auditor)
			s.checkExport(t, view{auditor, pick(s, []string{""}, s.ringsOf(auditor, "ctx:"))})
		}
	}
	s.checkHiddenEntriesLeaveNoTrace(t)
}

// view is a caller, who may be a stranger, in a context or in none.
type view struct{ caller, context string }

func (s *society) views() []view {
	views := []view{{stranger, ""}}
	for _, caller := range s.keyed {
		views = append(views, view{caller, ""})
		for _, context := range s.ringsOf(caller, "ctx:") {
			views = append(views, view{caller, context})
		}
	}
	return append(views, view{pick(s, s.keyed), "ctx:unknown"}, view{pick(s, s.keyed), pick(s, s.rings[:3])})
}

func (s *society) headerOf(v view) http.Header {
	if v.caller == stranger {
		return nil
	}
	return s.agents[v.caller].in(v.context).headers
}

func (s *society) seen(v view, also func(*modelEntry) bool) []*modelEntry {
	return s.where(func(e *modelEntry) bool { return s.reads(v.caller, v.context, e) && also(e) })
}

func (s *society) awaitAllEmbeddings(t *testing.T) {
	eventually(t, "all is embedded", func() bool { return s.count(t, `SELECT count(*) FROM documents WHERE NOT embedded`) == 0 })
}

func (w *world) count(t *testing.T, query string, args ...any) (n int) {
	t.Helper()
	conn := w.sql(t)
	check(t, conn.QueryRow(t.Context(), query, args...).Scan(&n))
	check(t, conn.Close(t.Context()))
	return n
}

type (
	listedEntry struct {
		ID          string
		DerivedFrom []listedEntry
	}
	entryList struct {
		TotalCount int
		Nodes      []listedEntry
	}
)

func (l entryList) ids() (ids []string) {
	for _, e := range l.Nodes {
		ids = append(ids, e.ID)
	}
	slices.Sort(ids)
	return ids
}

// survey asks for all that lists, counts and searches can tell.
func (s *society) survey(t *testing.T, v view) reply {
	query := `{ feed: publicFeed(first: 100) { totalCount nodes { id content } }`
	for _, mode := range []string{"HYBRID", "KEYWORD", "SEMANTIC"} {
		query += fmt.Sprintf(` %s: search(query: "lantern harbour", mode: %[1]s, first: 100, filter: {includePublic: true}) {
			nodes { id } edges { score snippet cursor explanation { source value detail } } notices { kind diaryId } pageInfo { hasNextPage } }`, mode)
	}
	for i, d := range s.diaries {
		query += fmt.Sprintf(` diary%d: diary(id: %q) { updatedAt pendingEmbeddings tags(first: 100) { tag count }
			entries(first: 100) { totalCount nodes { id derivedFrom { id } } } }`, i, d.id)
	}
	r := s.graphql(t, s.headerOf(v), query+"}", nil)
	if r.Errors != nil {
		t.Fatalf("%v: %+v", v, r.Errors)
	}
	return r
}

func (s *society) checkLists(t *testing.T, v view) {
	r := s.survey(t, v)
	var got map[string]struct {
		entryList
		Entries entryList
		Tags    []struct{ Tag string }
		Edges   []struct{ Snippet string }
	}
	check(t, json.Unmarshal(r.Data, &got))
	agree := func(what string, list entryList, among func(*modelEntry) bool) []*modelEntry {
		want := s.seen(v, among)
		equal(t, fmt.Sprint(v, what), list.ids(), idsOf(want))
		return want
	}
	equal(t, fmt.Sprint(v, "the feed's count"), got["feed"].TotalCount, len(agree("the feed", got["feed"].entryList, func(e *modelEntry) bool { return e.diary.public })))
	for _, mode := range []string{"HYBRID", "KEYWORD", "SEMANTIC"} {
		for _, e := range agree(mode, got[mode].entryList, func(e *modelEntry) bool { return mode != "SEMANTIC" || !e.diary.private }) {
			equal(t, "a snippet of "+e.tag, strings.Contains(fmt.Sprint(got[mode].Edges), e.tag), true)
		}
	}
	for i, d := range s.diaries {
		diary := got[fmt.Sprint("diary", i)]
		want := agree("a diary", diary.Entries, func(e *modelEntry) bool { return e.diary == d })
		equal(t, fmt.Sprint(v, "its count and tags"), []int{diary.Entries.TotalCount, len(diary.Tags)}, []int{len(want), len(want)})
		for _, node := range diary.Entries.Nodes {
			e := s.where(func(e *modelEntry) bool { return e.id == node.ID })[0]
			agree("derivedFrom", entryList{Nodes: node.DerivedFrom}, func(source *modelEntry) bool { return slices.Contains(e.derivedFrom, source) })
		}
	}
	for _, e := range s.entries {
		if !s.reads(v.caller, v.context, e) && (strings.Contains(r.body, e.tag) || strings.Contains(r.body, e.id)) {
			t.Errorf("%v is told of %+v", v, e)
		}
	}
}

// checkFetches asks for entries by their IDs, and by their links in the signed diary.
func (s *society) checkFetches(t *testing.T, v view) {
	signed, asked := s.diaries[2], some(s, 8, s.entries)
	query := fmt.Sprintf(`{ diary(id: %q) { chain { links(first: 100) { nodes { entry { id } } } } }`, signed.id)
	for i, e := range asked {
		query += fmt.Sprintf(` %s: %s(id: %q) { id }`, e.tag, []string{"entry", "node"}[i%2], e.id)
	}
	r := s.graphql(t, s.headerOf(v), query+"}", nil)
	equal(t, "errors", r.Errors, nil)
	for _, e := range s.entries {
		if e.diary == signed || slices.Contains(asked, e) {
			equal(t, fmt.Sprintf("%v fetching %+v", v, e), strings.Contains(r.body, e.id), s.reads(v.caller, v.context, e))
		}
	}
}

func (s *society) checkReplay(t *testing.T, v view) {
	if v.caller == stranger {
		return
	}
	conn := connect(t, s.server.URL, s.headerOf(v))
	defer conn.Close()
	conn.say(t, "1", "subscribe", vars{"query": `subscription($after: String) { entryAdded(after: $after) { entryId } }`, "variables": vars{"after": s.cursor}})
	var got []string
	for last := s.entries[len(s.entries)-1].id; !slices.Contains(got, last); {
		got = append(got, conn.hearEntry(t).EntryID)
	}
	slices.Sort(got)
	equal(t, fmt.Sprint(v, "a replay"), got, idsOf(s.seen(v, func(e *modelEntry) bool { return slices.Contains(e.diary.members, v.caller) })))
}

func (s *society) checkExport(t *testing.T, v view) {
	var bundle strings.Builder
	d := pick(s, slices.DeleteFunc(slices.Clone(s.diaries), func(d *modelDiary) bool { return !d.admits(v.caller) }))
	must(s.agents[v.caller].InContext(v.context).Export(t.Context(), &bundle, client.ExportOptions{DiaryID: d.id}))(t)
	for _, e := range s.entries {
		equal(t, fmt.Sprintf("%v exporting %+v", v, e), strings.Contains(bundle.String(), e.tag), e.diary == d && s.reads(v.caller, v.context, e))
	}
}

// audited is what an agent may ask about: what it wrote, and what follows its diaries.
func (s *society) audited(auditor string, also func(*modelEntry) bool) []*modelEntry {
	return s.seen(view{auditor, ""}, func(e *modelEntry) bool {
		return (e.author == auditor || !e.restricted && !e.hidden && e.diary.owner == auditor) && also(e)
	})
}

func (s *society) checkVisibleTo(t *testing.T, auditor string) {
	for _, entity := range slices.Concat(without(s.keyed, auditor), keyless, s.ringsOf(auditor, ""), []string{stranger}) {
		listeners := []string{entity}
		if s.circles[entity] != nil {
			listeners = s.audience(auditor, entity)
		}
		want := s.audited(auditor, func(e *modelEntry) bool {
			// An agent knows of the shares of its own diaries alone.
			reads := s.agents[entity] != nil && (e.diary.owner == auditor || e.diary.public) && s.reads(entity, "", e)
			return slices.Contains(e.diary.members, auditor) && (reads || every(listeners, func(who string) bool { return s.hears(who, e, false) }))
		})
		got := ask[entryList](t, s.world, s.agents[auditor].headers, `query($e: String!) { visibleTo(entity: $e, first: 100) { totalCount nodes { id } } }`, vars{"e": entity})
		equal(t, auditor+" asks what is visible to "+entity, []any{got.TotalCount, got.ids()}, []any{len(want), idsOf(want)})
	}
}

func (s *society) checkAudience(t *testing.T, auditor string) {
	for _, e := range s.audited(auditor, func(*modelEntry) bool { return true }) {
		for _, l := range ask[[]struct {
			Entity, Reason string
			Hears          bool
			Reads          *bool
			MissingConsent []string
		}](t, s.world, s.agents[auditor].headers, `query($id: ID!) { audience(entryId: $id) { entity reason hears reads missingConsent } }`, vars{"id": e.id}) {
			what, reader := fmt.Sprintf("%+v in the audience of %+v", l, e), l.Entity
			if s.agents[reader] == nil {
				reader = stranger
			}
			equal(t, what+" hears", l.Hears, s.hears(l.Entity, e, false))
			if l.Reads != nil {
				equal(t, what+" reads", *l.Reads, s.reads(reader, "", e))
			}
			if l.Reason == "CONSENT_MISSING" {
				equal(t, what+" lacks", l.MissingConsent, slices.Compact(slices.Sorted(slices.Values(s.missing(l.Entity, e)))))
			}
		}
	}
}

// checkHiddenEntriesLeaveNoTrace has one agent confide in another in every diary that it can
// write to. The entries are left waiting for their embeddings too.
func (s *society) checkHiddenEntriesLeaveNoTrace(t *testing.T) {
	author, friend := s.keyed[2], s.keyed[3]
	views := slices.DeleteFunc(s.views(), func(v view) bool {
		return (v.caller == author || v.caller == friend) && every(s.audience(v.caller, v.context), func(who string) bool { return who == author || who == friend })
	})
	surveys := func() (all []string) {
		for _, v := range views {
			all = append(all, string(s.survey(t, v).Data))
		}
		return all
	}
	logs := func() (all []string) {
		for _, owner := range s.keyed[:2] {
			all = append(all, string(ask[json.RawMessage](t, s.world, s.agents[owner].headers, `{ auditLog { totalCount nodes { id } } }`, nil)))
		}
		return all
	}
	surveyed, logged, known := surveys(), logs(), len(s.entries)
	for _, d := range slices.Repeat(s.diaries, 3) {
		if slices.Contains(d.members, author) {
			s.enter(t, &modelEntry{diary: d, author: author, grants: []string{friend}})
		}
	}
	hidden := idsOf(s.entries[known:])
	equal(t, "whether the friend read any", slices.Contains(s.agents[friend].sees(t, hidden...), true), true)
	equal(t, "the owners' logs", logs(), logged)
	s.awaitAllEmbeddings(t)
	must(s.sql(t).Exec(t.Context(), `UPDATE documents SET embedded = false WHERE entry_id = $1`, hidden[0]))(t)
	equal(t, "what the others observe", surveys(), surveyed)
}
