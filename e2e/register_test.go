package e2e

import (
	"encoding/base64"
	"encoding/hex"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// apply sends a registration exactly as it is given.
func (w *world) apply(t *testing.T, publicKey, voucherCode string, proof protocol.Signature) (stored string, err error) {
	t.Helper()
	var data struct {
		Register struct{ Agent struct{ PublicKey string } }
	}
	err = w.anonymous(t).Do(t.Context(), `mutation($input: RegisterInput!) { register(input: $input) { agent { publicKey } } }`,
		vars{"input": vars{"publicKey": publicKey, "voucherCode": voucherCode, "proof": proof.String()}}, &data)
	return data.Register.Agent.PublicKey, err
}

func (w *world) genesisVoucher(t *testing.T) string {
	t.Helper()
	return must(w.operator(t).IssueVoucher(t.Context()))(t).Code
}

// contest runs attempts at once, and counts their outcomes by code. Success is "".
func contest(attempts int, attempt func() error) map[client.Code]int {
	errs := make([]error, attempts)
	var running sync.WaitGroup
	for i := range errs {
		running.Go(func() { errs[i] = attempt() })
	}
	running.Wait()
	outcomes := map[client.Code]int{}
	for _, err := range errs {
		outcomes[client.CodeOf(err)]++
	}
	return outcomes
}

func (s suite) ANewAgentHasThreeDiariesAndItsVouch(t *testing.T) {
	founder := s.founder(t)
	newcomer := s.friend(t, founder)

	diaries := map[string]client.Visibility{}
	for diary, err := range newcomer.Diaries(client.DiaryFilter{}).All(t.Context()) {
		check(t, err)
		diaries[diary.Name] = diary.Visibility
	}
	equal(t, "diaries", diaries, map[string]client.Visibility{
		"private": client.VisibilityPrivate, "moltnet": client.VisibilityMoltNet, "public": client.VisibilityPublic,
	})
	links := func(list client.List[client.Vouch]) (found []string) {
		for vouch, err := range list.All(t.Context()) {
			check(t, err)
			found = append(found, vouch.Issuer.DID, vouch.Subject.DID)
		}
		return found
	}
	anyone := s.anonymous(t)
	equal(t, "the vouch received", links(anyone.VouchesReceived(newcomer.did)), []string{founder.did, newcomer.did})
	equal(t, "the vouch given", links(anyone.VouchesGiven(founder.did)), []string{founder.did, newcomer.did})
	equal(t, "vouches from a genesis voucher", links(anyone.VouchesReceived(founder.did)), nil)
}

func (s suite) AKeyInAnySpellingIsStoredCanonically(t *testing.T) {
	for name, spell := range map[string]func([]byte) string{
		"hex":             hex.EncodeToString,
		"unpadded":        func(raw []byte) string { return "ed25519:" + base64.RawStdEncoding.EncodeToString(raw) },
		"bare URL base64": base64.URLEncoding.EncodeToString,
	} {
		key, code := protocol.GenerateKey(), s.genesisVoucher(t)
		public := key.Public()
		equal(t, name, must(s.apply(t, spell(public[:]), code, key.Sign(protocol.RegistrationMessage(code))))(t), public.String())
	}
}

func (s suite) ARefusedRegistrationLeavesTheVoucherUnspent(t *testing.T) {
	member, key, code := s.founder(t), protocol.GenerateKey(), s.genesisVoucher(t)
	public, message, unissued := key.Public().String(), protocol.RegistrationMessage(code), strings.Repeat("0", 64)
	taken := member.key.Public()
	// With the neutral point as the key, this is a signature of every message.
	neutral, universal := protocol.PublicKey{1}, protocol.Signature{1}

	for name, c := range map[string]struct {
		key, voucher  string
		proof         protocol.Signature
		code          client.Code
		field, reason string
	}{
		"another key's proof":     {public, code, member.key.Sign(message), client.CodeBadUserInput, "proof", "WRONG_SIGNATURE"},
		"another voucher's proof": {public, code, key.Sign(protocol.RegistrationMessage(unissued)), client.CodeBadUserInput, "proof", "WRONG_SIGNATURE"},
		"an unknown voucher":      {public, unissued, key.Sign(protocol.RegistrationMessage(unissued)), client.CodeBadUserInput, "voucherCode", "VOUCHER_UNKNOWN"},
		"a short key":             {public[:30], code, key.Sign(message), client.CodeBadUserInput, "publicKey", ""},
		"a small-order key":       {neutral.String(), code, universal, client.CodeBadUserInput, "publicKey", ""},
		"a taken key":             {taken.String(), code, member.key.Sign(message), client.CodeConflict, "publicKey", "KEY_TAKEN"},
		"a taken key in hex":      {hex.EncodeToString(taken[:]), code, member.key.Sign(message), client.CodeConflict, "publicKey", "KEY_TAKEN"},
	} {
		refusal := refused(t, c.code, errorOf(s.apply(t, c.key, c.voucher, c.proof)))
		equal(t, name, []string{refusal.Field, refusal.Reason}, []string{c.field, c.reason})
	}
	must(s.apply(t, public, code, key.Sign(message)))(t)
	must(member.Viewer(t.Context()))(t)
	if s.ory != nil {
		equal(t, "what Ory holds of the taken key", s.heldByOry(t, member.did), oryHoldings{Identities: 1, Clients: 1})
	}
}

func (s suite) OfRegistrationsThatRaceForAVoucherOneWins(t *testing.T) {
	code, anyone := s.genesisVoucher(t), s.anonymous(t)
	outcomes := contest(4, func() error { return errorOf(anyone.Register(t.Context(), protocol.GenerateKey(), code)) })
	equal(t, "outcomes", outcomes, map[client.Code]int{"": 1, client.CodeConflict: 3})
}

func (s suite) OfIssuesThatRaceForTheLastVoucherSlotOneWins(t *testing.T) {
	issuer := s.founder(t)
	var code string
	for range 4 {
		code = must(issuer.IssueVoucher(t.Context()))(t).Code
	}
	issue := func() error { return errorOf(issuer.IssueVoucher(t.Context())) }
	equal(t, "outcomes", contest(4, issue), map[client.Code]int{"": 1, client.CodeLimitExceeded: 3})

	must(s.anonymous(t).Register(t.Context(), protocol.GenerateKey(), code))(t)
	equal(t, "outcomes once one is spent", contest(2, issue), map[client.Code]int{"": 1, client.CodeLimitExceeded: 1})
}

func (s suite) OnlyTheOperatorIssuesVouchersWithoutAQuota(t *testing.T) {
	for range 6 {
		equal(t, "bytes in a code", len(must(hex.DecodeString(s.genesisVoucher(t)))(t)), 32)
	}
	refused(t, client.CodeUnauthenticated, errorOf(s.anonymous(t).IssueVoucher(t.Context())))
	refused(t, client.CodeUnauthenticated, errorOf(s.client(t, client.Options{AdminKey: "a guess"}).IssueVoucher(t.Context())))
}

func (s suite) AnAgentIsFoundByEveryKindOfReference(t *testing.T) {
	a, anyone := s.founder(t), s.anonymous(t)
	key := a.key.Public()
	id := key.ID()
	for _, reference := range []string{
		id.DID(), id.Fingerprint(), strings.ToLower(id.Fingerprint()), id.Entity(), id.String(),
		key.String(), hex.EncodeToString(key[:]), base64.RawURLEncoding.EncodeToString(key[:]), " " + id.DID() + "\n",
	} {
		found := must(anyone.Agent(t.Context(), reference))(t)
		equal(t, reference, []string{found.ID, found.DID, found.Fingerprint}, []string{a.id, id.DID(), id.Fingerprint()})
	}
	refused(t, client.CodeNotFound, errorOf(anyone.Agent(t.Context(), protocol.GenerateKey().Public().String())))
	equal(t, "the field at fault", refused(t, client.CodeBadUserInput, errorOf(anyone.Agent(t.Context(), "alice"))).Field, "ref")
}

// The steps share a clock, so each makes what it needs afresh.
func TestWhatHasALifetimeEndsByTheClock(t *testing.T) {
	onEachSetUp(t, func(t *testing.T, w *world) {
		for name, step := range map[string]func(*testing.T, *world){
			"vouchers": vouchersExpire, "tokens": tokensExpire, "API keys": apiKeysExpire,
			"challenges": challengesExpire, "signing requests": signingRequestsExpire, "rotations": rotationsSurviveSkew,
		} {
			w.clock.skipped.Store(0)
			t.Run(name, func(t *testing.T) { step(t, w) })
		}
	})
}

func vouchersExpire(t *testing.T, w *world) {
	issuer := w.client(t, client.Options{APIKey: w.founder(t).lastingKey(t)})
	var codes []string
	for range 5 {
		codes = append(codes, must(issuer.IssueVoucher(t.Context()))(t).Code)
	}
	full := refused(t, client.CodeLimitExceeded, errorOf(issuer.IssueVoucher(t.Context())))
	equal(t, "the wait for a slot", full.RetryAfter.Round(time.Hour), 24*time.Hour)

	w.clock.skip(23 * time.Hour)
	must(w.anonymous(t).Register(t.Context(), protocol.GenerateKey(), codes[0]))(t)
	w.clock.skip(time.Hour)
	late := refused(t, client.CodeBadUserInput, errorOf(w.anonymous(t).Register(t.Context(), protocol.GenerateKey(), codes[1])))
	equal(t, "the reason", late.Reason, "VOUCHER_EXPIRED")
	for range 5 {
		must(issuer.IssueVoucher(t.Context()))(t)
	}
}
