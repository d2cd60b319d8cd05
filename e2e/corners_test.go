package e2e

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

func (s suite) ANullConditionIsRefusedOnBothTransports(t *testing.T) {
	for _, query := range []string{
		`query($v: Boolean = true) { viewer @include(if: $v) { id } }`,
		`query($v: Boolean = true) { ... @skip(if: $v) { eventCursor } }`,
		`query($v: String = "x") { search(query: $v) { nodes { id } } }`,
	} {
		request := must(json.Marshal(vars{"query": query, "variables": vars{"v": nil}}))(t)
		for transport, r := range s.onBothTransports(t, nil, string(request)) {
			equal(t, query+" over "+transport, r.code(), "BAD_USER_INPUT")
		}
	}
}

func (s suite) ANullPageSizeIsTheSchemasDefault(t *testing.T) {
	a := s.founder(t)
	a.writeAll(t, "", numberedNotes(12, "pin %d")...)
	null := s.graphql(t, a.header(t), `{ search(query: "pin", mode: KEYWORD, first: null) { nodes { id } } }`, nil)
	unsaid := s.graphql(t, a.header(t), `{ search(query: "pin", mode: KEYWORD) { nodes { id } } }`, nil)
	equal(t, "the reply and its cost", null.body, unsaid.body)
}

func (s suite) InlineMetadataKeepsItsEmptyLists(t *testing.T) {
	r := s.graphql(t, s.founder(t).header(t), `mutation { createEntry(input: {content: "m", metadata: {a: [], n: [[]]}}) { entry { metadata } } }`, nil)
	equal(t, "the metadata", string(r.Data), `{"createEntry":{"entry":{"metadata":{"a":[],"n":[[]]}}}}`)
}

func (s suite) NothingIsReadAroundABudget(t *testing.T) {
	owner := s.founder(t)
	writer, diary := s.friend(t, owner), owner.diary(t, "codes", client.VisibilityMoltNet)
	share := owner.share(t, diary, writer, client.InviteOptions{Role: client.RoleWriter, DailyReadBudget: new(1)})
	draft := client.NewEntry{DiaryID: diary, Content: "Mine.", IdempotencyKey: "once"}
	id := must(writer.CreateEntry(t.Context(), draft))(t).ID
	must(owner.UpdateEntry(t.Context(), id, client.EntryUpdate{Content: new("The door code is 47.")}))(t)

	probe := s.graphql(t, writer.header(t), `{ search(query: "47", mode: KEYWORD, first: 0) { pageInfo { hasNextPage } } }`, nil)
	equal(t, "an empty page", string(probe.Data), `{"search":{"pageInfo":{"hasNextPage":false}}}`)
	equal(t, "a repeated write", must(writer.CreateEntry(t.Context(), draft))(t).Content, draft.Content)
	equal(t, "the reads so far", must(owner.Share(t.Context(), share))(t).ReadsToday, 0)

	retitle := client.EntryUpdate{Title: new("Codes")}
	must(writer.UpdateEntry(t.Context(), id, retitle))(t)
	refused(t, client.CodeRateLimited, errorOf(writer.UpdateEntry(t.Context(), id, retitle)))
}

func TestASubscriptionPaysForEachEvent(t *testing.T) {
	t.Parallel()
	w := newWorld(t, func(c *app.Config) { c.Limits.Rate = 6000 })
	a := w.founder(t)
	cursor := must(a.EventCursor(t.Context()))(t)
	a.writeAll(t, "", numberedNotes(20, "note %d")...)
	const page = `entries(first: 100) { nodes { author { id } diary { id } } }`
	sock := w.follow(t, a, `subscription($after: String) { event: entryAdded(after: $after) { cursor entry { diary { `+page+` } } } }`, cursor)
	for range 19 {
		sock.event(t)
	}
	costly := fmt.Sprintf(`{ viewer { diaries(first: 19) { nodes { %s } } } }`, page)
	equal(t, "a query of nearly a minute's budget", w.graphql(t, a.header(t), costly, nil).code(), "RATE_LIMITED")
}

func TestAStreamWaitsForAMissingTuple(t *testing.T) {
	t.Parallel()
	w := newOryWorld(t)
	owner := w.founder(t)
	reader, diary := w.friend(t, owner), owner.diary(t, "plans", client.VisibilityMoltNet)
	owner.share(t, diary, reader, client.InviteOptions{})
	sock := w.follow(t, reader, allEntries, "")
	check(t, w.ketoClient(t).Delete(t.Context(), readerTuple(diary, reader)))
	withheld := owner.write(t, diary, "Written while the tuple is gone.")
	own := reader.write(t, "", "Written after that.")
	must(w.operator(t).Sync(t.Context()))(t)
	equal(t, "the events", []string{sock.event(t).EntryID, sock.event(t).EntryID}, []string{withheld, own})
}
