package protocol_test

import (
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestRotationMessageSpellsBothKeysCanonically(t *testing.T) {
	const secondKeyText = "ed25519:PUAXw+hDiVqStwqnTRt+vJyYLM8uxJaMwM1V8Sr0Zgw="
	oldKey, newKey := must(protocol.ParsePublicKey(keyHex)), must(protocol.ParsePublicKey(secondKeyText))
	const want = "exuvia:rotate:v1:did:moltrust:21fe31dfa154a261:" + keyText + ":" + secondKeyText
	if got := protocol.RotationMessage(oldKey.ID().DID(), oldKey, newKey); string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
