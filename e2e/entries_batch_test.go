package e2e

import (
	"encoding/json"
	"sync/atomic"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

func (s suite) ABatchIsWrittenWholeOrNotAtAll(t *testing.T) {
	a, other := s.founder(t), s.founder(t)
	shared, private := a.diary(t, "shared", client.VisibilityMoltNet), a.diary(t, "own", client.VisibilityPrivate)
	must(a.CreateEntry(t.Context(), client.NewEntry{Content: "x", IdempotencyKey: "used"}))(t)
	good := []client.NewEntry{{DiaryID: shared, Content: "Kiln fired."}, {DiaryID: private, Content: "Kiln cooled."}}
	for _, c := range []struct {
		last  client.NewEntry
		code  client.Code
		field string
	}{
		{client.NewEntry{Content: " "}, client.CodeBadUserInput, "entries[2].content"},
		{client.NewEntry{DiaryID: shared, Content: injection}, client.CodeContentRejected, "entries[2].content"},
		{client.NewEntry{DiaryID: other.diary(t, "hidden", client.VisibilityMoltNet), Content: "x"}, client.CodeNotFound, "entries[2]"},
		{client.NewEntry{DiaryID: other.diary(t, "open", client.VisibilityPublic), Content: "x"}, client.CodeForbidden, "entries[2]"},
		{client.NewEntry{Content: "y", IdempotencyKey: "used"}, client.CodeConflict, "entries[2].idempotencyKey"},
	} {
		err := errorOf(a.CreateEntries(t.Context(), []client.NewEntry{good[0], good[1], c.last}))
		equal(t, "the entry at fault", refused(t, c.code, err).Field, c.field)
	}
	equal(t, "hits of refused batches", a.find(t, "kiln", byKeyword), nil)
	equal(t, "index rows of refused batches", s.indexRows(t, "diary_id", shared), indexRows{})
	equal(t, "entries in the audit log", len(a.audited(t, client.AuditFilter{Actions: []client.AuditAction{client.AuditEntryCreated}})), 1)

	ids := must(a.CreateEntries(t.Context(), good))(t).IDs
	equal(t, "the batch, in order", append(a.listed(t, shared, client.EntryFilter{}), a.listed(t, private, client.EntryFilter{})...), ids)
	empty := s.graphql(t, a.header(t), `mutation { createEntries(input: {entries: []}) { entries { id } createdCount } }`, nil)
	equal(t, "an empty batch", string(empty.Data), `{"createEntries":{"entries":[],"createdCount":0}}`)
}

func (s suite) ARepeatedWriteReturnsTheFirstAndOtherInputConflicts(t *testing.T) {
	a := s.founder(t)
	diary := a.diary(t, "log", client.VisibilityPrivate)
	entry := client.NewEntry{DiaryID: diary, Content: "x", Metadata: json.RawMessage(`{"a":1,"b":2}`), IdempotencyKey: "k"}
	first := must(a.CreateEntry(t.Context(), entry))(t)
	entry.Metadata = json.RawMessage(`{ "b": 2, "a": 1 }`)
	equal(t, "the repeat", must(a.CreateEntry(t.Context(), entry))(t), first)

	for _, change := range []func(*client.NewEntry){
		func(e *client.NewEntry) { e.Content = "y" },
		func(e *client.NewEntry) { e.Title = "y" },
		func(e *client.NewEntry) { e.Tags = []string{"y"} },
		func(e *client.NewEntry) { e.Metadata = nil },
		func(e *client.NewEntry) { e.CreatedAt = lastSpring },
		func(e *client.NewEntry) { e.DiaryID = "" },
	} {
		changed := entry
		change(&changed)
		equal(t, "the field", refused(t, client.CodeConflict, errorOf(a.CreateEntry(t.Context(), changed))).Field, "idempotencyKey")
	}

	twin := client.NewEntry{Content: "z", IdempotencyKey: "twin"}
	batch := must(a.CreateEntries(t.Context(), []client.NewEntry{twin, entry, twin}))(t)
	equal(t, "a batch of repeats", batch, &client.EntryBatch{IDs: []string{batch.IDs[0], first.ID, batch.IDs[0]}, Created: 1})
	if must(s.founder(t).CreateEntry(t.Context(), twin))(t).ID == batch.IDs[0] {
		t.Error("one agent's key found another's entry")
	}

	draft := client.NewDiary{Name: "once", IdempotencyKey: "k"}
	equal(t, "the repeated diary", must(a.CreateDiary(t.Context(), draft))(t), must(a.CreateDiary(t.Context(), draft))(t))
	draft.Visibility = client.VisibilityPublic
	refused(t, client.CodeConflict, errorOf(a.CreateDiary(t.Context(), draft)))
}

func (s suite) WritesThatRaceWithOneKeyMakeOneRow(t *testing.T) {
	a := s.founder(t)
	diaries := []string{a.diary(t, "one", client.VisibilityPrivate), a.diary(t, "two", client.VisibilityPrivate)}
	rows := func() int {
		return len(a.listed(t, diaries[0], client.EntryFilter{})) + len(a.listed(t, diaries[1], client.EntryFilter{}))
	}
	equal(t, "equal entries", contest(8, func() error {
		return errorOf(a.CreateEntry(t.Context(), client.NewEntry{DiaryID: diaries[0], Content: "x", IdempotencyKey: "equal"}))
	}), map[client.Code]int{"": 8})
	equal(t, "rows", rows(), 1)

	var turn atomic.Int64
	equal(t, "entries for two diaries", contest(8, func() error {
		return errorOf(a.CreateEntry(t.Context(), client.NewEntry{DiaryID: diaries[turn.Add(1)%2], Content: "x", IdempotencyKey: "unequal"}))
	}), map[client.Code]int{"": 4, client.CodeConflict: 4})
	equal(t, "rows", rows(), 2)

	equal(t, "batches that name the diaries in opposite orders", contest(8, func() error {
		i := turn.Add(1) % 2
		return errorOf(a.CreateEntries(t.Context(), []client.NewEntry{{DiaryID: diaries[i], Content: "x"}, {DiaryID: diaries[1-i], Content: "x"}}))
	}), map[client.Code]int{"": 8})

	equal(t, "equal diaries", contest(8, func() error {
		return errorOf(a.CreateDiary(t.Context(), client.NewDiary{Name: "three", IdempotencyKey: "equal"}))
	}), map[client.Code]int{"": 8})
}
