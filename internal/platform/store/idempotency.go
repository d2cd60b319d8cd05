package store

import (
	"bytes"
	"context"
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

// Earlier returns the row that an earlier write with the attempt's key made, or
// nil if this write is the first. Scope names the writes that share their keys.
// Repeats wait for each other until the context's transaction ends, so the later
// one finds the row.
func Earlier[T any](ctx context.Context, db *DB, a Attempt, scope string, find func(key string) (*T, error), hash func(*T) []byte) (*T, error) {
	if a.Key == nil {
		return nil, nil
	}
	if err := db.Lock(ctx, scope+":"+*a.Key); err != nil {
		return nil, err
	}
	row, err := Optional(find(*a.Key))
	if err != nil || row == nil {
		return nil, err
	}
	return row, a.Repeats(hash(row))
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
