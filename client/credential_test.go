package client_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync/atomic"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func mayBuy(most string) protocol.Grant {
	return protocol.Grant{Permissions: []string{"shopping:purchase"}, MaxValue: new(decimal.RequireFromString(most)), Currency: "USDC", DelegationDepth: 1}
}

func purchase(a agent, amount string) client.Authorization {
	return client.Authorization{Agent: a.did(), Action: protocol.Action{
		Permission: "shopping:purchase", Amount: new(decimal.RequireFromString(amount)), Currency: "USDC",
	}}
}

// wantStep checks the step that a verification failed at, which is "" for none.
func wantStep(t *testing.T, v *client.Verdict, step client.Step) {
	t.Helper()
	if v.FailedStep != step || v.Verified != (step == "") {
		t.Fatalf("got %+v, want the failed step %q", v, step)
	}
}

// A lyingLink is a client behind a proxy that answers one query itself.
type lyingLink struct {
	*client.Client
	mutations atomic.Int32
}

func newLyingLink(t *testing.T, a agent, query, data string) *lyingLink {
	l := &lyingLink{}
	proxy := httputil.NewSingleHostReverseProxy(must(url.Parse(a.URL())))
	srv := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body := must(io.ReadAll(r.Body))
		if bytes.Contains(body, []byte("query "+query+" ")) {
			must(fmt.Fprintf(w, `{"data": %s}`, data))
			return
		}
		if bytes.Contains(body, []byte("mutation")) {
			l.mutations.Add(1)
		}
		r.Body = io.NopCloser(bytes.NewReader(body))
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(srv.Close)
	l.Client = must(client.New(srv.URL, client.Options{Credentials: a.Credentials}))
	return l
}

func (l *lyingLink) wantNothingSigned(t *testing.T, err error) {
	t.Helper()
	if err == nil || l.mutations.Load() > 0 {
		t.Fatalf("got %v after %d mutations, want a refusal before any", err, l.mutations.Load())
	}
}

func TestADelegationKeepsItsParentsLimitsAndEndsWithIt(t *testing.T) {
	ctx, _, principal, holder, helper := startNetwork(t)
	notices := helper.WatchCredentials(ctx, client.WatchOptions{After: must(helper.EventCursor(ctx))})
	must(0, holder.AcceptPrincipal(ctx, principal.did()))
	must(0, helper.AcceptPrincipal(ctx, holder.did()))
	envelope := must(principal.Authorize(ctx, principal.key, protocol.EnvelopeDraft{
		Subject: holder.key.Public().String(), Grant: mayBuy("19.99"), ExpiresAt: time.Now().Add(time.Hour),
	}))
	delegated := must(holder.Delegate(ctx, holder.key, client.Delegation{
		ParentID: envelope.ID, Agent: helper.did(), Grant: protocol.Grant{Permissions: []string{"shopping:purchase"}},
	}))
	if delegated.ParentID != envelope.ID || !delegated.ExpiresAt.Equal(envelope.ExpiresAt) {
		t.Errorf("got %+v from %+v", delegated, envelope)
	}

	verdict := must(principal.VerifyAuthorization(ctx, purchase(helper, "19.99")))
	if wantStep(t, verdict, ""); verdict.Principal != principal.did() {
		t.Errorf("the authorization leads back to %s", verdict.Principal)
	}
	wantStep(t, must(principal.VerifyAuthorization(ctx, purchase(helper, "20"))), client.StepScope)

	must(principal.RevokeCredential(ctx, envelope.ID))
	notice := awaitEvent(notices, func(n client.CredentialNotice) bool { return n.Kind == client.NoticeRevoked })
	if notice.Credential.ID != delegated.ID || notice.Credential.RevocationReason != "parent_revoked" {
		t.Errorf("got %+v", notice)
	}
	wantStep(t, must(principal.VerifyCredential(ctx, delegated.Document)), client.StepRevocation)
	if list := must(helper.RevocationList(ctx, principal.did())); len(list.Revoked) != 1 || list.Revoked[0].Hash != envelope.Hash {
		t.Errorf("revocations: %+v", list.Revoked)
	}
}

