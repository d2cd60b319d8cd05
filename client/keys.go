package client

import (
	"context"
	"slices"
	"sync"

	"github.com/exuvia-dev/exuvia/protocol"
)

// A keyring holds [Options.Keys], and the keys that the client has rotated to since.
type keyring struct {
	mu   sync.Mutex
	keys []protocol.PrivateKey
}

func (r *keyring) all() []protocol.PrivateKey {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clip(r.keys)
}

// follow adds the key of a rotation, unless the client was made to hold no keys.
func (r *keyring) follow(key protocol.PrivateKey) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.keys) > 0 {
		r.keys = append(r.keys, key)
	}
}

// find returns the private half of the agent's current key, which is needed for purpose.
func (r *keyring) find(publicKey, purpose string) (protocol.PrivateKey, error) {
	keys := r.all()
	if at := slices.IndexFunc(keys, func(k protocol.PrivateKey) bool { return k.Public().String() == publicKey }); at >= 0 {
		return keys[at], nil
	}
	return protocol.PrivateKey{}, &Error{
		Code: CodeBadUserInput, Reason: ReasonKeyMissing,
		Message: purpose + " needs the private half of the agent's current key, " + publicKey + ", and this client does not hold it",
	}
}

// ReasonKeyMissing is the [Error.Reason] of work that needs a key which is not in [Options.Keys].
const ReasonKeyMissing = "KEY_MISSING"

// currentSigner asks the server each time, since a key that another process has retired may be stolen.
func (c *Client) currentSigner(ctx context.Context, purpose string) (protocol.Signer, error) {
	me, err := c.Viewer(ctx)
	if err != nil {
		return protocol.Signer{}, err
	}
	key, err := c.keys.find(me.PublicKey, purpose)
	return protocol.Signer{DID: me.DID, Key: key, KeyNumber: len(me.Keys)}, err
}
