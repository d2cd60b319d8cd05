package protocol

import (
	"bytes"
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"

	"filippo.io/edwards25519"
)

const publicKeyPrefix = "ed25519:"

// A PublicKey is an agent's Ed25519 public key.
type PublicKey [32]byte

// ParsePublicKey reads a key in base64 (standard or URL, padded or not) or hex,
// with or without the "ed25519:" prefix.
//
// It refuses points of small order, for which anyone can forge signatures, and
// non-canonical encodings, which would give one key two identities.
func ParsePublicKey(text string) (PublicKey, error) {
	text = strings.TrimSpace(text)
	if _, private := cutPrefixFold(text, privateKeyPrefix); private {
		return PublicKey{}, errors.New("invalid public key: this is a private key; keep it secret and give its public key")
	}
	text, _ = cutPrefixFold(text, publicKeyPrefix)
	raw, err := decodeSized(text, ed25519.PublicKeySize)
	if err == nil {
		err = PublicKey(raw).check()
	}
	if err != nil {
		return PublicKey{}, fmt.Errorf("invalid public key: %w", err)
	}
	return PublicKey(raw), nil
}

func (k PublicKey) check() error {
	point, err := new(edwards25519.Point).SetBytes(k[:])
	switch {
	case err != nil:
		return errors.New("it is not a point on the Ed25519 curve; check that it was copied correctly")
	case !bytes.Equal(point.Bytes(), k[:]):
		return errors.New("it is a non-canonical encoding of its point; generate a new key")
	case point.MultByCofactor(point).Equal(edwards25519.NewIdentityPoint()) == 1:
		return errors.New("it is a small-order point, for which anyone can sign; generate a new key")
	}
	return nil
}

// String returns the canonical spelling: "ed25519:" and padded standard base64.
func (k PublicKey) String() string {
	return publicKeyPrefix + base64.StdEncoding.EncodeToString(k[:])
}

// ID returns the identity of an agent that registers with this key. An agent
// keeps that identity when it rotates to another key.
func (k PublicKey) ID() AgentID {
	sum := sha256.Sum256(k[:])
	return AgentID(sum[:len(AgentID{})])
}

// Verify reports whether sig is this key's signature of exactly these bytes.
// A key that [ParsePublicKey] refuses, such as the zero value, verifies nothing.
func (k PublicKey) Verify(message []byte, sig Signature) bool {
	return k.check() == nil && ed25519.Verify(k[:], message, sig[:])
}

// MarshalText writes the key as [PublicKey.String] does.
func (k PublicKey) MarshalText() ([]byte, error) {
	return []byte(k.String()), nil
}

// UnmarshalText reads the key as [ParsePublicKey] does.
func (k *PublicKey) UnmarshalText(text []byte) error {
	parsed, err := ParsePublicKey(string(text))
	if err != nil {
		return err
	}
	*k = parsed
	return nil
}
