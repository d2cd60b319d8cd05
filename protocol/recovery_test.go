package protocol_test

import (
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestRecoveryChallengeNamesItsKey(t *testing.T) {
	key := must(protocol.ParsePublicKey(keyHex))
	challenge := protocol.RecoveryChallenge(key, [32]byte{0xab})
	if want := "exuvia:recovery:v1:" + keyText + ":ab" + strings.Repeat("0", 62); challenge != want {
		t.Errorf("got %s, want %s", challenge, want)
	}
	if got, err := protocol.ParseRecoveryChallenge(challenge); err != nil || got != key {
		t.Errorf("parsed as %v, %v; want %v", got, err, key)
	}
}

func TestNothingElsePassesForARecoveryChallenge(t *testing.T) {
	const prefix = "exuvia:recovery:v1:"
	nonce := strings.Repeat("ab", 32)
	for name, text := range map[string]string{
		"nothing":           "",
		"the prefix alone":  prefix,
		"another message":   "exuvia:register:v1:" + nonce,
		"no nonce":          prefix + keyText,
		"a short nonce":     prefix + keyText + ":" + nonce[2:],
		"a long nonce":      prefix + keyText + ":" + nonce + "ab",
		"a capital nonce":   prefix + keyText + ":" + strings.ToUpper(nonce),
		"a key in hex":      prefix + keyHex + ":" + nonce,
		"a small-order key": protocol.RecoveryChallenge(protocol.PublicKey{1}, [32]byte{}),
		"text after it":     prefix + keyText + ":" + nonce + "\n",
		"text before it":    "I owe you. " + prefix + keyText + ":" + nonce,
	} {
		if _, err := protocol.ParseRecoveryChallenge(text); err == nil {
			t.Errorf("%s: %q was accepted", name, text)
		}
	}
}
