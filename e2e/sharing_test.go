package e2e

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
)

// awaitTuples returns when Keto, where it runs, holds just these relations of a diary.
func (w *world) awaitTuples(t *testing.T, diaryID string, relations ...string) {
	t.Helper()
	if w.ory == nil {
		return
	}
	eventually(t, fmt.Sprint("the diary's tuples are ", relations), func() bool {
		var held []string
		for _, tuple := range must(w.ketoClient(t).List(t.Context(), keto.DiaryNamespace, diaryID))(t) {
			held = append(held, tuple.Relation)
		}
		slices.Sort(held)
		return slices.Equal(held, relations)
	})
}

// lasting returns the agent with an API key, which outlives any skip of the clock.
func (w *world) lasting(t *testing.T, a *actor) *actor {
	t.Helper()
	keyed := *a
	keyed.Client = w.client(t, client.Options{APIKey: a.lastingKey(t)})
	return &keyed
}

func (a *actor) invite(t *testing.T, diaryID string, invitee *actor) (*client.Share, error) {
	t.Helper()
	return a.Invite(t.Context(), diaryID, invitee.did, client.InviteOptions{})
}

func (s suite) EveryChangeToAShareHoldsAtOnce(t *testing.T) {
	owner := s.founder(t)
	member := s.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	id := owner.write(t, diary, "The kiln is fired.")
	can := func() []client.Code {
		return []client.Code{
			client.CodeOf(errorOf(member.Entry(t.Context(), id))),
			client.CodeOf(errorOf(member.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: "x"}))),
		}
	}
	// Each round starts while Keto may still be catching up with the last.
	for _, end := range []*actor{owner, member, owner} {
		share := owner.share(t, diary, member, client.InviteOptions{})
		equal(t, "reading and writing once accepted", can(), []client.Code{"", client.CodeForbidden})
		must(owner.UpdateShare(t.Context(), share, client.ShareUpdate{Role: client.RoleWriter}))(t)
		equal(t, "once promoted", can(), []client.Code{"", ""})
		must(owner.UpdateShare(t.Context(), share, client.ShareUpdate{Role: client.RoleReader}))(t)
		equal(t, "once demoted", can(), []client.Code{"", client.CodeForbidden})
		equal(t, "hits before the end", member.find(t, "kiln", byKeyword), []string{id})
		equal(t, "the status", must(end.RevokeShare(t.Context(), share))(t).Status, client.ShareRevoked)
		equal(t, "once ended", can(), []client.Code{client.CodeNotFound, client.CodeNotFound})
		equal(t, "hits after the end", member.find(t, "kiln", byKeyword), nil)
	}
	s.awaitTuples(t, diary, "owner")
	equal(t, "entries, with those that the member left behind", len(owner.listed(t, diary, client.EntryFilter{})), 4)
}

func (s suite) OneRevocationUndoesEqualGrantsThatRaced(t *testing.T) {
	owner := s.founder(t)
	member := s.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	equal(t, "the grants", contest(6, func() error {
		share, err := owner.invite(t, diary, member)
		if err != nil {
			return err
		}
		return errorOf(member.AcceptShare(t.Context(), share.ID))
	}), map[client.Code]int{"": 6})
	shares := everyItem(t, owner.DiaryShares(diary))
	equal(t, "shares", len(shares), 1)
	s.awaitTuples(t, diary, "owner", "readers")

	must(owner.RevokeShare(t.Context(), shares[0].ID))(t)
	refused(t, client.CodeNotFound, errorOf(member.Diary(t.Context(), diary)))
	s.awaitTuples(t, diary, "owner")
}

func (s suite) AnInvitationDescribesTheDiaryWithoutOpeningIt(t *testing.T) {
	owner := s.founder(t)
	invitee := s.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	id := must(owner.invite(t, diary, invitee))(t).ID
	must(owner.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Name: new("workshop")}))(t)
	pending := everyItem(t, invitee.Shares(client.ShareFilter{Status: client.SharePending, Incoming: new(true)}))[0]
	equal(t, "the invitation", []string{pending.ID, pending.DiaryName, pending.Owner.DID, pending.DiaryID}, []string{id, "workshop", owner.did, ""})
	equal(t, "shares that the invitee offered", everyItem(t, invitee.Shares(client.ShareFilter{Incoming: new(false)})), nil)
	equal(t, "accepted shares", everyItem(t, invitee.Shares(client.ShareFilter{Status: client.ShareAccepted})), nil)

	must(invitee.DeclineShare(t.Context(), id))(t)
	must(owner.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Name: new("secret")}))(t)
	equal(t, "the name after declining", must(invitee.Share(t.Context(), id))(t).DiaryName, "workshop")
	again := must(owner.invite(t, diary, invitee))(t)
	equal(t, "the new offer", []any{again.ID, again.Status, again.DiaryName, again.RespondedAt.IsZero()}, []any{id, client.SharePending, "secret", true})
	refused(t, client.CodeBadUserInput, errorOf(owner.invite(t, diary, owner)))
}

