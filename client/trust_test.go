package client_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/protocol"
)

// startNetwork runs a server, and returns its operator and three agents.
func startNetwork(t *testing.T) (ctx context.Context, operator *client.Client, a, b, c agent) {
	t.Helper()
	srv := apptest.Start(t)
	ctx, operator = testContext(t), must(client.New(srv.URL, client.Options{AdminKey: srv.AdminKey}))
	return ctx, operator, register(ctx, operator), register(ctx, operator), register(ctx, operator)
}

func proofWith(other, evidence string) protocol.InteractionDraft {
	return protocol.InteractionDraft{
		Participants: [2]protocol.Participant{{Role: "buyer"}, {DID: other, Role: "seller"}},
		Type:         "shopping:purchase", Vertical: "shopping", Evidence: protocol.HashOf([]byte(evidence)),
	}
}

func deal(ctx context.Context, buyer, seller agent) *client.Interaction {
	pending := must(buyer.ProposeInteraction(ctx, buyer.key, proofWith(seller.did(), buyer.did()+seller.did())))
	return must(seller.CosignInteraction(ctx, seller.key, pending.ID))
}

func praise(subject agent, vertical, confidence string) client.NewEndorsement {
	return client.NewEndorsement{Agent: subject.did(), Endorsement: protocol.Endorsement{
		Skill: "haggling", Vertical: vertical, Confidence: decimal.RequireFromString(confidence), Comment: "Drove a <hard> bargain.",
	}}
}

// awaitEvent reads a stream until an event fits.
func awaitEvent[E any](events iter.Seq2[E, error], fits func(E) bool) (found E) {
	for event, err := range events {
		if found = must(event, err); fits(found) {
			break
		}
	}
	return found
}

func TestTheSpecsWorkedExample(t *testing.T) {
	ctx, operator, first, second, newcomer := startNetwork(t)
	fromStart := client.WatchOptions{After: must(newcomer.EventCursor(ctx))}
	must(operator.SetSeed(ctx, first.did(), client.Seed{Label: "First", BaseScore: 72}))
	must(operator.SetSeed(ctx, second.did(), client.Seed{BaseScore: 65}))

	_, err := first.Endorse(ctx, first.key, praise(newcomer, "shopping", "0.8"))
	wantCode(t, err, client.CodeBadUserInput)
	evidence := deal(ctx, first, newcomer)
	deal(ctx, second, newcomer)
	// A full disclosure shows the first seed a newer interaction, which is not its own evidence.
	must(newcomer.GrantDisclosure(ctx, client.NewDisclosure{Verifier: first.did(), Level: client.DisclosureFull}))
	given := must(first.Endorse(ctx, first.key, praise(newcomer, "shopping", "0.8")))
	if given.InteractionID != evidence.ID || given.Comment != "Drove a <hard> bargain." {
		t.Errorf("got %+v, want it to rest on %s", given, evidence.ID)
	}
	must(second.Endorse(ctx, second.key, praise(newcomer, "travel", "0.7")))

	awaitEvent(newcomer.WatchTrust(ctx, newcomer.did(), fromStart), func(e client.TrustEvent) bool { return e.Current == 62.47 })
	upgrade := awaitEvent(newcomer.WatchState(ctx, newcomer.did(), fromStart), func(client.StateEvent) bool { return true })
	if upgrade.Change.Current != client.StateActive || upgrade.Change.Reason != "upgraded" {
		t.Errorf("the first change of state is %+v", upgrade.Change)
	}

	anyone := must(client.New(operator.URL(), client.Options{}))
	trust := must(anyone.Agent(ctx, newcomer.did())).Trust
	if trust.Grade != "B" || trust.Breakdown.Direct != 75 || trust.EndorserCount != 2 || trust.Weight <= 0 {
		t.Errorf("got %+v", trust)
	}
	if history := all(anyone.ScoreHistory(newcomer.did()).All(ctx)); history[0].Current != 62.47 {
		t.Errorf("history: %+v", history)
	}
	if paths := must(anyone.SeedPaths(ctx, newcomer.did())); len(paths) != 2 || paths[0][1].DID != newcomer.did() {
		t.Errorf("seed paths: %+v", paths)
	}
	received := all(anyone.EndorsementsReceived(newcomer.did(), client.EndorsementFilter{}).All(ctx))
	if len(received) != 2 || received[0].Comment != "" || received[0].Document != nil {
		t.Errorf("a stranger sees %+v", received)
	}
	if path := must(anyone.TrustPath(ctx, first.did(), newcomer.did())); len(path) != 1 || path[0].ID != given.ID {
		t.Errorf("path: %+v", path)
	}
	if path := must(anyone.TrustPath(ctx, newcomer.did(), first.did())); path != nil {
		t.Errorf("path against the endorsement: %+v", path)
	}
	if g := must(anyone.TrustGraph(ctx, first.did(), client.GraphOptions{})); len(g.Nodes) != 3 || len(g.Edges) != 2 {
		t.Errorf("graph: %+v", g)
	}
	if best := all(anyone.Leaderboard(client.ByScore).All(ctx)); len(best) != 3 || *best[0].Seed != (client.Seed{Label: "First", BaseScore: 72}) {
		t.Errorf("leaderboard: %+v", best)
	}
}

func TestADocumentThatCannotBeSignedIsBadInput(t *testing.T) {
	ctx, _, a, b, _ := startNetwork(t)
	draft := proofWith(b.did(), "receipt")
	draft.Vertical = "plumbing"
	_, err := a.ProposeInteraction(ctx, a.key, draft)
	wantCode(t, err, client.CodeBadUserInput)
	if wrong, ok := errors.AsType[*protocol.FieldError](err); !ok || wrong.Field != "vertical" {
		t.Errorf("got %v, want it to name the vertical", err)
	}
	_, err = a.ProposeInteraction(ctx, b.key, proofWith(b.did(), "receipt"))
	wantCode(t, err, client.CodeBadUserInput)
	_, err = a.SubmitInteraction(ctx, []byte("{\"type\": \"\xff\"}"))
	wantCode(t, err, client.CodeBadUserInput)
}

func TestCosignRefusesWhatIsNotTheCallersProof(t *testing.T) {
	ctx, _, a, b, c := startNetwork(t)
	pending := must(a.ProposeInteraction(ctx, a.key, proofWith(b.did(), "receipt")))
	_, err := a.CosignInteraction(ctx, a.key, pending.ID)
	wantCode(t, err, client.CodeConflict)

	others := must(protocol.NewSigner(a.key).Propose(protocol.InteractionDraft{
		Participants: [2]protocol.Participant{{DID: a.did(), Role: "buyer"}, {DID: c.did(), Role: "seller"}},
		Type:         "shopping:purchase", Vertical: "shopping", Evidence: protocol.HashOf(nil),
	}, time.Now()))
	envelope := must(protocol.NewSigner(b.key).Authorize(protocol.EnvelopeDraft{Subject: a.did(), Grant: mayBuy("1")}))
	for _, document := range [][]byte{others.Bytes(), envelope.Bytes()} {
		link := newLyingLink(t, b, "GetInteraction", fmt.Sprintf(`{"interaction": {"document": %s}}`, document))
		_, err := link.CosignInteraction(ctx, b.key, pending.ID)
		link.wantNothingSigned(t, err)
	}
	if done := must(b.CosignInteraction(ctx, b.key, pending.ID)); done.Status != client.InteractionComplete {
		t.Errorf("the true proof is %s", done.Status)
	}
}
