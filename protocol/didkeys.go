package protocol

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Key returns the agent's current key: the first verification method.
func (d *DIDDocument) Key() (PublicKey, error) {
	if len(d.VerificationMethod) == 0 {
		return PublicKey{}, &FieldError{Field: "verificationMethod", Problem: "is missing; it must list a key"}
	}
	key, ok := d.VerificationMethod[0].key()
	if !ok {
		return PublicKey{}, &FieldError{Field: "verificationMethod[0].publicKeyHex", Problem: badKeyHex}
	}
	return key, nil
}

// Signer returns the signer for the agent's current key.
func (d *DIDDocument) Signer(key PrivateKey) (Signer, error) {
	if err := d.Validate(); err != nil {
		return Signer{}, err
	}
	current := d.VerificationMethod[0]
	if public, _ := current.key(); public != key.Public() {
		return Signer{}, errors.New("this is not the agent's current key; use the key of its latest rotation")
	}
	return Signer{DID: d.ID, Key: key, KeyNumber: current.number(d.ID)}, nil
}

// Validate checks that the document has all required fields, that its keys are
// sound and that the DID derives from key 1. It returns a [*FieldError].
//
// A document holds no proof of its rotations, so take it from a registry that
// you trust. A deactivated agent's document is still valid.
func (d *DIDDocument) Validate() error {
	root := newField(nil)
	at := func(path string, value any) field { return field{path, value, root.problem} }
	at("@context", nil).check(slices.Contains(d.Context, didContext), "must include %s", didContext)
	at("id", d.ID).did()
	at("controller", d.Controller).did()
	at("verificationMethod", nil).check(len(d.VerificationMethod) > 0, "is missing; it must list a key")

	keys := map[int]PublicKey{}
	readKeys := func(list string, methods []VerificationMethod) {
		for i, method := range methods {
			path := fmt.Sprintf("%s[%d].", list, i)
			number := method.number(d.ID)
			_, taken := keys[number]
			at(path+"id", nil).check(number > 0 && !taken, `must be the DID, "#key-" and a number of its own`)
			at(path+"type", method.Type).oneOf(methodType)
			at(path+"controller", method.Controller).did()
			key, ok := method.key()
			at(path+"publicKeyHex", nil).check(ok, badKeyHex)
			keys[number] = key
		}
	}
	readKeys("verificationMethod", d.VerificationMethod)
	readKeys("deactivatedKey", d.DeactivatedKey)

	first, listed := keys[1]
	at("id", nil).check(listed && first.ID().DID() == d.ID, "must derive from the document's #key-1")
	at("authentication", nil).check(d.namesCurrentKey(d.Authentication), "must name the current key")
	at("assertionMethod", nil).check(d.namesCurrentKey(d.AssertionMethod), "must name the current key")
	return root.err()
}

func (d *DIDDocument) namesCurrentKey(ids []string) bool {
	return len(d.VerificationMethod) > 0 && slices.Contains(ids, d.VerificationMethod[0].ID)
}

// checkSignature accepts the current key alone. Whoever holds a retired key can
// write any date, so only a registry knows what it signed before the rotation.
func (d *DIDDocument) checkSignature(did string, payload []byte, sig Signature) *Refusal {
	if d == nil || d.ID != did {
		return refuse(ReasonDIDDocumentInvalid, "give the DID document of %s", did)
	}
	if err := d.Validate(); err != nil {
		return refuse(ReasonDIDDocumentInvalid, "the DID document of %s is invalid: %v", did, err)
	}
	made := func(method VerificationMethod) bool {
		key, _ := method.key()
		return key.Verify(payload, sig)
	}
	switch {
	case made(d.VerificationMethod[0]):
		return nil
	case slices.ContainsFunc(d.DeactivatedKey, made):
		return refuse(ReasonKeyRetired, "%s has retired the key that signed this; ask the registry whether it received the document before then", did)
	}
	return refuse(ReasonSignatureInvalid, "the signature is not that of %s, or the document has changed since it was signed", did)
}

const badKeyHex = "must be an Ed25519 public key in 64 hex digits"

func (m VerificationMethod) key() (PublicKey, bool) {
	raw, err := hex.DecodeString(m.PublicKeyHex)
	if err != nil || len(raw) != len(PublicKey{}) {
		return PublicKey{}, false
	}
	return PublicKey(raw), PublicKey(raw).check() == nil
}

// number returns n if the method's id is did#key-n, and otherwise 0.
func (m VerificationMethod) number(did string) int {
	n, err := strconv.Atoi(strings.TrimPrefix(m.ID, did+"#key-"))
	if err != nil || m.ID != keyID(did, n) {
		return 0
	}
	return n
}
