package e2e

import (
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

// indexRows counts what the search index holds.
type indexRows struct{ Documents, Postings, Chunks int }

// indexRows counts for one diary_id or entry_id.
func (w *world) indexRows(t *testing.T, column, id string) (rows indexRows) {
	t.Helper()
	conn := w.sql(t)
	defer conn.Close(t.Context())
	for table, n := range map[string]*int{"documents": &rows.Documents, "postings": &rows.Postings, "chunks": &rows.Chunks} {
		key := column
		if column == "diary_id" && table != "documents" {
			key = "compartment" // A diary's unrestricted entries are filed under its id.
		}
		check(t, conn.QueryRow(t.Context(), `SELECT count(*) FROM `+table+` WHERE `+key+` = $1`, id).Scan(n))
	}
	return rows
}

func (a *actor) setVisibility(t *testing.T, diaryID string, visibility client.Visibility) error {
	t.Helper()
	return errorOf(a.UpdateDiary(t.Context(), diaryID, client.DiaryUpdate{Visibility: visibility}))
}

func (s suite) NarrowingToPrivateDropsTheIndexAndRevokesEveryShare(t *testing.T) {
	owner := s.founder(t)
	member, invitee := s.friend(t, owner), s.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityPublic)
	id := owner.write(t, diary, "The kiln is fired.")
	accepted := owner.share(t, diary, member, client.InviteOptions{})
	pending := must(owner.Invite(t.Context(), diary, invitee.did, client.InviteOptions{}))(t).ID
	owner.awaitEmbeddings(t, diary)
	indexed := s.indexRows(t, "diary_id", diary)
	equal(t, "vectors", indexed.Chunks, 1)

	check(t, owner.setVisibility(t, diary, client.VisibilityMoltNet))
	refused(t, client.CodeNotFound, errorOf(s.anonymous(t).Entry(t.Context(), id)))
	equal(t, "the member's hits while it is shared", member.find(t, "pottery oven", byMeaning), []string{id})

	must(owner.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Name: new("a new secret name"), Visibility: client.VisibilityPrivate}))(t)
	equal(t, "index rows", s.indexRows(t, "diary_id", diary), indexRows{})
	equal(t, "the owner's hits", owner.find(t, "kiln", byKeyword), []string{id})
	for a, id := range map[*actor]string{member: accepted, invitee: pending} {
		share := must(a.Share(t.Context(), id))(t)
		equal(t, "the share", []string{string(share.Status), share.DiaryName, share.DiaryID}, []string{"REVOKED", "studio", ""})
	}
	s.awaitTuples(t, diary, "owner")

	check(t, owner.setVisibility(t, diary, client.VisibilityMoltNet))
	owner.awaitEmbeddings(t, diary)
	equal(t, "index rows after widening", s.indexRows(t, "diary_id", diary), indexed)
	equal(t, "the former member's hits after widening", member.find(t, "kiln", client.SearchOptions{}), nil)
}

func (s suite) WideningNamesTheEntriesInTheWayAndThenIndexesAll(t *testing.T) {
	a := s.founder(t)
	diary := a.diary(t, "own", client.VisibilityPrivate)
	// The obstacles lie beyond the first batch that the server reads.
	a.writeAll(t, diary, numberedNotes(250, "%d")...)
	ids := a.writeAll(t, diary, client.NewEntry{Content: envelope}, client.NewEntry{Content: "x", Title: injection}, client.NewEntry{Content: "The kiln is fired."})
	for _, visibility := range []client.Visibility{client.VisibilityMoltNet, client.VisibilityPublic} {
		equal(t, "the entries in the way", refused(t, client.CodeContentRejected, a.setVisibility(t, diary, visibility)).EntryIDs, ids[:2])
	}
	equal(t, "the visibility", must(a.Diary(t.Context(), diary))(t).Visibility, client.VisibilityPrivate)
	equal(t, "index rows", s.indexRows(t, "diary_id", diary), indexRows{})

	check(t, a.DeleteEntry(t.Context(), ids[0]))
	must(a.UpdateEntry(t.Context(), ids[1], client.EntryUpdate{Title: new("")}))(t)
	check(t, a.setVisibility(t, diary, client.VisibilityMoltNet))
	equal(t, "indexed entries", s.indexRows(t, "diary_id", diary).Documents, 252)
	equal(t, "hits", a.find(t, "kiln", byKeyword), ids[2:])
	check(t, a.DeleteDiary(t.Context(), diary))
}

