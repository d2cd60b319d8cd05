// Package secret makes the random values that callers present as credentials.
// The database keeps only their hashes.
package secret

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
)

// New returns 256 random bits in hex, after a prefix that lets people and
// secret scanners tell what it is.
func New(prefix string) string {
	var random [32]byte
	_, _ = rand.Read(random[:]) // It never fails.
	return prefix + hex.EncodeToString(random[:])
}

// Hash returns what is stored in a secret's place.
func Hash(secret string) []byte {
	sum := sha256.Sum256([]byte(secret))
	return sum[:]
}

// Equal compares in constant time. An empty secret equals nothing, so a key
// that was never set lets nobody in.
func Equal(given, want string) bool {
	return want != "" && subtle.ConstantTimeCompare(Hash(given), Hash(want)) == 1
}
