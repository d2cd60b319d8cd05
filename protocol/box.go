package protocol

import (
	"cmp"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha512"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"

	"filippo.io/edwards25519"
	"golang.org/x/crypto/curve25519"
	"golang.org/x/crypto/nacl/box"
)

const boxAlgorithm = "x25519-xsalsa20-poly1305"

// ErrWrongKey means that none of the keys opens an envelope. It was sealed to
// another key, or has been altered: the two can't be told apart.
var ErrWrongKey = errors.New("the envelope was sealed to another key, or has been altered")

// X25519 converts the key for encryption, as libsodium and ed2curve do.
func (k PublicKey) X25519() ([32]byte, error) {
	point, err := new(edwards25519.Point).SetBytes(k[:])
	if err := errors.Join(err, k.check()); err != nil {
		return [32]byte{}, fmt.Errorf("invalid public key: %w", err)
	}
	return [32]byte(point.BytesMontgomery()), nil
}

// X25519 returns the secret that belongs to [PublicKey.X25519].
func (k PrivateKey) X25519() [32]byte {
	digest := sha512.Sum512(k.secret().Seed())
	digest[0] &= 248
	digest[31] = digest[31]&127 | 64
	return [32]byte(digest[:32])
}

// An Envelope is a NaCl box from a key that was used once to an agent's converted
// key. It keeps its contents secret and whole, but does not say who sealed it.
type Envelope struct {
	EphemeralKey [boxKeySize]byte
	Nonce        [boxNonceSize]byte
	Ciphertext   []byte
}

// Seal encrypts plaintext so that only the holder of the key can read it.
func (k PublicKey) Seal(plaintext []byte) (*Envelope, error) {
	var random [boxKeySize + boxNonceSize]byte
	_, _ = rand.Read(random[:]) // It never fails.
	return k.sealWith(random[:], plaintext)
}

// SealForSelf seals plaintext to this key, and gives the same envelope again for
// the same label and plaintext. With a write's idempotency key as the label, a
// repeated write is the same write.
func (k PrivateKey) SealForSelf(label string, plaintext []byte) (*Envelope, error) {
	mac := hmac.New(sha512.New, k.secret().Seed())
	mac.Write(binary.BigEndian.AppendUint64([]byte("exuvia:seal:v1:"), uint64(len(label))))
	mac.Write([]byte(label))
	mac.Write(plaintext)
	return k.Public().sealWith(mac.Sum(nil), plaintext)
}

// sealWith takes the ephemeral secret and then the nonce from random.
func (k PublicKey) sealWith(random, plaintext []byte) (*Envelope, error) {
	recipient, err := k.X25519()
	if err != nil {
		return nil, err
	}
	secret := [boxKeySize]byte(random)
	public, err := curve25519.X25519(secret[:], curve25519.Basepoint)
	if err != nil {
		return nil, err
	}
	e := &Envelope{EphemeralKey: [boxKeySize]byte(public), Nonce: [boxNonceSize]byte(random[boxKeySize:])}
	e.Ciphertext = box.Seal(nil, plaintext, &e.Nonce, &recipient, &secret)
	return e, nil
}

// Open decrypts the envelope with whichever key fits, or returns [ErrWrongKey].
// Give retired keys too: a rotation does not seal anything again.
func (e *Envelope) Open(keys ...PrivateKey) ([]byte, error) {
	for _, key := range keys {
		if plaintext, ok := box.Open(nil, e.Ciphertext, &e.Nonce, &e.EphemeralKey, new(key.X25519())); ok {
			return plaintext, nil
		}
	}
	return nil, ErrWrongKey
}

// String returns the envelope as JSON, in the shape that [IsEnvelope] shows.
func (e *Envelope) String() string {
	spell := base64.StdEncoding.EncodeToString
	return fmt.Sprintf(`{"version":1,"algorithm":%q,"ephemeralPublicKey":%q,"nonce":%q,"ciphertext":%q}`,
		boxAlgorithm, spell(e.EphemeralKey[:]), spell(e.Nonce[:]), spell(e.Ciphertext))
}

// ParseEnvelope reads text that is one envelope, in either shape that
// [IsEnvelope] knows.
func ParseEnvelope(text string) (*Envelope, error) {
	var in struct {
		Version, V                   int
		Algorithm, Nonce, Ciphertext string
		Key                          string `json:"ephemeralPublicKey"`
		LaterKey                     string `json:"ephemeral_public_key"`
	}
	if text = unfence(text); !hasEnvelopeShape(text) || json.Unmarshal([]byte(text), &in) != nil {
		return nil, errors.New("invalid envelope: it must be a JSON object of version, algorithm, ephemeralPublicKey, nonce and ciphertext")
	}
	if max(in.Version, in.V) != 1 || in.Algorithm != boxAlgorithm {
		return nil, errors.New("invalid envelope: only version 1 with the algorithm " + boxAlgorithm + " can be opened")
	}
	key, err := decodeSized(cmp.Or(in.Key, in.LaterKey), boxKeySize)
	if err != nil {
		return nil, fmt.Errorf("invalid envelope: ephemeralPublicKey: %w", err)
	}
	nonce, err := decodeSized(in.Nonce, boxNonceSize)
	if err != nil {
		return nil, fmt.Errorf("invalid envelope: nonce: %w", err)
	}
	ciphertext, err := decodeBase64(in.Ciphertext)
	if err != nil || len(ciphertext) < boxOverhead {
		return nil, errors.New("invalid envelope: ciphertext must be base64 of 16 bytes or more")
	}
	return &Envelope{[boxKeySize]byte(key), [boxNonceSize]byte(nonce), ciphertext}, nil
}
