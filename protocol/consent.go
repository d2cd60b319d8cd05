package protocol

import (
	"cmp"
	"time"

	"github.com/google/uuid"
)

// TypeConsent is the "type" of a signed consent.
const TypeConsent = "ExuviaConsent"

// A Consent is an agent's signed leave for a grantee to hear the entries that it
// told or is a subject of. Anyone may hand it to the server. Its methods describe
// it as [Signer.Consent] or [ParseConsent] returned it.
type Consent struct {
	signed

	ID      string // A UUID.
	Grantor string // A DID.
	Grantee string // An entity, or "*".
	Scope   string // An entry's ID, a context, a subject, or "*".
	// Holder is the DID of the only agent whose entries it covers, or empty for any.
	Holder string
	// Delegation lets the grantee consent for the grantor, in place of hearing.
	Delegation bool
	IssuedAt   time.Time
	ExpiresAt  *time.Time
	Signature  Signature
}

// Consent signs a consent as its grantor. ID defaults to a new one.
func (s Signer) Consent(c Consent) (*Consent, error) {
	if cmp.Or(c.Grantor, s.DID) != s.DID {
		return nil, &FieldError{Field: "grantor", Problem: "must be the signer's DID"}
	}
	object := map[string]any{
		"type":           TypeConsent,
		"schema_version": schemaVersion,
		"id":             cmp.Or(c.ID, uuid.NewString()),
		"grantor":        s.DID,
		"grantee":        c.Grantee,
		"scope":          c.Scope,
		"delegation":     c.Delegation,
		"issued_at":      jsonTime(c.IssuedAt),
	}
	putText(object, "holder", c.Holder)
	if c.ExpiresAt != nil {
		object["expires_at"] = jsonTime(*c.ExpiresAt)
	}
	raw, err := s.seal(object, "signature", func(sig Signature) any { return jsonSignature(sig) })
	if err != nil {
		return nil, err
	}
	return ParseConsent(raw)
}

// ParseConsent reads a consent. It refuses unknown members, since one could be a
// condition that nobody would enforce. Ask [Consent.SignedBy] before believing it.
func ParseConsent(raw []byte) (*Consent, error) {
	content, root, err := parseSigned(raw, "signature")
	if err != nil {
		return nil, err
	}
	root.get("type").oneOf(TypeConsent)
	root.only("type", "schema_version", "id", "grantor", "grantee", "scope", "holder", "delegation", "issued_at", "expires_at", "signature")
	c := &Consent{
		signed:    content,
		ID:        root.get("id").uuid(),
		Grantor:   root.get("grantor").did(),
		Grantee:   root.get("grantee").text(maxProse),
		Scope:     root.get("scope").text(maxProse),
		IssuedAt:  root.get("issued_at").time(),
		ExpiresAt: optional(root.get("expires_at"), field.time),
		Signature: root.get("signature").signature(),
	}
	if holder := root.get("holder"); holder.present() {
		c.Holder = holder.did()
	}
	if delegation := root.get("delegation"); delegation.present() {
		c.Delegation = delegation.boolean()
	}
	if err := root.err(); err != nil {
		return nil, err
	}
	return c, nil
}

// SignedBy reports whether the consent carries this key's signature.
func (c *Consent) SignedBy(key PublicKey) bool { return key.Verify(c.payload, c.Signature) }
