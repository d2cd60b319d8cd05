package x402

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

// A payment that passes is on our terms, and the facilitator is sent the same one that we remember.
func FuzzParsePayment(f *testing.F) {
	const payee = "0x00000000000000000000000000000000000000aa"
	terms, err := NewTerms(Base, payee, "0.01")
	if err != nil {
		f.Fatal(err)
	}
	accepted, _ := json.Marshal(terms) // It holds only strings and numbers.
	f.Add(fmt.Appendf(nil, `{"x402Version": 2, "accepted": %s, "payload": {"authorization": {"from": %q, "nonce": "0x%064X"}}}`, accepted, payee, 0xAB))
	f.Fuzz(func(t *testing.T, raw []byte) {
		sent, err := terms.parsePayment(base64.StdEncoding.EncodeToString(raw))
		if err != nil {
			return
		}
		if sent.Accepted.Amount != terms.Amount || strings.ToLower(sent.Accepted.PayTo) != payee {
			t.Errorf("it pays %s to %s", sent.Accepted.Amount, sent.Accepted.PayTo)
		}
		forwarded, _ := json.Marshal(sent) // If that fails, so does reading it.
		if again, err := terms.parsePayment(base64.StdEncoding.EncodeToString(forwarded)); err != nil || again.key() != sent.key() {
			t.Errorf("it is forwarded as %s: %v", forwarded, err)
		}
	})
}
