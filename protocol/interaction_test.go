package protocol_test

import (
	"bytes"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestAnInteractionNeedsBothParticipants(t *testing.T) {
	proposal := sampleProposal()
	proof := must(bob.Cosign(proposal, start))
	wantReason(t, "one signature", proposal.Verify(didOf(alice), didOf(bob)), protocol.ReasonSignatureMissing)
	wantReason(t, "the other order", proof.Verify(didOf(bob), didOf(alice)), "")
	wantReason(t, "one agent twice", proof.Verify(didOf(alice), didOf(alice)), protocol.ReasonDIDDocumentInvalid)

	copied := proposal.Signatures[0]
	copied.DID = bob.DID
	wantReason(t, "a copied signature", must(proposal.With(copied)).Verify(didOf(alice), didOf(bob)), protocol.ReasonSignatureInvalid)

	_, err := alice.Cosign(proposal, start)
	wantField(t, err, "signatures")
	_, err = carol.Cosign(proposal, start)
	wantField(t, err, "signatures[1].did")
	wantField(t, verifyAs("interaction", edit(proof.Bytes(), "signatures.1.did", alice.DID)), "signatures")
}

func TestSigningWindow(t *testing.T) {
	for delay, want := range map[time.Duration]string{
		-protocol.ClockSkew - time.Second:                         protocol.ReasonSignedTooEarly,
		-protocol.ClockSkew:                                       "",
		protocol.SigningWindow + protocol.ClockSkew:               "",
		protocol.SigningWindow + protocol.ClockSkew + time.Second: protocol.ReasonSignedTooLate,
	} {
		_, err := bob.Cosign(sampleProposal(), start.Add(delay))
		wantReason(t, "signing", err, want)
		wantReason(t, "verifying", verifyAs("interaction", edit(samples()["interaction"].Bytes(), "signatures.1.signed_at", start.Add(delay))), want)
	}
}

func TestCosigningKeepsUnknownFields(t *testing.T) {
	unsigned := must(protocol.ParseInteraction(edit(edit(sampleProposal().Bytes(), "signatures", nil), "order", 17)))
	half := edit(must(alice.Cosign(unsigned, start)).Bytes(), "signatures.0.device", "till")
	proof := must(bob.Cosign(must(protocol.ParseInteraction(half)), start))
	wantReason(t, "cosigned", proof.Verify(didOf(alice), didOf(bob)), "")
	if proof.Hash() != unsigned.Hash() || !bytes.Contains(proof.Bytes(), []byte(`"device":"till"`)) {
		t.Errorf("got %s", proof.Bytes())
	}
}