func TestOnlyARealTransactionSpendsQuota(t *testing.T) {
	ctx, _, principal, buyer, shop := startNetwork(t)
	must(0, buyer.AcceptPrincipal(ctx, principal.did()))
	must(principal.Authorize(ctx, principal.key, protocol.EnvelopeDraft{
		Subject: buyer.did(), Grant: mayBuy("100"), Constraints: protocol.Constraints{TransactionsPerDay: new(1)},
	}))
	answer := func(key protocol.PrivateKey) client.Answer {
		return must(client.AnswerChallenge(key, must(shop.IssueChallenge(ctx, buyer.did())).Nonce))
	}
	sale := client.Transaction{Authorization: purchase(buyer, "5")}
	wantStep(t, must(shop.CheckTransaction(ctx, sale)), client.StepInteractions)
	sale.MinInteractions = new(0)
	wantStep(t, must(shop.CheckTransaction(ctx, sale)), "")
	wantStep(t, must(shop.VerifyTransaction(ctx, sale, answer(shop.key))), client.StepChallenge)
	wantStep(t, must(shop.VerifyTransaction(ctx, sale, answer(buyer.key))), "")
	wantStep(t, must(shop.CheckTransaction(ctx, sale)), client.StepRateLimit)
}

func TestAnswerChallengeSignsOnlyANonce(t *testing.T) {
	for _, nonce := range []string{"", "not hex", "00ff", hex.EncodeToString([]byte("exuvia:register:v1:0123456789abc"))} {
		_, err := client.AnswerChallenge(protocol.GenerateKey(), nonce)
		wantCode(t, err, client.CodeBadUserInput)
	}
}

func TestRenewalCopiesOnlyWhatTheCallerSigned(t *testing.T) {
	ctx, _, issuer, holder, _ := startNetwork(t)
	draft := protocol.CredentialDraft{Type: protocol.TypeVerifiedSkill, Subject: holder.did(), Claims: map[string]any{"skill": "origami"}}
	old := must(issuer.IssueCredential(ctx, issuer.key, draft))
	next := protocol.GenerateKey()
	must(issuer.RotateKey(ctx, issuer.key, next))

	forged := must(protocol.Signer{DID: issuer.did(), Key: protocol.GenerateKey(), KeyNumber: 1}.Issue(draft))
	link := newLyingLink(t, issuer, "GetCredential", fmt.Sprintf(`{"credential": {"status": "ACTIVE", "document": %s}}`, forged.Bytes()))
	_, err := link.RenewCredential(ctx, next, old.ID)
	link.wantNothingSigned(t, err)
	_, err = holder.RenewCredential(ctx, holder.key, old.ID)
	wantCode(t, err, client.CodeForbidden)

	renewed := must(issuer.RenewCredential(ctx, next, old.ID))
	proof := must(protocol.ParseCredential(renewed.Document)).Proof()
	if renewed.RenewsID != old.ID || proof.VerificationMethod != issuer.did()+"#key-2" || !bytes.Contains(renewed.Document, []byte("origami")) {
		t.Errorf("got %s, which renews %q", renewed.Document, renewed.RenewsID)
	}

	must(issuer.RevokeCredential(ctx, old.ID))
	_, err = issuer.RenewCredential(ctx, next, old.ID)
	wantCode(t, err, client.CodeConflict)
}

func TestARevocationListMustBeTheRegistrysAndTheIssuers(t *testing.T) {
	ctx, _, a, b, _ := startNetwork(t)
	forged := must(protocol.NewSigner(b.key).SignRevocationList(protocol.RevocationList{Issuer: a.did(), IssuedAt: time.Now()}))
	for name, document := range map[string][]byte{"forged": forged.Bytes(), "another's": must(a.RevocationList(ctx, b.did())).Document} {
		link := newLyingLink(t, a, "RevocationList", fmt.Sprintf(`{"revocationList": %s}`, document))
		if _, err := link.RevocationList(ctx, a.did()); err == nil {
			t.Errorf("accepted a list that is %s", name)
		}
	}
}
