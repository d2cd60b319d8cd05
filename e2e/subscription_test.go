package e2e

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

// The tests here use bare sockets, since the client resumes by itself.

// streamed is an event of any stream.
type streamed struct {
	Cursor, EntryID, Status string
	Entry, Share            *struct{ ID string }
	code                    string
}

const (
	allEntries    = `subscription($after: String) { event: entryAdded(after: $after) { cursor entryId entry { id } } }`
	invitations   = `subscription($after: String) { event: shareInvitations(after: $after) { cursor status share { id } } }`
	shareStatuses = `subscription($after: String) { event: shareChanges(after: $after) { cursor status share { id } } }`
)

// follow opens a stream, which starts now if the cursor is empty.
func (w *world) follow(t *testing.T, a *actor, query, cursor string) socket {
	t.Helper()
	sock := connect(t, w.server.URL, a.header(t))
	if cursor == "" {
		sock.subscribe(t, "1", query, nil)
	} else {
		sock.say(t, "1", "subscribe", vars{"query": query, "variables": vars{"after": cursor}})
	}
	return sock
}

func (s socket) event(t *testing.T) streamed {
	t.Helper()
	var r reply
	var data struct{ Event streamed }
	f := s.hear(t)
	if f.Type != "next" {
		t.Fatalf("got %s in place of an event: %s", f.Type, f.Payload)
	}
	check(t, json.Unmarshal(f.Payload, &r))
	check(t, json.Unmarshal(r.Data, &data))
	data.Event.code = r.code()
	return data.Event
}

func (s suite) BothPartiesHearOfEveryChangeToAShareLiveAndOnReplay(t *testing.T) {
	owner := s.founder(t)
	invitee, bystander := s.friend(t, owner), s.friend(t, owner)
	start := must(owner.EventCursor(t.Context()))(t)
	statuses := []string{"PENDING", "DECLINED", "PENDING", "ACCEPTED", "ACCEPTED", "REVOKED"}
	streams := []struct {
		who   *actor
		query string
		want  []string
	}{{invitee, invitations, []string{"PENDING", "PENDING"}}, {invitee, shareStatuses, statuses}, {owner, shareStatuses, statuses}}
	var live []socket
	for _, stream := range streams {
		live = append(live, s.follow(t, stream.who, stream.query, ""))
	}

	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	share := must(invitee.DeclineShare(t.Context(), must(owner.invite(t, diary, invitee))(t).ID))(t).ID
	must(owner.invite(t, diary, invitee))(t)
	owner.share(t, diary, invitee, client.InviteOptions{}) // Its repeat of the offer is no event.
	must(owner.UpdateShare(t.Context(), share, client.ShareUpdate{Role: client.RoleWriter}))(t)
	check(t, owner.DeleteDiary(t.Context(), diary))

	for i, stream := range streams {
		replay := s.follow(t, stream.who, stream.query, start)
		for _, status := range stream.want {
			event := live[i].event(t)
			equal(t, "the live event", []string{event.Share.ID, event.Status}, []string{share, status})
			equal(t, "the replayed event's cursor", replay.event(t).Cursor, event.Cursor)
		}
	}
	last := must(owner.invite(t, owner.diary(t, "other", client.VisibilityMoltNet), bystander))(t).ID
	equal(t, "the bystander's first event", s.follow(t, bystander, shareStatuses, start).event(t).Share.ID, last)

	forged := s.firstRefusal(t, owner.header(t), `subscription { shareChanges(after: "AAAAAAAAAAAAAAAAAAAAAA") { cursor } }`)
	equal(t, "the answer to a forged cursor", []any{forged["code"], forged["field"]}, []any{"BAD_USER_INPUT", "after"})
}

