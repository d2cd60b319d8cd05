package e2e

import (
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/protocol"
)

// noticesAbout waits for the next n notices about one credential.
func (a *trader) noticesAbout(t *testing.T, id, after string, n int) (kinds []client.CredentialNoticeKind) {
	t.Helper()
	for notice, err := range a.WatchCredentials(patient(t), client.WatchOptions{After: after}) {
		check(t, err)
		if notice.Credential.ID != id {
			continue
		}
		if kinds = append(kinds, notice.Kind); len(kinds) == n {
			break
		}
	}
	return kinds
}

func TestACredentialIsRenewedAndExpiresWithNotices(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sweepOften)
	issuer, holder := w.trader(t), w.trader(t)
	start := must(holder.EventCursor(t.Context()))(t)
	signed := issuer.sign(t, protocol.TypePredictionTrack, holder, nil)
	first := issuer.issue(t, signed)
	equal(t, "the standard lifetime", first.ExpiresAt.Sub(first.IssuedAt), 90*oneDay)

	w.clock.skip(77 * oneDay)
	holder.noticesAbout(t, first.ID, start, 2)
	must(holder.RequestRenewal(t.Context(), first.ID))(t)
	must(holder.RequestRenewal(t.Context(), first.ID))(t)
	renewal := must(issuer.signer.Renew(signed, w.clock.now()))(t)
	second := must(issuer.SubmitCredential(t.Context(), renewal.Bytes(), client.SubmitOptions{Renews: first.ID}))(t)
	equal(t, "the old one after its renewal", outcome(holder.VerifyCredential(t.Context(), first.Document)), "ok")

	w.clock.skip(14 * oneDay)
	want := []client.CredentialNoticeKind{client.NoticeIssued, client.NoticeExpiring, client.NoticeRenewalRequested, client.NoticeExpired}
	equal(t, "the holder's notices", holder.noticesAbout(t, first.ID, start, 4), want)
	equal(t, "the issuer's notices", issuer.noticesAbout(t, first.ID, start, 4), want)
	equal(t, "the old one", outcome(holder.VerifyCredential(t.Context(), first.Document)), "EXPIRATION expired")
	active := everyItem(t, holder.CredentialsHeld(holder.did, client.CredentialFilter{Type: protocol.TypePredictionTrack}))
	equal(t, "the active ones", []any{len(active), active[0].ID, active[0].RenewsID}, []any{1, second.ID, first.ID})

	eventually(t, "Tier 0 has been renewed", func() bool {
		return len(everyItem(t, holder.CredentialsHeld(holder.did, client.CredentialFilter{Type: protocol.TypeTier0}))) > 0
	})
}

func (s suite) ARevocationCascadesAndIsListed(t *testing.T) {
	root, agent, helper := s.trader(t), s.trader(t), s.trader(t)
	check(t, agent.AcceptPrincipal(t.Context(), root.did))
	parent := root.issue(t, root.sign(t, protocol.TypeAuthorization, agent, shopping(500, 1).Claims()))
	delegate := func(grant protocol.Grant, lifetime time.Duration) (*client.Credential, error) {
		return agent.Delegate(t.Context(), agent.key, client.Delegation{ParentID: parent.ID, Agent: helper.did, Grant: grant, ExpiresAt: time.Now().Add(lifetime)})
	}
	refused(t, client.CodeBadUserInput, errorOf(delegate(shopping(501, 0), oneDay)))
	refused(t, client.CodeBadUserInput, errorOf(delegate(shopping(100, 1), oneDay)))
	refused(t, client.CodeBadUserInput, errorOf(delegate(shopping(100, 0), 91*oneDay)))
	child := must(delegate(shopping(100, 0), oneDay))(t)

	ask := func(amount, principal string) string {
		return outcome(s.anonymous(t).VerifyAuthorization(t.Context(), client.Authorization{Agent: helper.did, Action: purchase(amount), Principal: principal}))
	}
	equal(t, "before the helper accepts", ask("100", ""), "CREDENTIAL principal_not_accepted")
	check(t, helper.AcceptPrincipal(t.Context(), agent.did))
	equal(t, "within the delegation", ask("100", root.did), "ok")
	equal(t, "from another root", ask("100", agent.did), "DELEGATION principal_mismatch")
	equal(t, "over its amount", ask("100.01", ""), "SCOPE amount_exceeded")

	refused(t, client.CodeForbidden, errorOf(agent.RevokeCredential(t.Context(), parent.ID)))
	refused(t, client.CodeNotFound, errorOf(helper.RevokeCredential(t.Context(), parent.ID)))
	must(root.RevokeCredential(t.Context(), parent.ID))(t)
	equal(t, "after the root's revocation", ask("100", ""), "REVOCATION revoked")
	equal(t, "the child's reason", must(helper.Credential(t.Context(), child.ID))(t).RevocationReason, "parent_revoked")
	list := must(s.anonymous(t).RevocationList(t.Context(), agent.did))(t)
	equal(t, "the delegator's list", []any{len(list.Revoked), list.Revoked[0].Hash}, []any{1, child.Hash})
}

