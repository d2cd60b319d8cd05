package protocol

import (
	"encoding/json"
	"errors"
	"time"
)

// A Signer signs documents in an agent's name.
type Signer struct {
	DID       string
	Key       PrivateKey
	KeyNumber int // The key's number in the DID document, from 1.
}

// NewSigner returns the signer of an agent that still has its first key. After a
// rotation, use [DIDDocument.Signer].
func NewSigner(key PrivateKey) Signer {
	return Signer{DID: key.Public().ID().DID(), Key: key, KeyNumber: 1}
}

// Sign adds a proof to a value that encoding/json writes as an object. Pass JSON
// text as a [json.RawMessage].
func (s Signer) Sign(payload any, created time.Time) (*Document, error) {
	raw, err := s.withProof(payload, created)
	if err != nil {
		return nil, err
	}
	return ParseDocument(raw)
}

func (s Signer) withProof(payload any, created time.Time) (json.RawMessage, error) {
	if s.KeyNumber < 1 {
		return nil, errors.New("invalid signer: its KeyNumber must be 1 or more")
	}
	return s.seal(payload, "proof", func(sig Signature) any {
		return map[string]any{
			"type":               proofType,
			"created":            jsonTime(created),
			"verificationMethod": keyID(s.DID, s.KeyNumber),
			"proofPurpose":       "assertionMethod",
			"proofValue":         jsonSignature(sig),
		}
	})
}

// seal signs an object, and adds a member that wrap makes of the signature.
func (s Signer) seal(object any, member string, wrap func(Signature) any) (json.RawMessage, error) {
	raw, err := encode(object)
	if err != nil {
		return nil, err
	}
	content, root, err := parseSigned(raw, member)
	if err != nil {
		return nil, err
	}
	if root.get(member).present() {
		return nil, &FieldError{Field: member, Problem: "is already there; remove it before signing"}
	}
	return amend(raw, map[string]any{member: wrap(s.Key.Sign(content.payload))})
}
