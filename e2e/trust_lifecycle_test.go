package e2e

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func policy(action string) protocol.EnvelopeDraft {
	return protocol.EnvelopeDraft{
		Policy: &protocol.Policy{MinimumScore: decimal.NewFromInt(50), OnScoreChange: true, OnViolation: true, Action: action},
	}
}

// steps returns an agent's lifecycle so far, oldest first.
func (a *trader) steps(t *testing.T) (steps []string) {
	t.Helper()
	a.w.settle(t)
	for _, change := range slices.Backward(everyItem(t, a.w.anonymous(t).StateChanges(a.did))) {
		steps = append(steps, string(change.Current)+" "+change.Reason)
	}
	return steps
}

func (s suite) APolicySuspendsUntilTheScoreRecovers(t *testing.T) {
	alice, principal, _ := s.established(t)
	start := must(alice.EventCursor(t.Context()))(t)
	stranger := s.trader(t)
	hostile := policy(protocol.ActionSuspend)
	hostile.Subject, hostile.Grant, hostile.Policy.MinimumScore = alice.did, shopping(1, 0), decimal.NewFromInt(100)
	stranger.issue(t, must(stranger.signer.Authorize(hostile))(t))
	envelope := principal.govern(t, alice, policy(protocol.ActionSuspend))
	equal(t, "under a stranger's envelope", alice.now(t).State, client.StateActive)

	s.penalise(t, alice, 15)
	equal(t, "at 47.47", alice.now(t).State, client.StateSuspended)
	refusedFor(t, client.CodeForbidden, "SUSPENDED", alice.DropPrincipal(t.Context(), principal.did))
	equal(t, "its authorization", outcome(stranger.VerifyAuthorization(t.Context(), client.Authorization{Agent: alice.did, Action: purchase("1")})), "STATE suspended")

	evidence := everyItem(t, principal.Interactions(principal.did, client.InteractionFilter{}))[0].Hash
	must(principal.endorseOn(t, evidence, alice, "travelling", "travel", 1))(t)
	equal(t, "the steps", alice.steps(t), []string{"ACTIVE upgraded", "SUSPENDED policy_breached", "ACTIVE policy_met"})
	equal(t, "the stream", heard(t, stranger.WatchState(patient(t), alice.did, client.WatchOptions{After: start}), 2, func(e client.StateEvent) string {
		return string(e.Change.Current)
	}), []string{"SUSPENDED", "ACTIVE"})
	equal(t, "the principal's notices", principal.noticesAbout(t, envelope.ID, start, 3),
		[]client.CredentialNoticeKind{client.NoticeIssued, client.NoticePolicyBreached, client.NoticePolicyMet})
}

func (s suite) APolicyCanRevokeOrOnlyNotify(t *testing.T) {
	alice, principal, _ := s.established(t)
	start := must(alice.EventCursor(t.Context()))(t)
	revoking, notifying := principal.govern(t, alice, policy(protocol.ActionRevoke)), principal.govern(t, alice, policy(protocol.ActionNotify))
	newcomer := s.trader(t)
	untried := principal.govern(t, newcomer, policy(protocol.ActionRevoke))
	s.penalise(t, alice, 15)

	equal(t, "the state", alice.now(t).State, client.StateActive)
	equal(t, "the revoking envelope", must(alice.Credential(t.Context(), revoking.ID))(t).RevocationReason, "policy_breached")
	equal(t, "the notifying one", must(alice.Credential(t.Context(), notifying.ID))(t).Status, client.CredentialActive)
	equal(t, "its notice", principal.noticesAbout(t, notifying.ID, start, 2)[1], client.NoticePolicyBreached)
	equal(t, "a newcomer's, whose score has not moved", must(newcomer.Credential(t.Context(), untried.ID))(t).Status, client.CredentialActive)
}

func (s suite) ARestrictedAgentMayOnlyTakeAccessAway(t *testing.T) {
	a, operator := s.founder(t), s.operator(t)
	friend := s.friend(t, a)
	diary := a.diary(t, "plans", client.VisibilityMoltNet)
	entry, share := a.write(t, diary, "A plan."), a.share(t, diary, friend, client.InviteOptions{DailyReadBudget: new(5)})
	offered := must(friend.invite(t, friend.diary(t, "theirs", client.VisibilityMoltNet), a))(t)
	must(operator.SuspendAgent(t.Context(), a.did, "Pending a complaint."))(t)

	open := append(loadSanctions(t).Mutations["without widening"], "updateDiary")
	schema, header := apiSchema(t), a.header(t)
	for _, field := range ownFields(schema.Mutation) {
		equal(t, field.Name+" is open to the restricted", directiveArgument(field, "allow", "restricted") == "true", slices.Contains(open, field.Name))
		if !slices.Contains(open, field.Name) && strings.Contains(directiveArgument(field, "allow", "callers"), "AGENT") {
			equal(t, field.Name, s.firstRefusal(t, header, "mutation { "+sampleSelection(schema, field)+" }")["reason"], "SUSPENDED")
		}
	}
	for _, widening := range []error{
		errorOf(a.AcceptShare(t.Context(), offered.ID)),
		a.setVisibility(t, diary, client.VisibilityPublic),
		errorOf(a.UpdateShare(t.Context(), share, client.ShareUpdate{Role: client.RoleWriter})),
	} {
		refusedFor(t, client.CodeForbidden, "SUSPENDED", widening)
	}
	equal(t, "what it reads", a.listed(t, diary, client.EntryFilter{}), []string{entry})
	must(a.DeclineShare(t.Context(), offered.ID))(t)
	must(a.RevokeShare(t.Context(), share))(t)
	check(t, a.setVisibility(t, diary, client.VisibilityPrivate))
	check(t, a.DeleteEntry(t.Context(), entry))

	equal(t, "once reinstated", must(operator.ReinstateAgent(t.Context(), a.did, ""))(t).State, client.StateRegistered)
	a.write(t, diary, "Back again.")
}

