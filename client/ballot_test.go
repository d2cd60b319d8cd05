package client_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// No real server shows one question and hands over the charter of another, so this one is made up.
func TestNoBallotIsSignedForAnotherQuestionThanWasShown(t *testing.T) {
	registry, other := protocol.NewSigner(protocol.GenerateKey()), protocol.NewSigner(protocol.GenerateKey())
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = fmt.Fprintf(w, `{"data": {"registry": {"did": %q, "publicKey": %q}}}`, registry.DID, registry.Key.Public())
	}))
	defer server.Close()
	c := must(client.New(server.URL, client.Options{}))

	draft := protocol.Charter{
		VoteID: uuid.NewString(), Kind: protocol.VoteExclusion, Opener: registry.DID, Subject: other.DID, Reason: "Spam.",
		OpenedAt: time.Unix(0, 0), ClosesAt: time.Unix(60, 0),
	}
	for name, change := range map[string]func(*client.Vote){
		"":        func(*client.Vote) {},
		"kind":    func(v *client.Vote) { v.Kind = protocol.VoteRestriction },
		"subject": func(v *client.Vote) { v.Subject.DID = registry.DID },
		"reason":  func(v *client.Vote) { v.Reason = "Fraud." },
		"signer":  func(v *client.Vote) { v.Charter = must(other.Charter(draft, protocol.Roll{})).Bytes() },
	} {
		shown := &client.Vote{
			ID: draft.VoteID, Kind: draft.Kind, Opener: client.AgentSummary{DID: draft.Opener}, Subject: &client.AgentSummary{DID: draft.Subject},
			Reason: draft.Reason, ClosesAt: draft.ClosesAt, Charter: must(registry.Charter(draft, protocol.Roll{})).Bytes(),
		}
		change(shown)
		_, err := c.CastBallot(t.Context(), shown, protocol.ChoiceYes)
		// An honest vote gets as far as finding that nobody is signed in.
		if e, ok := errors.AsType[*client.Error](err); !ok || (e.Reason == client.ReasonCharterMismatch) != (name != "") {
			t.Errorf("with another %q: %v", name, err)
		}
	}
}
