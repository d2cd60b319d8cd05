package e2e

import (
	"context"
	"crypto/rand"
	"iter"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/protocol"
)

const oneDay = 24 * time.Hour

// trader is an agent that signs by the world's clock, and whose API key outlasts
// any skip of it.
type trader struct {
	*actor
	w      *world
	signer protocol.Signer
}

func (w *world) trader(t *testing.T) *trader {
	t.Helper()
	a := w.founder(t)
	key := must(a.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "lasting", Scopes: caller.AllScopes()}))(t)
	a.Client = w.client(t, client.Options{APIKey: key.Secret})
	return &trader{actor: a, w: w, signer: protocol.NewSigner(a.key)}
}

func (w *world) seed(t *testing.T, base float64) *trader {
	t.Helper()
	a := w.trader(t)
	must(w.operator(t).SetSeed(t.Context(), a.did, client.Seed{BaseScore: base}))(t)
	return a
}

// settle returns when the scores, and all that follows from them, are up to date.
func (w *world) settle(t *testing.T) {
	t.Helper()
	conn := w.sql(t)
	defer conn.Close(t.Context())
	eventually(t, "no recount is due", func() (done bool) {
		check(t, conn.QueryRow(t.Context(), `SELECT NOT EXISTS (SELECT FROM recounts WHERE due_at <= $1)`, w.clock.now()).Scan(&done))
		return done
	})
}

// now returns the agent as anyone sees it once the world has settled.
func (a *trader) now(t *testing.T) *client.Agent {
	t.Helper()
	a.w.settle(t)
	return must(a.w.anonymous(t).Agent(t.Context(), a.did))(t)
}

func (a *trader) propose(t *testing.T, other *trader, at time.Time) *protocol.Interaction {
	t.Helper()
	return must(a.signer.Propose(protocol.InteractionDraft{
		Participants: [2]protocol.Participant{{DID: a.did, Role: "seller"}, {DID: other.did, Role: "buyer"}},
		Type:         "shopping:purchase", Vertical: "shopping", Evidence: protocol.HashOf([]byte(rand.Text())),
	}, at))(t)
}

// deal records an interaction that both have signed.
func (a *trader) deal(t *testing.T, other *trader) *client.Interaction {
	t.Helper()
	now := a.w.clock.now()
	proof := must(other.signer.Cosign(a.propose(t, other, now), now))(t)
	return must(a.SubmitInteraction(t.Context(), proof.Bytes()))(t)
}

func (a *trader) sign(t *testing.T, kind string, subject *trader, claims map[string]any) *protocol.Credential {
	t.Helper()
	return must(a.signer.Issue(protocol.CredentialDraft{Type: kind, Subject: subject.did, IssuedAt: a.w.clock.now(), Claims: claims}))(t)
}

func (a *trader) issue(t *testing.T, signed *protocol.Credential) *client.Credential {
	t.Helper()
	return must(a.SubmitCredential(t.Context(), signed.Bytes(), client.SubmitOptions{}))(t)
}

func (a *trader) endorseOn(t *testing.T, evidence protocol.Hash, other *trader, skill, vertical string, confidence float64) (*client.Endorsement, error) {
	t.Helper()
	claim := protocol.Endorsement{Skill: skill, Vertical: vertical, Confidence: decimal.NewFromFloat(confidence), Evidence: evidence, Comment: "Prompt and exact."}
	return a.SubmitEndorsement(t.Context(), a.sign(t, protocol.TypeEndorsement, other, claim.Claims()).Bytes())
}

// endorse deals with another agent and endorses it on that evidence.
func (a *trader) endorse(t *testing.T, other *trader, vertical string, confidence float64) *client.Endorsement {
	t.Helper()
	return must(a.endorseOn(t, a.deal(t, other).Hash, other, "buying", vertical, confidence))(t)
}

// established returns the agent of the spec's worked example, which scores 62.47.
func (w *world) established(t *testing.T) (agent, first, second *trader) {
	t.Helper()
	agent, first, second = w.trader(t), w.seed(t, 72), w.seed(t, 65)
	first.endorse(t, agent, "shopping", 0.8)
	second.endorse(t, agent, "skill", 0.7)
	w.settle(t)
	return agent, first, second
}

func (w *world) penalise(t *testing.T, a *trader, penalty float64) {
	t.Helper()
	severity := protocol.SeverityHigh
	if penalty > 30 {
		severity = protocol.SeverityCritical
	}
	must(w.operator(t).RecordViolation(t.Context(), client.NewViolation{
		Agent: a.did, Type: "key_misuse", Severity: severity, Penalty: penalty, Description: "It lent its key out.",
	}))(t)
}

func shopping(most int64, depth int) protocol.Grant {
	return protocol.Grant{
		Permissions: []string{"shopping:purchase"}, Verticals: []string{"shopping"},
		MaxValue: new(decimal.NewFromInt(most)), Currency: "USDC", DelegationDepth: depth,
	}
}

func purchase(amount string) protocol.Action {
	return protocol.Action{Permission: "shopping:purchase", Amount: new(decimal.RequireFromString(amount)), Currency: "USDC"}
}

// govern becomes an agent's principal and gives it an envelope for shopping.
func (a *trader) govern(t *testing.T, agent *trader, draft protocol.EnvelopeDraft) *client.Credential {
	t.Helper()
	check(t, agent.AcceptPrincipal(t.Context(), a.did))
	draft.Subject, draft.IssuedAt = agent.did, a.w.clock.now()
	if draft.Grant.Permissions == nil {
		draft.Grant = shopping(1000, 0)
	}
	return a.issue(t, must(a.signer.Authorize(draft))(t))
}

// outcome spells a verdict as "ok", or as its failed step and reason.
func outcome(verdict *client.Verdict, err error) string {
	switch {
	case err != nil:
		return err.Error()
	case verdict.Verified:
		return "ok"
	}
	return string(verdict.FailedStep) + " " + verdict.Reason
}

// heard takes the next n items of a stream.
func heard[T any](t *testing.T, stream iter.Seq2[T, error], n int, spell func(T) string) (got []string) {
	t.Helper()
	for item, err := range stream {
		check(t, err)
		if got = append(got, spell(item)); len(got) == n {
			break
		}
	}
	return got
}

// patient bounds a stream that a failing test would wait on for ever.
func patient(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return ctx
}
