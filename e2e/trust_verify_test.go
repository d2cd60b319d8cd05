package e2e

import (
	"net/netip"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (a *trader) answer(t *testing.T) client.Answer {
	t.Helper()
	return must(client.AnswerChallenge(a.key, must(a.w.anonymous(t).IssueChallenge(t.Context(), a.did))(t).Nonce))(t)
}

func TestIdentityVerificationNamesTheStepThatFailed(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	alice, mallory := w.trader(t), w.trader(t)
	verify := func(ref string, answer client.Answer) string {
		return outcome(w.anonymous(t).VerifyIdentity(t.Context(), ref, answer))
	}
	answer := alice.answer(t)
	equal(t, "a malformed DID", verify("did:moltrust:xyz", answer), "DID_FORMAT did_invalid")
	equal(t, "an unknown one", verify("did:moltrust:0000000000000000", answer), "DID_RESOLUTION did_unknown")
	forged := must(client.AnswerChallenge(mallory.key, answer.Nonce))(t)
	equal(t, "another's signature", verify(alice.did, forged), "CHALLENGE signature_invalid")
	equal(t, "another's nonce", verify(mallory.did, forged), "CHALLENGE nonce_invalid")
	equal(t, "the right answer, after those", verify(alice.did, answer), "ok")
	equal(t, "a replay", verify(alice.did, answer), "CHALLENGE nonce_invalid")

	late := alice.answer(t)
	w.clock.skip(5 * time.Minute)
	equal(t, "a late answer", verify(alice.did, late), "CHALLENGE nonce_invalid")
	w.clock.skip(366 * oneDay)
	equal(t, "after a year", verify(alice.did, alice.answer(t)), "LIVENESS document_stale")
	must(alice.ConfirmIdentity(t.Context()))(t)
	equal(t, "once confirmed", verify(alice.did, alice.answer(t)), "ok")
}

func (s suite) TheWorkedTransactionPassesAndEachStepCanFailIt(t *testing.T) {
	alice, _, _ := s.established(t)
	principal, bob := s.trader(t), s.trader(t)
	deal := client.Transaction{Authorization: client.Authorization{Agent: alice.did, Action: purchase("19.99")}, MinScore: 50}
	try := func(change func(*client.Transaction)) string {
		changed := deal
		change(&changed)
		return outcome(bob.VerifyTransaction(t.Context(), changed, alice.answer(t)))
	}
	asIs := func(*client.Transaction) {}
	equal(t, "with no credential", try(asIs), "CREDENTIAL no_credential")
	buyer := principal.issue(t, principal.sign(t, protocol.TypeBuyer, alice, shopping(500, 0).Claims()))
	equal(t, "from a stranger", try(asIs), "CREDENTIAL principal_not_accepted")
	check(t, alice.AcceptPrincipal(t.Context(), principal.did))
	equal(t, "as in the spec", try(asIs), "ok")

	for want, change := range map[string]func(*client.Transaction){
		"PERMISSION permission_denied":           func(d *client.Transaction) { d.Action.Permission = "shopping:refund" },
		"SCOPE amount_exceeded":                  func(d *client.Transaction) { d.Action = purchase("500.000001") },
		"SCOPE currency_mismatch":                func(d *client.Transaction) { d.Action.Currency = "EUR" },
		"TRUST_SCORE trust_score_insufficient":   func(d *client.Transaction) { d.MinScore = 62.48 },
		"INTERACTIONS interactions_insufficient": func(d *client.Transaction) { d.MinInteractions = new(3) },
		"SCHEMA schema_invalid":                  func(d *client.Transaction) { d.Credential = []byte(`{"issuer": 1}`) },
		"ok":                                     func(d *client.Transaction) { d.Credential, d.MinScore = buyer.Document, 62.47 },
	} {
		equal(t, "the verdict", try(change), want)
	}
	equal(t, "by rooted score", try(func(d *client.Transaction) { d.MinRootedScore = 100 }), "TRUST_SCORE trust_score_insufficient")
	equal(t, "by an impostor", outcome(bob.VerifyTransaction(t.Context(), deal, bob.answer(t))), "CHALLENGE signature_invalid")
	equal(t, "with another's credential", outcome(bob.VerifyAuthorization(t.Context(), client.Authorization{
		Agent: bob.did, Action: deal.Action, Credential: buyer.Document,
	})), "CREDENTIAL no_credential")
	equal(t, "Alice's violations after all that", len(everyItem(t, bob.Violations(alice.did))), 0)
}

func TestAnEnvelopeBindsEveryAction(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	alice, principal, _ := w.established(t)
	zurich := must(time.LoadLocation("Europe/Zurich"))(t)
	local := w.clock.now().In(zurich).AddDate(0, 0, 1)
	w.clock.skip(time.Date(local.Year(), local.Month(), local.Day(), 23, 0, 0, 0, zurich).Sub(w.clock.now()))
	principal.govern(t, alice, protocol.EnvelopeDraft{Constraints: protocol.Constraints{
		Countries: []string{"CH"}, Networks: []netip.Prefix{netip.MustParsePrefix("203.0.113.0/24")},
		Window: &protocol.TimeWindow{Start: "22:00", End: "06:00", Zone: zurich}, RequestsPerHour: new(2), TransactionsPerDay: new(3),
	}})
	// A wider credential does not get around the envelope.
	principal.issue(t, principal.sign(t, protocol.TypeBuyer, alice, shopping(5000, 0).Claims()))

	deal := client.Transaction{Authorization: client.Authorization{Agent: alice.did, Action: purchase("10")}}
	deal.Action.Country, deal.Action.Address = "CH", netip.MustParseAddr("203.0.113.9")
	for want, change := range map[string]func(*protocol.Action){
		"ok":                    func(*protocol.Action) {},
		"SCOPE amount_exceeded": func(a *protocol.Action) { a.Amount = purchase("1001").Amount },
		"SCOPE country_denied":  func(a *protocol.Action) { a.Country = "FR" },
		"SCOPE country_missing": func(a *protocol.Action) { a.Country = "" },
		"SCOPE address_denied":  func(a *protocol.Action) { a.Address = netip.MustParseAddr("203.0.114.9") },
		"SCOPE address_missing": func(a *protocol.Action) { a.Address = netip.Addr{} },
	} {
		changed := deal
		change(&changed.Action)
		equal(t, "a dry run", outcome(w.anonymous(t).CheckTransaction(t.Context(), changed)), want)
	}

	passes := func(attempts int) int {
		return contest(attempts, func() error {
			if got := outcome(w.anonymous(t).VerifyTransaction(t.Context(), deal, alice.answer(t))); got != "ok" {
				equal(t, "the refusal", got, "RATE_LIMIT rate_limit_exceeded")
				return &client.Error{Code: client.CodeRateLimited}
			}
			return nil
		})[""]
	}
	equal(t, "passes in the first hour", passes(6), 2)
	w.clock.skip(2 * time.Hour)
	equal(t, "passes after midnight", passes(6), 1)
	w.clock.skip(8 * time.Hour)
	equal(t, "by day", outcome(w.anonymous(t).CheckTransaction(t.Context(), deal)), "SCOPE outside_time_window")
	w.clock.skip(17 * time.Hour)
	equal(t, "passes the next night", passes(1), 1)
}

func (s suite) HistoryVerificationCatchesAnAlteredRow(t *testing.T) {
	alice, _, _ := s.established(t)
	equal(t, "a newcomer", outcome(alice.VerifyHistory(t.Context(), s.trader(t).did, 1)), "INTERACTIONS interactions_insufficient")
	equal(t, "an established agent", outcome(alice.VerifyHistory(t.Context(), alice.did, 1)), "ok")
	must(s.sql(t).Exec(t.Context(), `
		UPDATE credentials SET document = convert_to(replace(convert_from(document, 'UTF8'), 'Prompt', 'Superb'), 'UTF8')
		WHERE subject_id = $1 AND type = $2`, alice.id, protocol.TypeEndorsement))(t)
	equal(t, "after the database was edited", outcome(alice.VerifyHistory(t.Context(), alice.did, 1)), "ENDORSEMENTS signature_invalid")
}

func (s suite) AnAgentCannotGetOutOfItsEnvelope(t *testing.T) {
	alice, principal, puppet := s.trader(t), s.trader(t), s.trader(t)
	envelope := principal.govern(t, alice, protocol.EnvelopeDraft{Grant: shopping(10, 0)})
	wide := principal.issue(t, principal.sign(t, protocol.TypeAuthorization, alice, shopping(500, 1).Claims()))
	ask := func(agent *trader, amount string) string {
		return outcome(puppet.VerifyAuthorization(t.Context(), client.Authorization{Agent: agent.did, Action: purchase(amount), Principal: principal.did}))
	}
	equal(t, "within it", ask(alice, "10"), "ok")

	puppet.govern(t, alice, protocol.EnvelopeDraft{})
	presenting := client.Authorization{Agent: alice.did, Action: purchase("400"), Credential: wide.Document}
	equal(t, "by a puppet's envelope", outcome(puppet.VerifyAuthorization(t.Context(), presenting)), "SCOPE amount_exceeded")

	check(t, puppet.AcceptPrincipal(t.Context(), alice.did))
	must(alice.Delegate(t.Context(), alice.key, client.Delegation{ParentID: wide.ID, Agent: puppet.did, Grant: shopping(500, 0)}))(t)
	equal(t, "by delegating", []string{ask(puppet, "400"), ask(puppet, "10")}, []string{"SCOPE amount_exceeded", "DELEGATION delegation_invalid"})

	must(principal.RevokeCredential(t.Context(), envelope.ID))(t)
	equal(t, "by outliving it", outcome(puppet.VerifyAuthorization(t.Context(), presenting)), "REVOCATION revoked")

	check(t, alice.DropPrincipal(t.Context(), principal.did))
	equal(t, "by dropping the principal", must(principal.Credential(t.Context(), wide.ID))(t).RevocationReason, "principal_dropped")
}

func (s suite) NobodyGrantsInAPrincipalsName(t *testing.T) {
	alice, principal := s.trader(t), s.trader(t)
	check(t, alice.AcceptPrincipal(t.Context(), principal.did))
	impostor := protocol.Signer{DID: principal.did, Key: alice.key, KeyNumber: 1}
	forged := must(impostor.Authorize(protocol.EnvelopeDraft{Subject: alice.did, IssuedAt: s.clock.now(), Grant: shopping(500, 0)}))(t).Bytes()

	refused(t, client.CodeForbidden, errorOf(alice.SubmitCredential(t.Context(), forged, client.SubmitOptions{})))
	presenting := client.Authorization{Agent: alice.did, Action: purchase("10"), Principal: principal.did, Credential: forged}
	equal(t, "presenting it", outcome(s.anonymous(t).VerifyAuthorization(t.Context(), presenting)), "SIGNATURE signature_invalid")
}
