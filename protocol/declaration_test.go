package protocol_test

import (
	"encoding/base64"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestADeclarationSignsTheseBytes(t *testing.T) {
	const id = "0b9c1d52-7a0e-4c55-9d0f-3f6a1e2b4c7d"
	payload := `{"expires_at":"2026-03-29T10:00:00Z","id":"` + id + `","issued_at":"2026-03-28T10:00:00Z","issuer":"` + alice.DID +
		`","reason":"It kept the deposit.","schema_version":"1.0","stance":"DENOUNCE","strength":0.5,"subject":"` + bob.DID + `","type":"ExuviaDeclaration"}`
	signature := alice.Key.Sign([]byte(payload))
	byHand := edit([]byte(payload), "signature", base64.RawURLEncoding.EncodeToString(signature[:]))

	made := must(alice.Declare(protocol.Declaration{
		ID: id, Subject: bob.DID, Stance: protocol.StanceDenounce, Strength: decimal.New(5, -1), Reason: "It kept the deposit.",
		IssuedAt: start, ExpiresAt: new(start.Add(day)),
	}))
	if made.Signature != signature || made.Hash() != protocol.HashOf([]byte(payload)) {
		t.Errorf("got %s", made.Bytes())
	}
	if read := must(protocol.ParseDeclaration(byHand)); !read.SignedBy(alice.Key.Public()) || read.SignedBy(bob.Key.Public()) {
		t.Error("it should carry Alice's signature, and no other")
	}
	for member, other := range map[string]any{"stance": "TRUST", "strength": 1, "reason": "None.", "expires_at": nil} {
		if must(protocol.ParseDeclaration(edit(byHand, member, other))).SignedBy(alice.Key.Public()) {
			t.Errorf("the signature does not cover %s", member)
		}
	}
	for member, wrongs := range map[string][]any{
		"only_on": {"weekdays"}, "type": {"ExuviaConsent"}, "subject": {alice.DID}, "stance": {"trust"}, "strength": {nil, 0, 1.01, "1"},
		"reason": {nil, " ", strings.Repeat("x", 2001)}, "expires_at": {"2026-03-28T10:00:00Z"},
	} {
		for _, wrong := range wrongs {
			_, err := protocol.ParseDeclaration(edit(byHand, member, wrong))
			wantField(t, err, member)
		}
	}
}
