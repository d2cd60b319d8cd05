package client_test

import (
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestAStolenKeyTakesWhatItSignedWithIt(t *testing.T) {
	ctx, _, victim, other, _ := startNetwork(t)
	proof := deal(ctx, victim, other)
	issued := must(victim.IssueCredential(ctx, victim.key, protocol.CredentialDraft{Type: protocol.TypeVerifiedSkill, Subject: other.did()}))
	must(victim.RotateKey(ctx, victim.key, protocol.GenerateKey()))

	report, err := victim.ReportStolenKey(ctx, victim.key.Public(), proof.CreatedAt)
	if err != nil || *report != (client.TheftReport{CredentialsRevoked: 1, InteractionsVoided: 1}) {
		t.Fatalf("got %+v, %v", report, err)
	}
	wantStep(t, must(other.VerifyCredential(ctx, issued.Document)), client.StepRevocation)
	if keys := must(victim.Viewer(ctx)).Keys; !keys[0].StolenAt.Equal(proof.CreatedAt) {
		t.Errorf("keys: %+v", keys)
	}
}
