package bundle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exuvia-dev/exuvia/protocol"
)

// A keyring holds the keys that are proved to be their agents'.
type keyring struct {
	agents              map[string][]Key
	byRetired, byStolen int // Counts of signatures.
}

func (k *keyring) add(a *Agent) error {
	if _, again := k.agents[a.DID]; again {
		return errors.New("they are listed twice")
	}
	if err := a.CheckKeys(); err != nil {
		return err
	}
	k.agents[a.DID] = a.Keys
	return nil
}

// CheckKeys takes no one's word: the DID derives from the first key, and each later
// key was handed the DID by the one before it.
func (a *Agent) CheckKeys() error {
	if len(a.Keys) == 0 || a.Keys[0].PublicKey.ID().DID() != a.DID {
		return errors.New("the DID does not derive from the first key")
	}
	for i, key := range a.Keys[1:] {
		old := a.Keys[i].PublicKey
		message := protocol.RotationMessage(a.DID, old, key.PublicKey)
		if !signs(old, message, key.OldKeySignature) || !signs(key.PublicKey, message, key.NewKeySignature) {
			return fmt.Errorf("key %d and key %d did not both sign the rotation between them", i+1, i+2)
		}
	}
	return nil
}

func signs(key protocol.PublicKey, message []byte, signature string) bool {
	parsed, err := protocol.ParseSignature(signature)
	return err == nil && key.Verify(message, parsed)
}

// signer returns the position among an agent's keys of the one that made a signature.
func (k *keyring) signer(did string, signedBy func(protocol.PublicKey) bool) (int, error) {
	keys, known := k.agents[did]
	if !known {
		return 0, fmt.Errorf("the bundle has no sound keys for %s", did)
	}
	at := slices.IndexFunc(keys, func(key Key) bool { return signedBy(key.PublicKey) })
	switch {
	case at < 0:
		return 0, fmt.Errorf("%s did not sign it as it stands", did)
	case !keys[at].StolenAt.IsZero():
		k.byStolen++
	case at < len(keys)-1:
		k.byRetired++
	}
	return at, nil
}
