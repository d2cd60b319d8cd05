package protocol

import (
	"bytes"
	"encoding/json"
	"errors"
)

const nonceSize = 32

// SignableNonce reports whether [PrivateKey.AnswerChallenge] signs this nonce: it
// has 32 bytes, is not JSON and does not start with "exuvia:". A registry draws
// random nonces until one passes.
func SignableNonce(nonce []byte) bool {
	return len(nonce) == nonceSize && !bytes.HasPrefix(nonce, []byte("exuvia:")) && !json.Valid(nonce)
}

// AnswerChallenge signs the nonce of an identity challenge. The challenger picks
// those bytes, so it refuses any whose signature could mean something else.
func (k PrivateKey) AnswerChallenge(nonce []byte) (Signature, error) {
	if !SignableNonce(nonce) {
		return Signature{}, errors.New("invalid challenge: a nonce is 32 random bytes, and never a message or JSON; ask for another")
	}
	return k.Sign(nonce), nil
}
