package protocol

import (
	"encoding/hex"
	"errors"
	"strings"
)

const recoveryPrefix = "exuvia:recovery:v1:"

// RecoveryChallenge returns the text that key must sign to recover its agent.
func RecoveryChallenge(key PublicKey, nonce [32]byte) string {
	return recoveryPrefix + key.String() + ":" + hex.EncodeToString(nonce[:])
}

// ParseRecoveryChallenge returns the key that a challenge is addressed to. Sign
// only text that it accepts, or a server could have any message signed by
// calling it a challenge.
func ParseRecoveryChallenge(text string) (PublicKey, error) {
	malformed := errors.New("a recovery challenge reads exuvia:recovery:v1:<public key>:<64 hex characters>")
	rest, ok := strings.CutPrefix(text, recoveryPrefix)
	last := strings.LastIndexByte(rest, ':')
	if !ok || last < 0 {
		return PublicKey{}, malformed
	}
	key, keyErr := ParsePublicKey(rest[:last])
	nonce, nonceErr := hex.DecodeString(rest[last+1:])
	if keyErr != nil || nonceErr != nil || len(nonce) != 32 || RecoveryChallenge(key, [32]byte(nonce)) != text {
		return PublicKey{}, malformed
	}
	return key, nil
}
