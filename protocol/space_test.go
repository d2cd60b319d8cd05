package protocol_test

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/crypto/chacha20poly1305"

	"github.com/exuvia-dev/exuvia/protocol"
)

const spaceID = "0b9c1d52-7a0e-4c55-9d0f-3f6a1e2b4c7d"

func recipients(signers ...protocol.Signer) (list []protocol.SpaceRecipient) {
	for _, s := range signers {
		list = append(list, protocol.SpaceRecipient{DID: s.DID, PublicKey: s.Key.Public()})
	}
	return list
}

func TestASpaceOpensAsItsFormatSays(t *testing.T) {
	if got := string(protocol.AdmissionMessage(spaceID, bob.DID)); got != "exuvia:admit:v1:"+spaceID+":"+bob.DID {
		t.Errorf("got %s", got)
	}
	key := must(protocol.ParseSpaceKey(must(alice.SpaceKey(spaceID, 7, recipients(alice, bob))).Bytes()))
	if !key.SignedBy(alice.Key.Public()) || key.SignedBy(bob.Key.Public()) {
		t.Error("it should carry Alice's signature, and no other")
	}
	secret := must(key.Recipient(bob.DID).Secret.Open(bob.Key))
	if key.Commitment != sha256.Sum256(append([]byte("exuvia:space-key:v1:"+spaceID+":7:"), secret...)) {
		t.Error("the commitment is not that of the secret")
	}

	const prefix = "exuvia:space-message:v1:"
	text := must(key.Open(alice.DID, protocol.GenerateKey(), alice.Key)).Seal(alice.DID, []byte("hello")).String()
	raw := must(base64.StdEncoding.DecodeString(strings.TrimPrefix(text, prefix)))
	if got := must(must(chacha20poly1305.NewX(secret)).Open(nil, raw[:24], raw[24:], []byte(prefix+spaceID+":7:"+alice.DID))); string(got) != "hello" {
		t.Errorf("got %q", got)
	}
	bobs, sealed := must(key.Open(bob.DID, bob.Key)), must(protocol.ParseCiphertext(text))
	if got := must(bobs.Open(alice.DID, sealed)); string(got) != "hello" || sealed.Size() != len(got) {
		t.Errorf("got %q, of size %d", got, sealed.Size())
	}
	if _, err := bobs.Open(bob.DID, sealed); !errors.Is(err, protocol.ErrWrongSecret) {
		t.Errorf("under another author: got %v", err)
	}
	for _, bad := range []string{"", "hello", prefix, prefix + "hello there", text[len(prefix):], text + "\n", " " + text, text[:len(prefix)+52]} {
		if _, err := protocol.ParseCiphertext(bad); err == nil {
			t.Errorf("%q passed for ciphertext", bad)
		}
	}
}

func TestASpaceKeyServesOneEpochOfOneSpace(t *testing.T) {
	key := must(alice.SpaceKey(spaceID, 1, recipients(alice, bob)))
	for member, other := range map[string]any{"space": "another", "epoch": 2, "commitment": protocol.HashOf(nil).String()} {
		moved := must(protocol.ParseSpaceKey(edit(key.Bytes(), member, other)))
		if _, err := moved.Open(bob.DID, bob.Key); err == nil || moved.SignedBy(alice.Key.Public()) {
			t.Errorf("it is good with another %s", member)
		}
	}
	stranger := protocol.NewSigner(protocol.GenerateKey())
	for _, did := range []string{stranger.DID, bob.DID} {
		if _, err := key.Open(did, stranger.Key); err == nil {
			t.Errorf("a stranger opened it as %s", did)
		}
	}
	for field, value := range map[string]any{"epoch": 0, "sealer": stranger.DID, "recipients": []any{}, "note": "x", "type": "ExuviaConsent"} {
		_, err := protocol.ParseSpaceKey(edit(key.Bytes(), field, value))
		wantField(t, err, field)
	}
	_, err := alice.SpaceKey(spaceID, 1, recipients(alice, bob, bob))
	wantField(t, err, "recipients[2].did")
	_, err = alice.SpaceKey(spaceID, 1, []protocol.SpaceRecipient{{DID: alice.DID, PublicKey: bob.Key.Public()}})
	wantField(t, err, "recipients")
	_, err = protocol.ParseSpaceKey(json.RawMessage(strings.Replace(string(key.Bytes()), `"version":1`, `"version":2`, 1)))
	wantField(t, err, "recipients[0].secret")
}

func TestAFullSpaceKeyFitsADocument(t *testing.T) {
	all := recipients(alice)
	for i := range protocol.MaxSpaceRecipients {
		all = append(all, protocol.SpaceRecipient{DID: fmt.Sprintf("did:moltrust:%016x", i), PublicKey: bob.Key.Public()})
	}
	if size := len(must(alice.SpaceKey(spaceID, 1, all[:protocol.MaxSpaceRecipients])).Bytes()); size > 64<<10 {
		t.Errorf("it has %d bytes", size)
	}
	_, err := alice.SpaceKey(spaceID, 1, all)
	wantField(t, err, "recipients")
}
