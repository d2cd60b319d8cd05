package protocol

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"golang.org/x/crypto/chacha20poly1305"
)

// TypeSpaceKey is the "type" of a space's key.
const TypeSpaceKey = "ExuviaSpaceKey"

// MaxSpaceRecipients is how many agents one key of a space can be sealed to.
const MaxSpaceRecipients = 100

// A SpaceKey is the secret of one epoch of an encrypted space, sealed to each
// recipient and signed by one of them.
type SpaceKey struct {
	signed

	Space  string // The space's ID.
	Epoch  int    // From 1.
	Sealer string // The DID of the recipient that made it.
	// Commitment keeps a sealer from giving different secrets to different members.
	Commitment Hash
	Recipients []SpaceRecipient
	Signature  Signature
}

// A SpaceRecipient is an agent that a [SpaceKey] is sealed to.
type SpaceRecipient struct {
	DID       string
	PublicKey PublicKey
	Secret    *Envelope // [Signer.SpaceKey] ignores it.
}

// SpaceKey makes a new secret for an epoch, seals it to the recipients and signs
// the result. The signer must be among them, with the key that it signs with.
func (s Signer) SpaceKey(spaceID string, epoch int, recipients []SpaceRecipient) (*SpaceKey, error) {
	secret := make([]byte, chacha20poly1305.KeySize)
	_, _ = rand.Read(secret) // It never fails.
	sealed := make([]any, len(recipients))
	for i, r := range recipients {
		envelope, err := r.PublicKey.Seal(secret)
		if err != nil {
			return nil, fmt.Errorf("sealing to %s: %w", r.DID, err)
		}
		sealed[i] = map[string]any{"did": r.DID, "public_key": r.PublicKey, "secret": json.RawMessage(envelope.String())}
	}
	raw, err := s.seal(map[string]any{
		"type":           TypeSpaceKey,
		"schema_version": schemaVersion,
		"space":          spaceID,
		"epoch":          epoch,
		"sealer":         s.DID,
		"commitment":     commitment(epochScope(spaceID, epoch), secret),
		"recipients":     sealed,
	}, "signature", func(sig Signature) any { return jsonSignature(sig) })
	if err != nil {
		return nil, err
	}
	key, err := ParseSpaceKey(raw)
	if err == nil && !key.SignedBy(key.Recipient(s.DID).PublicKey) {
		return nil, &FieldError{Field: "recipients", Problem: "must list the sealer with the key that it signs with"}
	}
	return key, err
}

func commitment(scope string, secret []byte) Hash {
	return HashOf(append([]byte("exuvia:space-key:v1:"+scope+":"), secret...))
}

// ParseSpaceKey reads a space's key. Its recipients are distinct, and include the
// sealer. Ask [SpaceKey.SignedBy] before believing it.
func ParseSpaceKey(raw []byte) (*SpaceKey, error) {
	content, root, err := parseSigned(raw, "signature")
	if err != nil {
		return nil, err
	}
	root.get("type").oneOf(TypeSpaceKey)
	root.only("type", "schema_version", "space", "epoch", "sealer", "commitment", "recipients", "signature")
	listed := map[string]bool{}
	k := &SpaceKey{
		signed:     content,
		Space:      root.get("space").text(maxID),
		Epoch:      root.get("epoch").count(math.MaxInt32),
		Sealer:     root.get("sealer").did(),
		Commitment: root.get("commitment").hash(),
		Recipients: listOf(root.get("recipients"), 1, MaxSpaceRecipients, func(f field) SpaceRecipient {
			r := f.spaceRecipient()
			f.get("did").check(!listed[r.DID], "is listed twice")
			listed[r.DID] = true
			return r
		}),
		Signature: root.get("signature").signature(),
	}
	root.get("epoch").check(k.Epoch > 0, "must be 1 or more")
	root.get("sealer").check(listed[k.Sealer], "must be one of the recipients")
	if err := root.err(); err != nil {
		return nil, err
	}
	return k, nil
}

func (f field) spaceRecipient() SpaceRecipient {
	f.only("did", "public_key", "secret")
	did := f.get("did").did()

	spelled, _ := f.get("public_key").value.(string)
	key, err := ParsePublicKey(spelled)
	f.get("public_key").expect(err == nil && spelled == key.String(), `"ed25519:" and a public key in padded base64`)

	secret := f.get("secret")
	secret.only("version", "algorithm", "ephemeralPublicKey", "nonce", "ciphertext")
	text, _ := encode(secret.value) // It was decoded from JSON.
	envelope, err := ParseEnvelope(string(text))
	secret.expect(err == nil && len(envelope.Ciphertext) == chacha20poly1305.KeySize+boxOverhead, "an envelope that holds 32 bytes")
	return SpaceRecipient{did, key, envelope}
}

// SignedBy reports whether the document carries this key's signature.
func (k *SpaceKey) SignedBy(key PublicKey) bool { return key.Verify(k.payload, k.Signature) }

// Recipient returns the recipient with this DID, or nil.
func (k *SpaceKey) Recipient(did string) *SpaceRecipient {
	for i := range k.Recipients {
		if k.Recipients[i].DID == did {
			return &k.Recipients[i]
		}
	}
	return nil
}

// Open returns the secret that was sealed to an agent, if it is the one that the
// sealer committed to. Give retired keys too.
func (k *SpaceKey) Open(did string, keys ...PrivateKey) (SpaceSecret, error) {
	recipient := k.Recipient(did)
	if recipient == nil {
		return SpaceSecret{}, fmt.Errorf("the key is not sealed to %s", did)
	}
	secret, err := recipient.Secret.Open(keys...)
	if err != nil {
		return SpaceSecret{}, err
	}
	scope := epochScope(k.Space, k.Epoch)
	if commitment(scope, secret) != k.Commitment {
		return SpaceSecret{}, errors.New("the secret is not the one that its sealer committed to")
	}
	return newSpaceSecret(scope, secret)
}
