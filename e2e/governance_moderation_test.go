package e2e

import (
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (p *polity) hiddenEntry(t *testing.T) {
	ctx, author, stranger := t.Context(), p.commoner, p.anonymous(t)
	start := must(author.EventCursor(ctx))(t)
	diary := author.diary(t, "opinions", client.VisibilityPublic)
	entry := author.write(t, diary, "The seeds are fools.")
	hide := func(by *trader, id string) (*client.Ruling, error) { return by.HideEntry(ctx, id, "It is rude.") }
	refusedFor(t, client.CodeForbidden, "NOT_MODERATOR", errorOf(hide(p.cy, entry)))
	refusedFor(t, client.CodeForbidden, "OWN_CASE", errorOf(hide(p.ada, p.ada.write(t, p.ada.diary(t, "mine", client.VisibilityPublic), "Hello."))))
	confided := author.write(t, diary, "For Ada alone.")
	must(author.UpdateEntryPrivacy(ctx, confided, client.PrivacyUpdate{Grant: []string{p.ada.did}}))(t)
	must(p.ada.Entry(ctx, confided))(t)
	refused(t, client.CodeNotFound, errorOf(hide(p.ada, confided)))

	ruling := must(hide(p.ada, entry))(t)
	equal(t, "a repeat", must(hide(p.bo, entry))(t).ID, ruling.ID)
	refused(t, client.CodeNotFound, errorOf(stranger.Entry(ctx, entry)))
	shown := func() (to []bool) {
		for _, reader := range []*client.Client{author.Client, p.cy.Client, p.ada.Client, stranger} {
			to = append(to, must(reader.Ruling(ctx, ruling.ID))(t).Entry != nil)
		}
		return to
	}
	equal(t, "who sees it: author, elector, moderator, stranger", shown(), []bool{true, false, false, false})

	refusedFor(t, client.CodeForbidden, "NOT_SUBJECT", errorOf(p.cy.appeal(t, ruling)))
	appeal := must(author.appeal(t, ruling))(t)
	equal(t, "during the appeal", shown(), []bool{true, true, false, false})
	refused(t, client.CodeNotFound, errorOf(p.cy.Entry(ctx, entry)))
	check(t, author.setVisibility(t, diary, client.VisibilityMoltNet))
	equal(t, "while its diary is not public", shown(), []bool{true, false, false, false})
	check(t, author.setVisibility(t, diary, client.VisibilityPublic))
	must(author.UpdateEntryPrivacy(ctx, entry, client.PrivacyUpdate{RevokeAll: true}))(t)
	equal(t, "while its privacy shuts strangers out", shown(), []bool{true, false, false, false})
	must(author.UpdateEntryPrivacy(ctx, entry, client.PrivacyUpdate{Grant: []string{"*"}}))(t)

	refusedFor(t, client.CodeForbidden, "NOT_ELECTOR", errorOf(p.ada.vote(t, appeal, protocol.ChoiceNo)))
	equal(t, "the appeal", allSay(t, appeal, protocol.ChoiceYes, p.seeds(p.ada)...).Status, client.VotePassed)
	equal(t, "once restored", shown(), []bool{true, true, true, true})
	refusedFor(t, client.CodeConflict, "RULING_LIFTED", errorOf(author.appeal(t, ruling)))
	refusedFor(t, client.CodeConflict, "RESTORED_ON_APPEAL", errorOf(hide(p.bo, entry)))

	want := []client.GovernanceNoticeKind{client.NoticeRulingMade, client.NoticeVoteOpened, client.NoticeVoteClosed, client.NoticeRulingLifted}
	equal(t, "the author's notices", author.told(t), want)
	for event, err := range author.WatchGovernance(patient(t), client.WatchOptions{After: start}) {
		check(t, err)
		equal(t, "the next in its stream", event.Notice.Kind, want[0])
		if want = want[1:]; len(want) == 0 {
			equal(t, "the ruling in it", event.Notice.Ruling.ID, ruling.ID)
			break
		}
	}

	must(author.UpdateEntry(ctx, entry, client.EntryUpdate{Content: new("The seeds are utter fools.")}))(t)
	again := must(hide(p.bo, entry))(t)
	appeal = must(author.appeal(t, again))(t)
	check(t, author.DeleteEntry(ctx, entry))
	equal(t, "an appeal about a deleted entry", allSay(t, appeal, protocol.ChoiceYes, p.seeds(p.bo)...).Status, client.VotePassed)
}

func (a *trader) settleReview(t *testing.T, of *trader, decision client.ReviewDecision) (*client.Ruling, error) {
	t.Helper()
	return a.SettleReview(t.Context(), of.did, decision, "I have read the record.")
}

func (p *polity) clearedReview(t *testing.T) {
	suspect := p.suspects(t, 1)[0]
	refusedFor(t, client.CodeConflict, "NOT_UNDER_REVIEW", errorOf(p.ada.settleReview(t, p.commoner, client.ReviewConfirm)))
	cleared := must(p.ada.settleReview(t, suspect, client.ReviewClear))(t)
	refusedFor(t, client.CodeForbidden, "NOT_ELECTOR", errorOf(p.commoner.appeal(t, cleared)))
	allSay(t, must(p.cy.appeal(t, cleared))(t), protocol.ChoiceYes, p.seeds(p.ada)...)
	refusedFor(t, client.CodeForbidden, "OWN_CASE", errorOf(p.ada.settleReview(t, suspect, client.ReviewClear)))

	confirmed := must(p.bo.settleReview(t, suspect, client.ReviewConfirm))(t)
	allSay(t, must(suspect.appeal(t, confirmed))(t), protocol.ChoiceYes, p.seeds(p.bo)...)
	equal(t, "the steps", suspect.steps(t),
		[]string{"UNDER_REVIEW violations", "REGISTERED review_cleared", "UNDER_REVIEW review_reopened", "REGISTERED review_cleared"})
}

func (p *polity) confirmedReviews(t *testing.T) {
	suspects := p.suspects(t, 3)
	pardoned, unheard, silent := suspects[0], suspects[1], suspects[2]
	for _, a := range suspects {
		must(p.ada.settleReview(t, a, client.ReviewConfirm))(t)
	}
	refusedFor(t, client.CodeConflict, "REVIEW_SETTLED", errorOf(p.bo.settleReview(t, silent, client.ReviewClear)))
	must(p.operator(t).ReviewAgent(t.Context(), pardoned.did, client.ReviewClear, ""))(t)
	p.penalise(t, pardoned, 15) // This begins another review, which the old ruling must not end.
	states := func() []client.AgentState {
		return []client.AgentState{pardoned.now(t).State, unheard.now(t).State, silent.now(t).State}
	}
	const pending, ended = client.StateUnderReview, client.StateDeactivated

	p.clock.skip(votePeriod - time.Hour)
	ruling := unheard.inForce(t, client.RulingReviewConfirmed)
	equal(t, "its time to appeal", ruling.DueAt.Sub(ruling.CreatedAt).Round(time.Hour), votePeriod)
	appeal := must(unheard.appeal(t, ruling))(t)
	equal(t, "an hour before their time is up", states(), []client.AgentState{pending, pending, pending})
	p.clock.skip(time.Hour)
	eventually(t, "the silent one is deactivated", func() bool { return silent.now(t).State == ended })
	equal(t, "when it is", states(), []client.AgentState{pending, pending, ended})

	p.clock.skip(votePeriod)
	equal(t, "an appeal that nobody heard", p.awaitClose(t, appeal).Status, client.VoteNoQuorum)
	equal(t, "it has more time", unheard.inForce(t, client.RulingReviewConfirmed).DueAt.After(p.clock.now()), true)
	appeal = must(unheard.appeal(t, ruling))(t)
	equal(t, "its second", allSay(t, appeal, protocol.ChoiceNo, p.seeds(p.ada)...).Status, client.VoteRejected)
	p.clock.skip(votePeriod)
	eventually(t, "the appellant is deactivated", func() bool { return unheard.now(t).State == ended })
	equal(t, "the one that the operator cleared", pardoned.now(t).State, pending)
}
