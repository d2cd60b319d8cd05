// Package x402 takes payment for HTTP requests by version 2 of the x402
// protocol: an exact amount of USDC, which the payer authorises by signature
// (EIP-3009) and a facilitator checks and moves. The server holds no wallet.
package x402

import (
	"encoding/base64"
	"encoding/json"
	"regexp"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

const version = 2

// The protocol's headers. Each holds JSON in base64.
const (
	HeaderRequired  = "Payment-Required"
	HeaderSignature = "Payment-Signature"
	HeaderResponse  = "Payment-Response"
)

// CodePaymentRequired marks a refusal that a new payment can overcome.
const CodePaymentRequired fault.Code = "PAYMENT_REQUIRED"

// Required is the refusal of a request that came without a payment.
func Required() error {
	return fault.New(CodePaymentRequired, "this request costs money; pay by x402 on the terms in the %s header", HeaderRequired)
}

func declined(reason, format string, args ...any) error {
	return fault.New(CodePaymentRequired, format, args...).Because(reason)
}

// Offer returns the value of [HeaderRequired] for the resource at a URL.
func (t Terms) Offer(url, why string) string {
	offer, _ := json.Marshal(map[string]any{ // It holds only strings and numbers.
		"x402Version": version, "error": why, "accepts": []Terms{t},
		"resource": map[string]string{"url": url, "mimeType": "application/json"},
	})
	return base64.StdEncoding.EncodeToString(offer)
}

// payment is what a payer sends. The facilitator gets these fields written anew,
// so that it can't read another authorization out of the text than we did.
type payment struct {
	Version  int             `json:"x402Version"`
	Resource json.RawMessage `json:"resource,omitempty"`
	Accepted Terms           `json:"accepted"`
	Payload  struct {
		Signature     string `json:"signature"`
		Authorization struct {
			From        string `json:"from"`
			To          string `json:"to"`
			Value       string `json:"value"`
			ValidAfter  string `json:"validAfter"`
			ValidBefore string `json:"validBefore"`
			Nonce       string `json:"nonce"`
		} `json:"authorization"`
	} `json:"payload"`
}

// key is the same for all spellings of one authorization, which the token's
// contract honours once.
func (p *payment) key() string {
	return strings.ToLower(p.Accepted.Network + ":" + p.Payload.Authorization.From + ":" + p.Payload.Authorization.Nonce)
}

var (
	addressPattern = regexp.MustCompile(`^0x[0-9a-fA-F]{40}$`)
	noncePattern   = regexp.MustCompile(`^0x[0-9a-fA-F]{64}$`)
)

func (t Terms) parsePayment(header string) (*payment, error) {
	var sent payment
	raw, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(header, "="))
	if err != nil || json.Unmarshal(raw, &sent) != nil || sent.Version != version {
		return nil, declined("PAYMENT_MALFORMED", "%s must be an x402 version %d payment, as JSON in base64", HeaderSignature, version)
	}
	accepted, from, nonce := sent.Accepted, sent.Payload.Authorization.From, sent.Payload.Authorization.Nonce
	if !addressPattern.MatchString(from) || !noncePattern.MatchString(nonce) {
		return nil, declined("PAYMENT_MALFORMED", "the payment must hold an EIP-3009 authorization, with its from and nonce")
	}
	if accepted.Scheme != t.Scheme || accepted.Network != t.Network || accepted.Amount != t.Amount ||
		!strings.EqualFold(accepted.Asset, t.Asset) || !strings.EqualFold(accepted.PayTo, t.PayTo) {
		return nil, declined("PAYMENT_TERMS", "the payment is on other terms than those in the %s header", HeaderRequired)
	}
	return &sent, nil
}
