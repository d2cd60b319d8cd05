package protocol

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"
)

// ClockSkew is how far ahead of the verifier's clock a signer's may be.
const ClockSkew = 5 * time.Minute

const (
	credentialContext = "https://www.w3.org/2018/credentials/v1" //nolint:gosec // A public URL, not a secret.
	baseType          = "VerifiableCredential"
)

// A Credential is a Verifiable Credential or an Agent Authorization Envelope.
// The two are written differently, but are issued, revoked and expire alike.
type Credential struct {
	*Document

	// ID is the id or envelope_id, or else the payload's hash. The issuer chooses
	// it, so two issuers may use the same one.
	ID      string
	Type    string
	Issuer  string // An envelope's principal.
	Subject string // An envelope's agent.

	IssuedAt, ExpiresAt time.Time

	Endorsement *Endorsement // Set on endorsements.
	Grant       *Grant       // Set on envelopes, and on credentials with permissions.
	Constraints *Constraints // Set on every envelope.
	Policy      *Policy      // Set on envelopes that have one.
}

// ParseCredential reads either form and checks all that needs no key or clock.
// [Credential.Verify] checks the rest.
func ParseCredential(raw []byte) (*Credential, error) {
	document, root, err := parseDocument(raw)
	if err != nil {
		return nil, err
	}
	c := &Credential{Document: document}
	if root.get(envelopeKind.marker).present() {
		c.readEnvelope(root)
	} else {
		c.readVerifiable(root)
	}
	c.requireSigner(root, c.Issuer)
	if err := root.err(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Credential) readVerifiable(root field) {
	credentialKind.require(root)
	requireContext(root.get("@context"))
	c.Type = readType(root.get("type"))
	c.readID(root.get("id"))
	c.Issuer = readIssuer(root.get("issuer"))
	c.readDates(root.get("issuanceDate"), root.get("expirationDate"))

	subject := root.get("credentialSubject")
	c.Subject = subject.get("id").did()
	if c.Type == TypeEndorsement {
		subject.get("id").check(c.Subject != c.Issuer, "must differ from the issuer: an agent cannot endorse itself")
		c.Endorsement = readEndorsement(subject)
	}
	if c.Type == TypeAuthorization || subject.get("permissions").present() {
		c.Grant = readGrant(subject, c.Type)
	}
}

func requireContext(f field) {
	first := f.value
	if list, _ := f.value.([]any); len(list) > 0 {
		first = list[0]
	}
	f.expect(first == credentialContext, "a list that starts with %s", credentialContext)
}

func readType(f field) string {
	names := listOf(f, 1, maxItems, func(item field) string { return item.text(maxName) })
	f.check(slices.Contains(names, baseType), "must include %s", baseType)
	names = slices.DeleteFunc(names, func(name string) bool {
		_, _, known := Lifetime(name)
		return !known
	})
	if len(names) == 1 && names[0] != TypeEnvelope {
		return names[0]
	}
	choices := slices.DeleteFunc(slices.Sorted(maps.Keys(lifetimes)), func(name string) bool { return name == TypeEnvelope })
	f.check(false, "must include exactly one of: %s", strings.Join(choices, ", "))
	return ""
}

func readIssuer(f field) string {
	if _, object := f.value.(map[string]any); object {
		return f.get("id").did()
	}
	return f.did()
}

func (c *Credential) readID(f field) {
	if !f.present() {
		c.ID = c.Hash().String()
		return
	}
	c.ID = f.text(maxID)
	_, err := ParseHash(c.ID)
	f.check(err != nil, "must not be a hash, which would name another credential; use a UUID")
}

func (c *Credential) readDates(issued, expires field) {
	standard, longest, _ := Lifetime(c.Type)
	c.IssuedAt = issued.time()
	c.ExpiresAt = c.IssuedAt.Add(standard)
	if expires.present() || c.Type == TypeAuthorization || c.Type == TypeEnvelope {
		c.ExpiresAt = expires.time()
	}
	expires.check(c.ExpiresAt.After(c.IssuedAt), "must be later than %s", issued.path)
	expires.check(c.ExpiresAt.Sub(c.IssuedAt) <= longest, "must be at most %d days after %s for this type", longest/day, issued.path)
}

// CheckTime refuses a credential that has expired or is not yet valid. Only its
// start is allowed [ClockSkew].
func (c *Credential) CheckTime(now time.Time) *Refusal {
	switch {
	case now.Add(ClockSkew).Before(c.IssuedAt):
		return refuse(ReasonNotYetValid, "the credential is not valid until %s", jsonTime(c.IssuedAt))
	case !now.Before(c.ExpiresAt):
		return refuse(ReasonExpired, "the credential expired at %s; ask its issuer to renew it", jsonTime(c.ExpiresAt))
	}
	return nil
}

// Verify checks, with no server, that the issuer's current key signed the
// credential, that it is valid now and that the issuer's revocation list, unless
// nil, does not name it. The error is a [*Refusal].
//
// Whether this issuer deserves belief is the caller's question, and so is
// fetching the list again after [RevocationListTTL].
func (c *Credential) Verify(issuer *DIDDocument, revoked *RevocationList, now time.Time) error {
	if refusal := issuer.checkSignature(c.Issuer, c.payload, c.proof.Value); refusal != nil {
		return refusal
	}
	refusal := cmp.Or(c.CheckTime(now), revoked.check(c))
	if refusal == nil && issuer.Deactivated {
		return refuse(ReasonIssuerDeactivated, "the issuer, %s, has been deactivated", c.Issuer)
	}
	return refusal.asError()
}
