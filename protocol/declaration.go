package protocol

import (
	"cmp"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
)

// TypeDeclaration is the "type" of a signed declaration.
const TypeDeclaration = "ExuviaDeclaration"

// A Stance is what one agent declares about another.
type Stance string

// The stances.
const (
	StanceTrust    Stance = "TRUST"
	StanceDenounce Stance = "DENOUNCE"
)

// A Declaration is an agent's signed, public word for or against another. Its
// methods describe it as [Signer.Declare] or [ParseDeclaration] returned it.
type Declaration struct {
	signed

	ID              string // A UUID.
	Issuer, Subject string // DIDs.
	Stance          Stance
	Strength        decimal.Decimal // Above 0, and up to 1.
	Reason          string          // A denouncement must give one.
	IssuedAt        time.Time
	ExpiresAt       *time.Time
	Signature       Signature
}

// Declare signs a declaration as its issuer. ID defaults to a new one.
func (s Signer) Declare(d Declaration) (*Declaration, error) {
	if cmp.Or(d.Issuer, s.DID) != s.DID {
		return nil, &FieldError{Field: "issuer", Problem: "must be the signer's DID"}
	}
	object := map[string]any{
		"type":           TypeDeclaration,
		"schema_version": schemaVersion,
		"id":             cmp.Or(d.ID, uuid.NewString()),
		"issuer":         s.DID,
		"subject":        d.Subject,
		"stance":         d.Stance,
		"strength":       jsonNumber(d.Strength),
		"issued_at":      jsonTime(d.IssuedAt),
	}
	putText(object, "reason", d.Reason)
	if d.ExpiresAt != nil {
		object["expires_at"] = jsonTime(*d.ExpiresAt)
	}
	raw, err := s.seal(object, "signature", func(sig Signature) any { return jsonSignature(sig) })
	if err != nil {
		return nil, err
	}
	return ParseDeclaration(raw)
}

// ParseDeclaration reads a declaration. It refuses unknown members, since one could
// be a condition that nobody would enforce. Ask [Declaration.SignedBy] before believing it.
func ParseDeclaration(raw []byte) (*Declaration, error) {
	content, root, err := parseSigned(raw, "signature")
	if err != nil {
		return nil, err
	}
	root.get("type").oneOf(TypeDeclaration)
	root.only("type", "schema_version", "id", "issuer", "subject", "stance", "strength", "reason", "issued_at", "expires_at", "signature")
	strength, _ := root.get("strength").number()
	d := &Declaration{
		signed:    content,
		ID:        root.get("id").uuid(),
		Issuer:    root.get("issuer").did(),
		Subject:   root.get("subject").did(),
		Stance:    Stance(root.get("stance").oneOf(string(StanceTrust), string(StanceDenounce))),
		Strength:  strength,
		Reason:    root.get("reason").prose(maxProse),
		IssuedAt:  root.get("issued_at").time(),
		ExpiresAt: optional(root.get("expires_at"), field.time),
		Signature: root.get("signature").signature(),
	}
	root.get("subject").check(d.Subject != d.Issuer, "must be another agent than the issuer")
	root.get("strength").expect(strength.IsPositive() && within(strength, 0, 1), "a number above 0 and up to 1")
	root.get("expires_at").check(d.ExpiresAt == nil || d.ExpiresAt.After(d.IssuedAt), "must be after issued_at")
	if d.Stance == StanceDenounce {
		root.get("reason").text(maxProse)
	}
	if err := root.err(); err != nil {
		return nil, err
	}
	return d, nil
}

// SignedBy reports whether the declaration carries this key's signature.
func (d *Declaration) SignedBy(key PublicKey) bool { return key.Verify(d.payload, d.Signature) }
