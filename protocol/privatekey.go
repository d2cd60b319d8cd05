package protocol

import (
	"crypto/ed25519"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strings"
)

const (
	privateKeyPrefix = "ed25519-private:"
	redactedKey      = "[private key]"
)

// A PrivateKey signs for an agent. Only [PrivateKey.Encode] reveals it: fmt,
// slog and encoding/json do not, even when it is a field of another value.
//
// Get one from [GenerateKey] or [ParsePrivateKey]. The zero value cannot sign,
// and panics when asked to.
type PrivateKey struct {
	// fmt reads unexported fields by reflection, bypassing Format, and follows
	// pointers for some verbs. It cannot look inside a closure.
	secret func() ed25519.PrivateKey
}

// GenerateKey returns a new key from the system's secure random source.
func GenerateKey() PrivateKey {
	seed := make([]byte, ed25519.SeedSize)
	rand.Read(seed)
	return keyFromSeed(seed)
}

// ParsePrivateKey reads what [PrivateKey.Encode] writes. It also reads the forms
// that other Ed25519 libraries export, in base64 or hex: the 32-byte seed, or
// the seed followed by the public key.
func ParsePrivateKey(text string) (PrivateKey, error) {
	text = strings.TrimSpace(text)
	if _, public := cutPrefixFold(text, publicKeyPrefix); public {
		return PrivateKey{}, fmt.Errorf("invalid private key: %q marks a public key; a private key starts with %q", publicKeyPrefix, privateKeyPrefix)
	}
	text, _ = cutPrefixFold(text, privateKeyPrefix)
	raw, err := decodeSized(text, ed25519.SeedSize, ed25519.PrivateKeySize)
	if err != nil {
		return PrivateKey{}, fmt.Errorf("invalid private key: %w", err)
	}
	key := keyFromSeed(raw[:ed25519.SeedSize])
	if public := raw[ed25519.SeedSize:]; len(public) > 0 && PublicKey(public) != key.Public() {
		return PrivateKey{}, errors.New("invalid private key: its second half is not the public key of its first; give the 32-byte seed")
	}
	return key, nil
}

func keyFromSeed(seed []byte) PrivateKey {
	key := ed25519.NewKeyFromSeed(seed)
	return PrivateKey{secret: func() ed25519.PrivateKey { return key }}
}

// Public returns the key that verifies this key's signatures.
func (k PrivateKey) Public() PublicKey {
	return PublicKey(k.secret()[ed25519.SeedSize:])
}

// Sign signs exactly these bytes: it neither trims nor normalises them.
func (k PrivateKey) Sign(message []byte) Signature {
	return Signature(ed25519.Sign(k.secret(), message))
}

// Encode returns the secret, for storage: "ed25519-private:" and the seed in
// padded base64. The prefix keeps it from being taken for a public key.
func (k PrivateKey) Encode() string {
	return privateKeyPrefix + base64.StdEncoding.EncodeToString(k.secret().Seed())
}

// Format implements [fmt.Formatter], printing a placeholder for every verb.
func (PrivateKey) Format(f fmt.State, _ rune) {
	_, _ = io.WriteString(f, redactedKey)
}

// LogValue implements [slog.LogValuer], logging a placeholder.
func (PrivateKey) LogValue() slog.Value {
	return slog.StringValue(redactedKey)
}
