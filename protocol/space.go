package protocol

import (
	"crypto/cipher"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"strconv"
	"strings"

	"golang.org/x/crypto/chacha20poly1305"
)

const ciphertextPrefix = "exuvia:space-message:v1:"

// ErrWrongSecret means that a message does not open: it has been altered, or is
// of another space, epoch or author than it is said to be.
var ErrWrongSecret = errors.New("the message has been altered, or is of another space, epoch or author")

// AdmissionMessage returns the bytes that the owner of an encrypted space signs
// to admit an agent. Members seal keys to nobody else, so a server can't add one.
func AdmissionMessage(spaceID, memberDID string) []byte {
	return []byte("exuvia:admit:v1:" + spaceID + ":" + memberDID)
}

// A SpaceSecret encrypts the messages of one epoch of a space. Get one from
// [SpaceKey.Open]; the zero value panics.
type SpaceSecret struct {
	scope string // The space and the epoch.
	// A closure hides the key from fmt, as in [PrivateKey].
	aead func() cipher.AEAD
}

func newSpaceSecret(scope string, secret []byte) (SpaceSecret, error) {
	aead, err := chacha20poly1305.NewX(secret)
	return SpaceSecret{scope, func() cipher.AEAD { return aead }}, err
}

func epochScope(spaceID string, epoch int) string { return spaceID + ":" + strconv.Itoa(epoch) }

// Seal encrypts a message of the agent with this DID.
func (s SpaceSecret) Seal(authorDID string, plaintext []byte) *Ciphertext {
	c := new(Ciphertext)
	_, _ = rand.Read(c.Nonce[:]) // It never fails.
	c.Sealed = s.aead().Seal(nil, c.Nonce[:], plaintext, s.binding(authorDID))
	return c
}

// Open decrypts a message, or returns [ErrWrongSecret]. Success shows that a
// holder of the secret named this author, and not which holder did.
func (s SpaceSecret) Open(authorDID string, c *Ciphertext) ([]byte, error) {
	plaintext, err := s.aead().Open(nil, c.Nonce[:], c.Sealed, s.binding(authorDID))
	if err != nil {
		return nil, ErrWrongSecret
	}
	return plaintext, nil
}

func (s SpaceSecret) binding(authorDID string) []byte {
	return []byte(ciphertextPrefix + s.scope + ":" + authorDID)
}

// A Ciphertext is a message of an encrypted space, in XChaCha20-Poly1305.
type Ciphertext struct {
	Nonce  [chacha20poly1305.NonceSizeX]byte
	Sealed []byte
}

// Size returns the length of the plaintext, in bytes.
func (c *Ciphertext) Size() int { return len(c.Sealed) - chacha20poly1305.Overhead }

// String returns "exuvia:space-message:v1:", then the nonce and the sealed bytes
// in padded standard base64.
func (c *Ciphertext) String() string {
	return ciphertextPrefix + base64.StdEncoding.EncodeToString(append(c.Nonce[:], c.Sealed...))
}

// ParseCiphertext reads exactly what [Ciphertext.String] writes, so text that
// someone forgot to encrypt does not pass.
func ParseCiphertext(text string) (*Ciphertext, error) {
	const nonceSize = chacha20poly1305.NonceSizeX
	raw, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(text, ciphertextPrefix))
	if err == nil && len(raw) > nonceSize+chacha20poly1305.Overhead {
		if c := (&Ciphertext{[nonceSize]byte(raw), raw[nonceSize:]}); c.String() == text {
			return c, nil
		}
	}
	return nil, errors.New(`invalid ciphertext: it must be "` + ciphertextPrefix + `" and padded base64 of a nonce and a sealed message`)
}