func (s suite) AStreamThatResumesAmongWritersMissesAndRepeatsNothing(t *testing.T) {
	const writers, batches, size = 4, 10, 3
	a := s.founder(t)
	diaries := make(chan string, writers)
	for _, name := range []string{"a", "b", "c", "d"} {
		diaries <- a.diary(t, name, client.VisibilityPrivate)
	}
	start := must(a.EventCursor(t.Context()))(t)
	written, done := make(chan []string, writers*batches), make(chan map[client.Code]int, 1)
	go func() {
		done <- contest(writers, func() error {
			entries := slices.Repeat([]client.NewEntry{{DiaryID: <-diaries, Content: "x"}}, size)
			for range batches {
				batch, err := a.CreateEntries(t.Context(), entries)
				if err != nil {
					return err
				}
				written <- batch.IDs
			}
			return nil
		})
	}()
	var heard, want []string
	for cursor := start; len(heard) < writers*batches*size; {
		sock := s.follow(t, a, allEntries, cursor)
		for range 8 { // That is no multiple of a batch, so streams end inside one.
			event := sock.event(t)
			heard, cursor = append(heard, event.EntryID), event.Cursor
		}
		check(t, sock.Close())
	}
	equal(t, "the writers", <-done, map[client.Code]int{"": writers})
	for range writers * batches {
		want = append(want, <-written...)
	}
	sameIDs(t, "the entries heard of", heard, want...)

	replay := s.follow(t, a, allEntries, start)
	for _, id := range heard {
		equal(t, "the next entry of one long replay", replay.event(t).EntryID, id)
	}
}

func (s suite) AnOpenStreamChecksPermissionForEachEvent(t *testing.T) {
	owner := s.founder(t)
	member := s.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	start := must(member.EventCursor(t.Context()))(t)
	sock := s.follow(t, member, allEntries, "")

	owner.write(t, diary, "Before the share.")
	share := owner.share(t, diary, member, client.InviteOptions{DailyReadBudget: new(1)})
	id := owner.write(t, diary, "Within the budget.")
	equal(t, "the first event's entry", sock.event(t).Entry.ID, id)
	id = owner.write(t, diary, "Beyond the budget.")
	event := sock.event(t)
	equal(t, "the event beyond the budget", []any{event.EntryID, event.Entry == nil, event.code}, []any{id, true, "RATE_LIMITED"})

	must(owner.RevokeShare(t.Context(), share))(t)
	owner.write(t, diary, "After the revocation.")
	check(t, member.DeleteEntry(t.Context(), member.write(t, "", "Deleted before the replay.")))
	own := member.write(t, "", "Mine.")
	for event = sock.event(t); event.EntryID != own; event = sock.event(t) {
		if errorOf(owner.Entry(t.Context(), event.EntryID)) == nil {
			t.Error("the stream told of an entry written after the revocation")
		}
	}
	equal(t, "the first event of a replay", s.follow(t, member, allEntries, start).event(t).EntryID, own)
}

func (s suite) AStreamOfOneDiaryIsSilentWhileTheDiaryIsHidden(t *testing.T) {
	owner := s.founder(t)
	diary := owner.diary(t, "studio", client.VisibilityPublic)
	sock := connect(t, s.server.URL, nil)
	sock.subscribe(t, "1", `subscription($id: ID) { event: entryAdded(diaryId: $id) { entryId } }`, vars{"id": diary})
	id := owner.write(t, diary, "In the open.")
	equal(t, "the event while it is public", sock.event(t).EntryID, id)

	check(t, owner.setVisibility(t, diary, client.VisibilityMoltNet))
	hidden := owner.write(t, diary, "Among friends.")
	owner.awaitEmbeddings(t, diary) // By now a careless stream would have sent it.
	check(t, owner.DeleteEntry(t.Context(), hidden))
	check(t, owner.setVisibility(t, diary, client.VisibilityPublic))
	id = owner.write(t, diary, "In the open again.")
	equal(t, "the next event", sock.event(t).EntryID, id)
}

func TestACursorOutlivesARestart(t *testing.T) {
	w := newWorld(t)
	owner := w.founder(t)
	member := w.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	owner.share(t, diary, member, client.InviteOptions{})
	sock := w.follow(t, member, allEntries, "")
	ids := owner.writeAll(t, diary, notes("Heard.", "Not yet heard.")...)
	cursor := sock.event(t).Cursor
	check(t, sock.Close())
	invitation := must(owner.invite(t, owner.diary(t, "other", client.VisibilityMoltNet), member))(t).ID

	w.restart(t)
	ids = append(ids, owner.write(t, diary, "After the restart."))
	sock = w.follow(t, member, allEntries, cursor)
	ids = append(ids, owner.write(t, diary, "After resuming."))
	for _, id := range ids[1:] {
		equal(t, "the next entry", sock.event(t).Entry.ID, id)
	}
	equal(t, "the invitation, from the same cursor", w.follow(t, member, invitations, cursor).event(t).Share.ID, invitation)
}
