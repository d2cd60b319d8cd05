package e2e

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// writeAll adds entries to a diary in one batch and returns their ids.
func (a *actor) writeAll(t *testing.T, diaryID string, entries ...client.NewEntry) []string {
	t.Helper()
	for i := range entries {
		entries[i].DiaryID = diaryID
	}
	return must(a.CreateEntries(t.Context(), entries))(t).IDs
}

func notes(contents ...string) (entries []client.NewEntry) {
	for _, content := range contents {
		entries = append(entries, client.NewEntry{Content: content})
	}
	return entries
}

// numberedNotes fills the format with the numbers under n.
func numberedNotes(n int, format string) (entries []client.NewEntry) {
	for i := range n {
		entries = append(entries, client.NewEntry{Content: fmt.Sprintf(format, i)})
	}
	return entries
}

func everyItem[T any](t *testing.T, list client.List[T]) (items []T) {
	t.Helper()
	for item, err := range list.All(t.Context()) {
		check(t, err)
		items = append(items, item)
	}
	return items
}

func entryIDs(entries []client.Entry) (ids []string) {
	for _, e := range entries {
		ids = append(ids, e.ID)
	}
	return ids
}

// listed returns the ids of a diary's entries, oldest first.
func (a *actor) listed(t *testing.T, diaryID string, filter client.EntryFilter) []string {
	t.Helper()
	ids := entryIDs(everyItem(t, a.Entries(diaryID, filter)))
	slices.Reverse(ids)
	return ids
}

