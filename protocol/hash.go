package protocol

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
)

const hashPrefix = "sha256:"

// A Hash is a SHA-256 digest.
type Hash [32]byte

// HashOf returns the hash of exactly these bytes.
func HashOf(data []byte) Hash { return sha256.Sum256(data) }

// ParseHash reads "sha256:" and 64 hex digits, in either case.
func ParseHash(text string) (Hash, error) {
	digits, prefixed := cutPrefixFold(text, hashPrefix)
	raw, err := hex.DecodeString(digits)
	if !prefixed || err != nil || len(raw) != len(Hash{}) {
		return Hash{}, errors.New(`invalid hash: write "sha256:" and 64 hex digits`)
	}
	return Hash(raw), nil
}

// String returns the canonical spelling: "sha256:" and lower-case hex.
func (h Hash) String() string { return hashPrefix + hex.EncodeToString(h[:]) }

// MarshalText writes the hash as [Hash.String] does.
func (h Hash) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

// UnmarshalText reads the hash as [ParseHash] does.
func (h *Hash) UnmarshalText(text []byte) error {
	parsed, err := ParseHash(string(text))
	if err != nil {
		return err
	}
	*h = parsed
	return nil
}
