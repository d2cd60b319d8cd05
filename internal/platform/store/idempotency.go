package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
)

// Attempt is what a write leaves in its row so that a repeat can be told from a
// different write with the same idempotency key. Without a key it is empty.
type Attempt struct {
	Key  *string
	Hash []byte
}

// NewAttempt hashes the input of a write. Stored hashes must keep matching, so
// a later release may add a value only where the caller gave one.
func NewAttempt(key *string, input ...any) (Attempt, error) {
	if key == nil {
		return Attempt{}, nil
	}
	if err := limit.Required("idempotencyKey", *key, limit.NameLength); err != nil {
		return Attempt{}, err
	}
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode(input); err != nil {
		return Attempt{}, err
	}
	return Attempt{Key: key, Hash: hash.Sum(nil)}, nil
}

// Repeats returns nil if the earlier write with this key had the same input.
func (a Attempt) Repeats(earlierHash []byte) error {
	if !bytes.Equal(a.Hash, earlierHash) {
		return KeyReused()
	}
	return nil
}

// KeyReused is the answer to a known idempotency key with new input.
func KeyReused() error {
	return fault.Conflict("this idempotencyKey was used with other input; use a new key for a new write").
		At("idempotencyKey").Because("IDEMPOTENCY_KEY_REUSED")
}
