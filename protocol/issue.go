package protocol

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"time"

	"github.com/google/uuid"
)

// A CredentialDraft is a Verifiable Credential before its issuer has signed it.
type CredentialDraft struct {
	ID        string // By default, a new "urn:uuid:" id.
	Type      string
	Subject   string
	IssuedAt  time.Time // By default, now.
	ExpiresAt time.Time // By default, the type's standard lifetime later.

	// Claims become the credentialSubject, whose "id" is always Subject. See
	// [Endorsement.Claims], [Grant.Claims] and [TierClaims].
	Claims map[string]any
}

// Issue signs a credential. It refuses a draft that [ParseCredential] would.
func (s Signer) Issue(draft CredentialDraft) (*Credential, error) {
	subject := map[string]any{}
	maps.Copy(subject, draft.Claims)
	subject["id"] = draft.Subject
	issued, expires := validity(draft.Type, draft.IssuedAt, draft.ExpiresAt)
	return s.signCredential(map[string]any{
		"@context":          []string{credentialContext, "https://moltrust.ch/credentials/v1"},
		"schema_version":    schemaVersion,
		"id":                cmp.Or(draft.ID, uuid.New().URN()),
		"type":              []string{baseType, draft.Type},
		"issuer":            s.DID,
		"issuanceDate":      jsonTime(issued),
		"expirationDate":    jsonTime(expires),
		"credentialSubject": subject,
	}, issued)
}

// Renew signs a copy of a credential, unknown fields included, that has a new id
// and lasts as long from now as the old one did. It does not verify the old one:
// renew only what you know that you issued.
func (s Signer) Renew(old *Credential, now time.Time) (*Credential, error) {
	if old.Issuer != s.DID {
		return nil, fmt.Errorf("only its issuer, %s, can renew this credential", old.Issuer)
	}
	issued, expires := jsonTime(now), jsonTime(now.Add(old.ExpiresAt.Sub(old.IssuedAt)))
	changes := map[string]any{"proof": nil, "id": uuid.New().URN(), "issuanceDate": issued, "expirationDate": expires}
	if old.Type == TypeEnvelope {
		changes = map[string]any{"proof": nil, "envelope_id": uuid.NewString(), "issued_at": issued, "expires_at": expires}
	}
	renewed, err := amend(old.raw, changes)
	if err != nil {
		return nil, err
	}
	return s.signCredential(json.RawMessage(renewed), now)
}

func (s Signer) signCredential(payload any, created time.Time) (*Credential, error) {
	raw, err := s.withProof(payload, created)
	if err != nil {
		return nil, err
	}
	return ParseCredential(raw)
}

// validity fills in the dates that a draft leaves out.
func validity(credentialType string, issued, expires time.Time) (time.Time, time.Time) {
	if issued.IsZero() {
		issued = time.Now()
	}
	if expires.IsZero() {
		standard, _, _ := Lifetime(credentialType)
		expires = issued.Add(standard)
	}
	return issued, expires
}

// TierClaims returns the claims of a [TypeTier0] or [TypeTier1] credential, for
// an agent that has the given trust score.
func TierClaims(tier int, score float64) map[string]any {
	claims := map[string]any{"tier": tier, "trust_score_at_issuance": score}
	capabilities := []string{"identity:verify", "identity:resolve"}
	if tier == 0 {
		claims["upgrade_criteria"] = map[string]any{"min_endorsements": 2, "min_interaction_proofs": 1, "min_trust_score": 20}
	} else {
		capabilities = append(capabilities, "skill:endorse")
	}
	claims["capabilities"] = capabilities
	return claims
}