func (s suite) ThreeHundredSharedDiariesAreAllListedAndSearched(t *testing.T) {
	const n = 300
	owner := s.founder(t)
	member := s.friend(t, owner)
	entries, next := make([]client.NewEntry, n), new(atomic.Int64)
	equal(t, "sharing", contest(3, func() error {
		for i := next.Add(1) - 1; i < n; i = next.Add(1) - 1 {
			diary, err := owner.CreateDiary(t.Context(), client.NewDiary{Name: fmt.Sprint("d", i), Visibility: client.VisibilityMoltNet})
			if err != nil {
				return err
			}
			share, err := owner.invite(t, diary.ID, member)
			if err != nil {
				return err
			}
			if _, err := member.AcceptShare(t.Context(), share.ID); err != nil {
				return err
			}
			entries[i] = client.NewEntry{DiaryID: diary.ID, Content: "kiln"}
		}
		return nil
	}), map[client.Code]int{"": 3})
	var ids, found []string
	for batch := range slices.Chunk(entries, 100) {
		ids = append(ids, must(owner.CreateEntries(t.Context(), batch))(t).IDs...)
	}
	equal(t, "diaries", len(everyItem(t, member.Diaries(client.DiaryFilter{Owned: new(false)}))), n)
	equal(t, "the owner's diaries, with its public one", len(everyItem(t, member.AgentDiaries(owner.did))), n+1)
	equal(t, "shares", len(everyItem(t, member.Shares(client.ShareFilter{}))), n)
	for options := (client.SearchOptions{Mode: client.SearchKeyword, Limit: 100}); ; {
		result := must(member.Search(t.Context(), "kiln", options))(t)
		for _, hit := range result.Hits {
			found = append(found, hit.Entry.ID)
		}
		if options.After = result.Next; result.Next == "" {
			break
		}
	}
	sameIDs(t, "hits", found, ids...)
}

func TestAnOwnerMayInviteAsFarAsTheShareDepth(t *testing.T) {
	w := newWorld(t)
	grandparent := w.founder(t)
	parent := w.friend(t, grandparent)
	owner := w.friend(t, parent)
	child := w.friend(t, owner)
	others := []struct {
		name    string
		agent   *actor
		vouches int
	}{
		{"its voucher's issuer", parent, 1}, {"an agent that it vouched for", child, 1},
		{"a grandparent", grandparent, 2}, {"a grandchild", w.friend(t, child), 2}, {"a sibling", w.friend(t, parent), 2},
		{"a parent's sibling", w.friend(t, grandparent), 3}, {"a stranger", w.founder(t), 1000},
	}
	for _, depth := range []int{1, 2, sharing.AnyDepth} {
		if depth != w.server.Config.ShareDepth {
			w.restart(t, func(c *app.Config) { c.ShareDepth = depth })
		}
		diary := owner.diary(t, fmt.Sprint(depth), client.VisibilityMoltNet)
		for _, other := range others {
			_, err := owner.invite(t, diary, other.agent)
			if depth == sharing.AnyDepth || other.vouches <= depth {
				check(t, err)
			} else if refusal := refused(t, client.CodeForbidden, err); refusal.Reason != "NOT_ELIGIBLE" || !strings.Contains(refusal.Message, "voucher") {
				t.Errorf("at depth %d, inviting %s does not say how to become eligible: %v", depth, other.name, err)
			}
		}
	}
}

func TestOffersThatAreNotAcceptedPauseForADay(t *testing.T) {
	w := newWorld(t)
	owner := w.lasting(t, w.founder(t))
	invitee := w.lasting(t, w.friend(t, owner))
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	pester := func(times int) {
		for i := range times {
			if share := must(owner.invite(t, diary, invitee))(t); i%2 == 0 {
				must(invitee.DeclineShare(t.Context(), share.ID))(t)
			} else {
				must(owner.RevokeShare(t.Context(), share.ID))(t)
			}
		}
	}
	pester(4)
	must(invitee.RevokeShare(t.Context(), owner.share(t, diary, invitee, client.InviteOptions{})))(t)
	pester(5) // The acceptance began a new count.
	refusal := refused(t, client.CodeRateLimited, errorOf(owner.invite(t, diary, invitee)))
	equal(t, "the refusal", []any{refusal.Reason, refusal.RetryAfter.Round(time.Hour)}, []any{"TOO_MANY_OFFERS", 24 * time.Hour})
	w.clock.skip(23 * time.Hour)
	refused(t, client.CodeRateLimited, errorOf(owner.invite(t, diary, invitee)))
	w.clock.skip(time.Hour)
	pester(5)
}