func (s suite) DeletingADiaryLeavesNothingOfIt(t *testing.T) {
	owner := s.founder(t)
	member := s.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	id, share := owner.write(t, diary, "The kiln is fired."), owner.share(t, diary, member, client.InviteOptions{})
	owner.awaitEmbeddings(t, diary)
	equal(t, "hits before", member.find(t, "kiln", client.SearchOptions{}), []string{id})

	check(t, owner.DeleteDiary(t.Context(), diary))
	equal(t, "hits after", member.find(t, "kiln", client.SearchOptions{}), nil)
	refused(t, client.CodeNotFound, errorOf(owner.Entry(t.Context(), id)))
	equal(t, "index rows", s.indexRows(t, "diary_id", diary), indexRows{})
	s.awaitTuples(t, diary)
	equal(t, "the share", must(member.RevokeShare(t.Context(), share))(t).Status, client.ShareRevoked)
	refused(t, client.CodeConflict, errorOf(member.AcceptShare(t.Context(), share)))
	refused(t, client.CodeConflict, errorOf(owner.UpdateShare(t.Context(), share, client.ShareUpdate{Role: client.RoleWriter})))
	owner.diary(t, "studio", client.VisibilityMoltNet)
}

func (s suite) DiaryNamesAreUniqueAndTheDefaultDiaryStaysPrivate(t *testing.T) {
	a := s.founder(t)
	diary := must(a.CreateDiary(t.Context(), client.NewDiary{Name: "log"}))(t)
	equal(t, "the default visibility", diary.Visibility, client.VisibilityPrivate)
	refused(t, client.CodeConflict, errorOf(a.CreateDiary(t.Context(), client.NewDiary{Name: "log"})))
	refused(t, client.CodeConflict, errorOf(a.UpdateDiary(t.Context(), diary.ID, client.DiaryUpdate{Name: new("public")})))
	for _, name := range []string{" ", "log ", "two\nlines"} {
		refused(t, client.CodeBadUserInput, errorOf(a.CreateDiary(t.Context(), client.NewDiary{Name: name})))
		refused(t, client.CodeBadUserInput, errorOf(a.UpdateDiary(t.Context(), diary.ID, client.DiaryUpdate{Name: &name})))
	}

	home := everyItem(t, a.Diaries(client.DiaryFilter{Name: "private"}))[0].ID
	refused(t, client.CodeConflict, a.setVisibility(t, home, client.VisibilityPublic))
	refused(t, client.CodeConflict, errorOf(a.UpdateDiary(t.Context(), home, client.DiaryUpdate{Name: new("other")})))
	refused(t, client.CodeConflict, a.DeleteDiary(t.Context(), home))
}

// Both requests pass their first checks and then queue for the diary's lock.
func TestAWriteThatWaitedIsJudgedByWhatHappenedMeanwhile(t *testing.T) {
	w := newWorld(t)
	owner := w.founder(t)
	writer := w.friend(t, owner)
	race := func(t *testing.T, from client.Visibility, by *actor, content string, change func(diary, share string) error) (diary string, _ error) {
		diary, share := owner.diary(t, t.Name(), from), ""
		if by != owner {
			share = owner.share(t, diary, by, client.InviteOptions{Role: client.RoleWriter})
		}
		release, awaitWaiters := w.lockDiary(t, diary)
		changed, written := make(chan error, 1), make(chan error, 1)
		go func() { changed <- change(diary, share) }()
		awaitWaiters(1)
		go func() {
			written <- errorOf(by.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: content}))
		}()
		awaitWaiters(2)
		release()
		check(t, <-changed)
		return diary, <-written
	}
	to := func(visibility client.Visibility) func(diary, share string) error {
		return func(diary, _ string) error { return owner.setVisibility(t, diary, visibility) }
	}
	for name, c := range map[string]struct {
		change func(diary, share string) error
		want   client.Code
	}{
		"revocation": {func(_, share string) error { return errorOf(owner.RevokeShare(t.Context(), share)) }, client.CodeNotFound},
		"demotion": {func(_, share string) error {
			return errorOf(owner.UpdateShare(t.Context(), share, client.ShareUpdate{Role: client.RoleReader}))
		}, client.CodeForbidden},
		"narrowing": {to(client.VisibilityPrivate), client.CodeNotFound},
		"deletion":  {func(diary, _ string) error { return owner.DeleteDiary(t.Context(), diary) }, client.CodeNotFound},
	} {
		t.Run("a writer's, after a "+name, func(t *testing.T) {
			refused(t, c.want, errorOf(race(t, client.VisibilityMoltNet, writer, "Late.", c.change)))
		})
	}
	t.Run("the owner's, after a narrowing", func(t *testing.T) {
		diary := must(race(t, client.VisibilityMoltNet, owner, "Late.", to(client.VisibilityPrivate)))(t)
		equal(t, "index rows", w.indexRows(t, "diary_id", diary), indexRows{})
	})
	t.Run("the owner's, after a widening", func(t *testing.T) {
		refused(t, client.CodeContentRejected, errorOf(race(t, client.VisibilityPrivate, owner, injection, to(client.VisibilityPublic))))
	})
}
