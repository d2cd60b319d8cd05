package protocol_test

import (
	"encoding/base64"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestAConsentSignsTheseBytes(t *testing.T) {
	const id = "0b9c1d52-7a0e-4c55-9d0f-3f6a1e2b4c7d"
	payload := `{"delegation":false,"expires_at":"2026-03-29T10:00:00Z","grantee":"human:sean","grantor":"` + alice.DID + `","holder":"` + bob.DID +
		`","id":"` + id + `","issued_at":"2026-03-28T10:00:00Z","schema_version":"1.0","scope":"dog:bella","type":"ExuviaConsent"}`
	signature := alice.Key.Sign([]byte(payload))
	byHand := edit([]byte(payload), "signature", base64.RawURLEncoding.EncodeToString(signature[:]))

	made := must(alice.Consent(protocol.Consent{
		ID: id, Grantee: "human:sean", Scope: "dog:bella", Holder: bob.DID, IssuedAt: start, ExpiresAt: new(start.Add(day)),
	}))
	if made.Signature != signature || made.Hash() != protocol.HashOf([]byte(payload)) {
		t.Errorf("got %s", made.Bytes())
	}
	if read := must(protocol.ParseConsent(byHand)); !read.SignedBy(alice.Key.Public()) || read.SignedBy(bob.Key.Public()) {
		t.Error("it should carry Alice's signature, and no other")
	}

	for member, wider := range map[string]any{"grantee": "*", "scope": "*", "delegation": true, "holder": nil, "expires_at": nil} {
		if must(protocol.ParseConsent(edit(byHand, member, wider))).SignedBy(alice.Key.Public()) {
			t.Errorf("the signature does not cover %s", member)
		}
	}
	for member, wrong := range map[string]any{"only_on": "weekdays", "type": "InteractionProof", "scope": nil, "grantor": "human:sean"} {
		if _, err := protocol.ParseConsent(edit(byHand, member, wrong)); err == nil {
			t.Errorf("it was read with %s set to %v", member, wrong)
		}
	}
	_, err := bob.Consent(protocol.Consent{Grantor: alice.DID, Grantee: "*", Scope: "*", IssuedAt: start})
	wantField(t, err, "grantor")
}