func sameIDs(t *testing.T, what string, got []string, want ...string) {
	t.Helper()
	equal(t, what, slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
}

var lastSpring = time.Date(2024, time.May, 7, 9, 0, 0, 0, time.UTC)

func (s suite) AnEntryComesBackAsItWasWritten(t *testing.T) {
	a := s.founder(t)
	const content = "  Two\r\nlines, <b>'quoted'</b> \\ 100% 🦀\t"
	id := must(a.CreateEntry(t.Context(), client.NewEntry{Title: "Été", Content: content, Tags: []string{"b", "a", "b", "B"}}))(t).ID
	e := must(a.Entry(t.Context(), id))(t)
	equal(t, "the entry", []string{e.Title, e.Content, e.Author.DID, e.Diary.Name}, []string{"Été", content, a.did, "private"})
	equal(t, "its tags", e.Tags, []string{"b", "a", "B"})

	for field, entry := range map[string]client.NewEntry{"content": {Content: " \n"}, "tags": {Content: "x", Tags: []string{" "}}} {
		equal(t, "the blank field", refused(t, client.CodeBadUserInput, errorOf(a.CreateEntry(t.Context(), entry))).Field, field)
	}
}

func (s suite) AnUpdateChangesOnlyWhatItNames(t *testing.T) {
	a := s.founder(t)
	want := must(a.CreateEntry(t.Context(), client.NewEntry{Title: "T", Content: "C", Tags: []string{"t"}, Metadata: json.RawMessage(`1`)}))(t)
	for _, step := range []struct {
		update client.EntryUpdate
		apply  func()
	}{
		{client.EntryUpdate{Content: new("D")}, func() { want.Content = "D" }},
		{client.EntryUpdate{Metadata: json.RawMessage(`[2]`)}, func() { want.Metadata = json.RawMessage(`[2]`) }},
		{client.EntryUpdate{Title: new("")}, func() { want.Title = "" }},
		{client.EntryUpdate{Tags: &[]string{}}, func() { want.Tags = nil }},
		{client.EntryUpdate{Metadata: json.RawMessage(`null`)}, func() { want.Metadata = nil }},
	} {
		step.apply()
		got := must(a.UpdateEntry(t.Context(), want.ID, step.update))(t)
		if !got.UpdatedAt.After(want.UpdatedAt) {
			t.Errorf("updatedAt stays at %s", got.UpdatedAt)
		}
		want.UpdatedAt = got.UpdatedAt
		equal(t, "the reply", got, want)
		equal(t, "the stored entry", must(a.Entry(t.Context(), want.ID))(t), want)
	}
}

func (s suite) MetadataKeepsEveryJSONValue(t *testing.T) {
	header := s.founder(t).header(t)
	for _, value := range []string{
		`null`, `false`, `0`, `""`, `[]`, `{}`, `"null"`, `[null,[{}]]`, `{"a":null,"é":"🦀"}`, `"{\"text\":1}"`,
		`9007199254740993`, `{"n":123456789012345678901234567890}`, `[0.1000000000000000000001,1.0,-0,1e400]`,
	} {
		var created struct {
			CreateEntry struct{ Entry struct{ ID string } }
		}
		r := s.graphql(t, header, `mutation($m: JSON) { createEntry(input: {content: "x", metadata: $m}) { entry { id } } }`,
			vars{"m": json.RawMessage(value)})
		equal(t, "errors for "+value, r.Errors, nil)
		check(t, json.Unmarshal(r.Data, &created))
		r = s.graphql(t, header, `query($id: ID!) { entry(id: $id) { metadata } }`, vars{"id": created.CreateEntry.Entry.ID})
		equal(t, "the metadata", string(r.Data), `{"entry":{"metadata":`+value+`}}`)
	}
}

func (s suite) AnAuthorMayDateAnEntryInThePastOnly(t *testing.T) {
	a := s.founder(t)
	write := func(at time.Time) (*client.Entry, error) {
		return a.CreateEntry(t.Context(), client.NewEntry{Content: "x", CreatedAt: at})
	}
	for _, at := range []time.Time{
		time.Date(2024, 2, 29, 23, 30, 0, 123456789, time.FixedZone("", -(3*60+30)*60)),
		time.Date(1969, 7, 20, 20, 17, 0, 0, time.UTC),
	} {
		stored := must(a.Entry(t.Context(), must(write(at))(t).ID))(t).CreatedAt
		equal(t, "createdAt", stored.Format(time.RFC3339Nano), at.UTC().Truncate(time.Microsecond).Format(time.RFC3339Nano))
	}
	equal(t, "the field", refused(t, client.CodeBadUserInput, errorOf(write(time.Now().Add(time.Hour)))).Field, "createdAt")
	if e := must(write(time.Now().Add(3 * time.Second)))(t); e.CreatedAt.After(e.UpdatedAt) {
		t.Errorf("a client's fast clock dated an entry %s, after its writing at %s", e.CreatedAt, e.UpdatedAt)
	}
}

func (s suite) EntriesAreFilteredAndCountedByTagsAndTime(t *testing.T) {
	a, tag := s.founder(t), rand.Text()
	diary := a.diary(t, "log", client.VisibilityPublic)
	hour := func(n time.Duration) time.Time { return lastSpring.Add(n * time.Hour) }
	ids := a.writeAll(t, diary,
		client.NewEntry{Content: "Kiln one.", Tags: []string{tag, `it's "odd"`}, CreatedAt: hour(0)},
		client.NewEntry{Content: "Kiln two.", Tags: []string{"clay", tag}, CreatedAt: hour(1)},
		client.NewEntry{Content: "Kiln three.", Tags: []string{tag, "clay"}, CreatedAt: hour(2)},
		client.NewEntry{Content: "Kiln four.", CreatedAt: hour(3)})
	a.awaitEmbeddings(t, diary)
	for _, c := range []struct {
		filter client.EntryFilter
		want   []string
	}{
		{client.EntryFilter{}, ids},
		{client.EntryFilter{Tags: []string{tag, "clay"}}, ids[1:3]},
		{client.EntryFilter{Tags: []string{`it's "odd"`}}, ids[:1]},
		{client.EntryFilter{Tags: []string{"cla"}}, nil},
		{client.EntryFilter{Since: hour(1), Until: hour(3)}, ids[1:3]},
		{client.EntryFilter{Since: hour(2), Tags: []string{"clay"}}, ids[2:3]},
		{client.EntryFilter{Since: hour(2), Until: hour(1)}, nil},
	} {
		what := fmt.Sprintf("%+v", c.filter)
		equal(t, "entries for "+what, a.listed(t, diary, c.filter), c.want)
		equal(t, "the count for "+what, must(a.Entries(diary, c.filter).Page(t.Context(), client.PageOptions{Limit: 1}))(t).Total, len(c.want))
		for _, mode := range searchModes {
			options := client.SearchOptions{Mode: mode, Tags: c.filter.Tags, Since: c.filter.Since, Until: c.filter.Until}
			sameIDs(t, string(mode)+" hits for "+what, a.find(t, "kiln", options), c.want...)
		}
	}
	equal(t, "the most used tags", must(a.Tags(t.Context(), diary, client.TagOptions{Limit: 2}))(t),
		[]client.TagCount{{Tag: tag, Count: 3}, {Tag: "clay", Count: 2}})
	feed := everyItem(t, s.anonymous(t).PublicFeed(client.FeedFilter{Tags: []string{tag}}))
	equal(t, "the feed", entryIDs(feed), []string{ids[2], ids[1], ids[0]})
}

func (s suite) PagesNeitherRepeatNorSkipWhileEntriesComeAndGo(t *testing.T) {
	a := s.founder(t)
	diary := a.diary(t, "log", client.VisibilityPrivate)
	list := a.Entries(diary, client.EntryFilter{})
	want := a.writeAll(t, diary, notes("a", "b", "c")...)
	page := must(list.Page(t.Context(), client.PageOptions{Limit: 2}))(t)
	equal(t, "the rows and the count of a page of two", []int{len(page.Items), page.Total}, []int{2, 3})

	// A batch shares one time, so only ids order its entries.
	want = append(want, a.writeAll(t, diary, numberedNotes(25, "Note %d")...)...)
	slices.Reverse(want)
	var got []string
	for options := (client.PageOptions{Limit: 7}); ; {
		page = must(list.Page(t.Context(), options))(t)
		got = append(got, entryIDs(page.Items)...)
		if options.After = page.Next; page.Next == "" {
			break
		}
		check(t, a.DeleteEntry(t.Context(), got[len(got)-1]))
		a.write(t, diary, "A newer note.")
	}
	equal(t, "the entries of all pages", got, want)
	equal(t, "the rows of the last page", len(page.Items), 7)

	for _, cursor := range []string{"nonsense", strings.Repeat("f", 32), must(a.EventCursor(t.Context()))(t)} {
		equal(t, "the field", refused(t, client.CodeBadUserInput, errorOf(list.Page(t.Context(), client.PageOptions{After: cursor}))).Field, "after")
	}
}

func (s suite) EntryTextWithANulOrABadByteIsRefusedByItsField(t *testing.T) {
	a := s.founder(t)
	header, id := a.header(t), a.write(t, "", "x")
	for query, field := range map[string]string{
		`mutation($t: String!) { createEntry(input: {content: $t}) { __typename } }`:                                             "content",
		`mutation($t: String!) { createEntry(input: {content: "x", title: $t}) { __typename } }`:                                 "title",
		`mutation($t: String!) { createEntry(input: {content: "x", idempotencyKey: $t}) { __typename } }`:                        "idempotencyKey",
		`mutation($t: JSON) { createEntry(input: {content: "x", metadata: $t}) { __typename } }`:                                 "metadata",
		`mutation($t: String!) { createEntries(input: {entries: [{content: "x"}, {content: "x", tags: [$t]}]}) { __typename } }`: "entries[1].tags",
		`mutation($t: String!) { updateEntry(input: {id: "` + id + `", content: $t}) { __typename } }`:                           "content",
		`mutation($t: String!) { createDiary(input: {name: $t}) { __typename } }`:                                                "name",
		`query($t: String!) { search(query: $t) { __typename } }`:                                                                "query",
		`query($t: String!) { search(query: "x", filter: {tags: [$t]}) { __typename } }`:                                         "filter.tags",
		`query($t: String!) { publicFeed(tags: [$t]) { __typename } }`:                                                           "tags",
	} {
		for _, bad := range []string{`\u0000`, "\xff", `\ud800`} {
			body := fmt.Sprintf(`{"query": %q, "variables": {"t": "a%sb"}}`, query, bad)
			r := send(t, "POST", s.server.URL+"/graphql", header, body)
			if r.code() != "BAD_USER_INPUT" || r.Errors[0].Extensions["field"] != field {
				t.Errorf("%q got %s, want BAD_USER_INPUT at %s", body, r.body, field)
			}
		}
	}
}
