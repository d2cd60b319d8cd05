package protocol

import (
	"crypto/ed25519"
	"encoding/base64"
	"fmt"
	"strings"
)

// A Signature is an Ed25519 signature.
type Signature [64]byte

// ParseSignature reads a signature in base64 (standard or URL, padded or not)
// or hex.
func ParseSignature(text string) (Signature, error) {
	raw, err := decodeSized(strings.TrimSpace(text), ed25519.SignatureSize)
	if err != nil {
		return Signature{}, fmt.Errorf("invalid signature: %w", err)
	}
	return Signature(raw), nil
}

// String returns the signature in padded standard base64.
func (s Signature) String() string {
	return base64.StdEncoding.EncodeToString(s[:])
}
