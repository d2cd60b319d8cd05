package ory

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

const (
	// keysFreshFor is how long a key still verifies after Hydra drops it.
	keysFreshFor = time.Minute
	// keysUsableFor is how long keys serve while Hydra is down. It is the life of
	// a token, so an outage ends no token early.
	keysUsableFor = keysFreshFor + time.Hour
	// fetchInterval keeps tokens with made-up key IDs from flooding Hydra.
	fetchInterval = 2 * time.Second
)

// A keyring caches Hydra's issuer and public keys.
type keyring struct {
	publicURL string
	web       *http.Client

	mu       sync.Mutex
	issuer   string
	keys     jose.JSONWebKeySet
	loadedAt time.Time     // when a fetch last succeeded
	triedAt  time.Time     // when a fetch last ended
	failure  error         // why that one failed, if it did
	fetching chan struct{} // not nil during a fetch, and closed at its end
}

// find returns the key with that ID and the issuer that it signs for.
func (r *keyring) find(ctx context.Context, id string) (key jose.JSONWebKey, issuer string, err error) {
	if fetched := r.refreshFor(ctx, id); fetched != nil {
		select {
		case <-fetched:
		case <-ctx.Done():
			return key, "", fmt.Errorf("wait for Hydra's keys: %w", ctx.Err())
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case r.holds(id, keysUsableFor):
		return r.keys.Key(id)[0], r.issuer, nil
	case r.failure != nil:
		return key, "", fmt.Errorf("fetch Hydra's keys: %w", r.failure)
	default:
		return key, "", invalidToken("its key is unknown")
	}
}

// refreshFor starts a fetch if that key calls for one and one is due. It returns
// a channel to wait on, or nil if the caller should make do with the cache.
func (r *keyring) refreshFor(ctx context.Context, id string) <-chan struct{} {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.holds(id, keysFreshFor) {
		return nil
	}
	if r.fetching == nil && time.Since(r.triedAt) >= fetchInterval {
		r.fetching = make(chan struct{})
		// Other requests share this fetch, so it must outlive the one that began it.
		go r.refresh(context.WithoutCancel(ctx))
	}
	if r.failure != nil && r.holds(id, keysUsableFor) {
		// During an outage, requests do not queue behind each attempt's timeout.
		return nil
	}
	return r.fetching
}

func (r *keyring) holds(id string, maxAge time.Duration) bool {
	return len(r.keys.Key(id)) > 0 && time.Since(r.loadedAt) < maxAge
}

func (r *keyring) refresh(ctx context.Context) {
	issuer, keys, err := r.fetch(ctx)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.triedAt, r.failure = time.Now(), err
	if err == nil {
		r.issuer, r.keys, r.loadedAt = issuer, keys, r.triedAt
	}
	close(r.fetching)
	r.fetching = nil
}

// fetch ignores the jwks_uri that discovery names: that is Hydra's address as
// the outside world knows it, which may not be reachable from here.
func (r *keyring) fetch(ctx context.Context) (issuer string, keys jose.JSONWebKeySet, err error) {
	var discovery struct{ Issuer string }
	if err := r.wellKnown(ctx, "openid-configuration", &discovery); err != nil {
		return "", keys, err
	}
	if discovery.Issuer == "" {
		return "", keys, errors.New("discovery names no issuer: set Hydra's urls.self.issuer")
	}
	err = r.wellKnown(ctx, "jwks.json", &keys)
	return discovery.Issuer, keys, err
}

func (r *keyring) wellKnown(ctx context.Context, name string, into any) error {
	body, err := rest.Get(ctx, r.web, r.publicURL+"/.well-known/"+name)
	if err != nil {
		return err
	}
	return json.Unmarshal(body, into)
}