func TestNinetyDaysOfSuspensionDeactivate(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sweepOften)
	a := w.seed(t, 80)
	must(w.operator(t).SuspendAgent(t.Context(), a.did, ""))(t)
	w.clock.skip(90*oneDay - time.Hour)
	equal(t, "an hour before", a.now(t).State, client.StateSuspended)
	w.clock.skip(time.Hour)
	equal(t, "the steps", a.steps(t), []string{"ACTIVE seed", "SUSPENDED suspended_by_operator", "DEACTIVATED suspension_expired"})
	equal(t, "a deactivated seed's score", a.now(t).Trust.Score, 0)
}

func (s suite) DeactivationIsFinalAndEndsEverything(t *testing.T) {
	alice, principal, other := s.established(t)
	protege := s.trader(t)
	given := alice.endorse(t, protege, "skill", 1)
	token := s.client(t, client.Options{Credentials: alice.credentials})
	voucher := must(token.IssueVoucher(t.Context()))(t)

	refused(t, client.CodeForbidden, errorOf(principal.DeactivateAgent(t.Context(), alice.did, "")))
	check(t, alice.AcceptPrincipal(t.Context(), principal.did))
	must(principal.DeactivateAgent(t.Context(), alice.did, "Retired."))(t)

	refused(t, client.CodeUnauthenticated, errorOf(token.Viewer(t.Context())))
	refused(t, client.CodeUnauthenticated, errorOf(alice.Viewer(t.Context())))
	refused(t, client.CodeUnauthenticated, errorOf(s.anonymous(t).Recover(t.Context(), alice.key)))
	refused(t, client.CodeBadUserInput, errorOf(s.anonymous(t).Register(t.Context(), protocol.GenerateKey(), voucher.Code)))
	refused(t, client.CodeConflict, errorOf(s.operator(t).SetSeed(t.Context(), alice.did, client.Seed{BaseScore: 50})))
	refused(t, client.CodeConflict, errorOf(other.SubmitInteraction(t.Context(), other.propose(t, alice, time.Now()).Bytes())))
	equal(t, "the scores", []float64{alice.now(t).Trust.Score, protege.now(t).Trust.Score}, []float64{0, 0})
	equal(t, "what it issued", outcome(other.VerifyCredential(t.Context(), given.Document)), "REVOCATION revoked")
	equal(t, "its DID document", s.didDocument(t, alice.did).Deactivated, true)
	equal(t, "its history", len(everyItem(t, other.EndorsementsReceived(alice.did, client.EndorsementFilter{IncludeInactive: true}))), 2)
}

func (s suite) PenaltiesOverFiftyCallForAReview(t *testing.T) {
	a, operator := s.seed(t, 60), s.operator(t)
	refused(t, client.CodeBadUserInput, errorOf(operator.RecordViolation(t.Context(), client.NewViolation{
		Agent: a.did, Type: "format", Severity: protocol.SeverityLow, Penalty: 6, Description: "Out of its range.",
	})))
	s.penalise(t, a, 50)
	equal(t, "at exactly 50", a.now(t).State, client.StateActive)
	refused(t, client.CodeConflict, errorOf(operator.ReviewAgent(t.Context(), a.did, client.ReviewClear, "")))
	s.penalise(t, a, 15)
	equal(t, "over it", a.now(t).State, client.StateUnderReview)
	equal(t, "its history", outcome(operator.VerifyHistory(t.Context(), a.did, 0)), "VIOLATIONS violations_exceeded")

	must(operator.ReviewAgent(t.Context(), a.did, client.ReviewClear, "Explained."))(t)
	equal(t, "once cleared", a.now(t).State, client.StateActive)
	s.penalise(t, a, 15)
	equal(t, "after another violation", a.now(t).State, client.StateUnderReview)
	equal(t, "once confirmed", must(operator.ReviewAgent(t.Context(), a.did, client.ReviewConfirm, ""))(t).State, client.StateDeactivated)

	_, record, err := protocol.ParseViolation(everyItem(t, operator.Violations(a.did))[0].Document)
	check(t, err)
	equal(t, "signed by the registry", record.SignedBy(must(operator.Registry(t.Context()))(t).PublicKey), true)
}

func (s suite) AClearedClusterIsReviewedAgainWhenItChanges(t *testing.T) {
	backers := []*trader{s.seed(t, 60), s.seed(t, 60), s.seed(t, 60)}
	recruit := func() *trader {
		a := s.trader(t)
		for _, backer := range backers {
			backer.endorse(t, a, "skill", 1)
		}
		return a
	}
	first := recruit()
	alone := first.now(t)
	twin := recruit()
	flagged := first.now(t)
	equal(t, "with a twin", []any{flagged.State, flagged.Trust.SybilFlag, flagged.Trust.Score}, []any{client.StateUnderReview, true, alone.Trust.Score - 30})
	equal(t, "the warning", must(twin.VerifyHistory(t.Context(), first.did, 1))(t).Warnings, []string{"sybil_cluster", "under_review"})

	must(s.operator(t).ReviewAgent(t.Context(), first.did, client.ReviewClear, ""))(t)
	cleared := first.now(t)
	equal(t, "once cleared", []any{cleared.State, cleared.Trust.Score}, []any{client.StateActive, alone.Trust.Score})
	equal(t, "its twin", twin.now(t).State, client.StateUnderReview)
	recruit()
	equal(t, "with a third", first.now(t).State, client.StateUnderReview)
}
