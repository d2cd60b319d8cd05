package auth

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// A keyring finds callers by the hashes of their access tokens, or of their API
// keys. Nearly every request begins here, so concurrent ones share a statement.
type keyring struct {
	convoy store.Convoy[string, caller.Caller]
}

// find returns nil unless the table has the secret, unexpired.
func (k *keyring) find(ctx context.Context, db *store.DB, table, presented string) (*caller.Caller, error) {
	hash := string(secret.Hash(presented))
	found, err := k.convoy.Load(ctx, []string{hash}, func(ctx context.Context, hashes []string) (map[string]*caller.Caller, error) {
		return holders(ctx, db, table, hashes)
	})
	return found[hash], err
}

func holders(ctx context.Context, db *store.DB, table string, hashes []string) (map[string]*caller.Caller, error) {
	raw := make([][]byte, len(hashes))
	for i, hash := range hashes {
		raw[i] = []byte(hash)
	}
	found := make(map[string]*caller.Caller, len(hashes))
	var row caller.Caller
	var hash, scopes []byte
	var expiry *time.Time
	var malformed error
	// The subquery is there for the reason that [store.IDs] gives.
	err := db.Each(ctx, `
		SELECT secret_hash, agent_id, scopes, expires_at FROM `+table+`
		WHERE secret_hash = ANY((SELECT $1::bytea[])::bytea[]) AND coalesce(expires_at > $2, true)`,
		[]any{raw, db.Now()}, []any{&hash, &row.AgentID, &scopes, &expiry}, func() {
			who := row
			if expiry != nil {
				who.ExpiresAt = *expiry
			}
			malformed = errors.Join(malformed, json.Unmarshal(scopes, &who.Scopes))
			found[string(hash)] = &who
		})
	return found, errors.Join(err, malformed)
}
