package protocol_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestEnvelopesOpenInTweetNaClAndBack(t *testing.T) {
	key := must(protocol.ParsePrivateKey(aliceSeed))
	texts := []string{"", "Grüße 😀\r\n", strings.Repeat("long ", 1000)}
	var ours []string
	for _, text := range texts {
		ours = append(ours, must(key.Public().Seal([]byte(text))).String(), must(key.SealForSelf("label", []byte(text))).String())
	}
	var node struct {
		Public, Secret [32]byte
		Opened, Sealed []string
	}
	runNode(t, map[string]any{"seed": aliceSeed, "open": ours, "seal": texts}, &node, "box.mjs")
	if node.Public != must(key.Public().X25519()) || node.Secret != key.X25519() {
		t.Error("ed2curve converts the key differently")
	}
	if !slices.Equal(slices.Compact(node.Opened), texts) {
		t.Errorf("tweetnacl opens %q", node.Opened)
	}
	laterShape := strings.NewReplacer("version", "v", "ephemeralPublicKey", "ephemeral_public_key")
	for i, text := range texts {
		for _, envelope := range []string{node.Sealed[i], laterShape.Replace(node.Sealed[i])} {
			if got := must(must(protocol.ParseEnvelope(envelope)).Open(protocol.GenerateKey(), key)); string(got) != text {
				t.Errorf("opened %q, want %q", got, text)
			}
		}
	}
}

func TestEnvelopeRefusals(t *testing.T) {
	key := protocol.GenerateKey()
	envelope := must(key.SealForSelf("a", []byte("bc")))
	good := envelope.String()
	if !protocol.IsEnvelope(good) || good != must(key.SealForSelf("a", []byte("bc"))).String() {
		t.Error("a repeat must give the same envelope")
	}
	if envelope.Nonce == must(key.SealForSelf("ab", []byte("c"))).Nonce || envelope.Nonce == must(key.SealForSelf("a", []byte("bd"))).Nonce {
		t.Error("a nonce was used twice")
	}
	if _, err := envelope.Open(protocol.GenerateKey()); !errors.Is(err, protocol.ErrWrongKey) {
		t.Errorf("another key: %v", err)
	}
	envelope.Ciphertext[0] ^= 1
	if _, err := envelope.Open(key); !errors.Is(err, protocol.ErrWrongKey) {
		t.Errorf("an altered envelope: %v", err)
	}
	if _, err := (protocol.PublicKey{}).Seal(nil); err == nil {
		t.Error("sealed to a small-order key")
	}
	for _, text := range []string{"", schema, "Note: " + good, strings.Replace(good, ":1,", ":2,", 1), strings.Replace(good, "xsalsa20", "chacha20", 1)} {
		if _, err := protocol.ParseEnvelope(text); err == nil {
			t.Errorf("parsed %s", text)
		}
	}
}

func TestSealedEntriesComeBackAsTheyWent(t *testing.T) {
	full := protocol.SealedEntry{Title: "t", Content: "c", Tags: []string{"x"}, Metadata: json.RawMessage(`{"n":12345678901234567891}`)}
	for _, entry := range []protocol.SealedEntry{full, {Content: `{"content":"x"}`}, {Content: string(must(full.Plaintext()))}} {
		if got := protocol.ReadSealedEntry(must(entry.Plaintext())); !reflect.DeepEqual(got, entry) {
			t.Errorf("got %+v, want %+v", got, entry)
		}
	}
}