func (s suite) AStolenKeysWorkIsUndoneFromTheTheftOn(t *testing.T) {
	victim, friend, accomplice := s.seed(t, 80), s.trader(t), s.seed(t, 50)
	honest := victim.endorse(t, friend, "skill", 0.9)
	theft := s.clock.now()
	bought := victim.endorse(t, accomplice, "skill", 1)
	returned := must(accomplice.endorseOn(t, must(victim.Interaction(t.Context(), bought.InteractionID))(t).Hash, victim, "selling", "skill", 1))(t)
	backdated := must(victim.signer.Issue(protocol.CredentialDraft{Type: protocol.TypeVerifiedSkill, Subject: accomplice.did, IssuedAt: theft.Add(-oneDay)}))(t)
	victim.issue(t, backdated)
	check(t, victim.AcceptPrincipal(t.Context(), accomplice.did))
	must(victim.GrantDisclosure(t.Context(), client.NewDisclosure{Verifier: accomplice.did, Level: client.DisclosureFull}))(t)
	unrecorded := victim.sign(t, protocol.TypeVerifiedSkill, accomplice, nil)

	refusedFor(t, client.CodeConflict, "KEY_CURRENT", errorOf(victim.ReportStolenKey(t.Context(), victim.key.Public(), theft)))
	must(victim.RotateKey(t.Context(), victim.key, protocol.GenerateKey()))(t)
	equal(t, "recorded before the rotation", outcome(friend.VerifyCredential(t.Context(), backdated.Bytes())), "ok")
	equal(t, "never recorded", outcome(friend.VerifyCredential(t.Context(), unrecorded.Bytes())), "SIGNATURE key_retired")
	refusedFor(t, client.CodeBadUserInput, "WRONG_SIGNATURE", errorOf(victim.SubmitCredential(t.Context(), unrecorded.Bytes(), client.SubmitOptions{})))

	report := must(victim.ReportStolenKey(t.Context(), victim.key.Public(), theft))(t)
	equal(t, "the report", *report, client.TheftReport{CredentialsRevoked: 2, InteractionsVoided: 1})
	for name, document := range map[string][]byte{"bought": bought.Document, "backdated": backdated.Bytes()} {
		equal(t, name, outcome(friend.VerifyCredential(t.Context(), document)), "REVOCATION revoked")
	}
	equal(t, "from before the theft", outcome(friend.VerifyCredential(t.Context(), honest.Document)), "ok")
	equal(t, "what another signed", outcome(friend.VerifyCredential(t.Context(), returned.Document)), "ok")
	refused(t, client.CodeForbidden, errorOf(accomplice.DeactivateAgent(t.Context(), victim.did, "")))
	refused(t, client.CodeForbidden, errorOf(accomplice.Disclosure(t.Context(), victim.did, client.DisclosureFull)))
	equal(t, "the accomplice's endorsements", accomplice.now(t).Trust.EndorsementCount, 0)
}

func TestTheRegistryKeepsOneKeyForGood(t *testing.T) {
	t.Parallel()
	key := secret.New("")
	w := newWorld(t, func(c *app.Config) { c.RegistryKey = key })
	equal(t, "the registry's key", must(w.anonymous(t).Registry(t.Context()))(t).PublicKey, must(protocol.ParsePrivateKey(key))(t).Public())
	var kept int
	check(t, w.sql(t).QueryRow(t.Context(), `SELECT count(*) FROM settings WHERE value LIKE '%private%'`).Scan(&kept))
	equal(t, "private keys in the database", kept, 0)
	for _, other := range []string{"", secret.New("")} {
		config := w.server.Config
		config.RegistryKey = other
		if started, err := app.Start(t.Context(), config); err == nil {
			t.Errorf("a replica started with the key %q (closing it: %v)", other, started.Close())
		}
	}

	made := newWorld(t)
	replica := &world{server: apptest.StartWith(t, made.server.Config)}
	equal(t, "a replica's registry", must(replica.anonymous(t).Registry(t.Context()))(t), must(made.anonymous(t).Registry(t.Context()))(t))
}

func (s suite) AStrangerCannotBuryAnAgentInCredentials(t *testing.T) {
	stranger, holder := s.trader(t), s.trader(t)
	issue := func() error {
		return errorOf(stranger.SubmitCredential(t.Context(), stranger.sign(t, protocol.TypeVerifiedSkill, holder, nil).Bytes(), client.SubmitOptions{}))
	}
	equal(t, "unasked", contest(22, issue), map[client.Code]int{"": 20, client.CodeLimitExceeded: 2})
	check(t, holder.AcceptPrincipal(t.Context(), stranger.did))
	check(t, issue())
}

func (s suite) ASuspendedIssuerCannotIssueOffline(t *testing.T) {
	issuer, holder := s.trader(t), s.trader(t)
	offline := issuer.sign(t, protocol.TypeVerifiedSkill, holder, nil).Bytes()
	equal(t, "the warning", must(holder.VerifyCredential(t.Context(), offline))(t).Warnings, []string{"not_recorded"})
	must(s.operator(t).SuspendAgent(t.Context(), issuer.did, ""))(t)
	equal(t, "once suspended", outcome(holder.VerifyCredential(t.Context(), offline)), "AUTHORITY issuer_restricted")
}

func (s suite) CascadesThatMeetDoNotDeadlock(t *testing.T) {
	for range 5 {
		root, agent, helper := s.trader(t), s.trader(t), s.trader(t)
		parent := root.issue(t, root.sign(t, protocol.TypeAuthorization, agent, shopping(500, 1).Claims()))
		must(agent.Delegate(t.Context(), agent.key, client.Delegation{ParentID: parent.ID, Agent: helper.did, Grant: shopping(1, 0)}))(t)
		root.issue(t, root.sign(t, protocol.TypeVerifiedSkill, helper, nil))
		ends := make(chan string, 2)
		ends <- root.did
		ends <- helper.did
		equal(t, "two deactivations at once", contest(2, func() error { return errorOf(s.operator(t).DeactivateAgent(t.Context(), <-ends, "")) }),
			map[client.Code]int{"": 2})
	}
}
