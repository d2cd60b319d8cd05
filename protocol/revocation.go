package protocol

import (
	"cmp"
	"math"
	"time"
)

// RevocationListTTL is how long a verifier may keep using a [RevocationList].
const RevocationListTTL = 5 * time.Minute

// A RevocationList names the credentials of one issuer that no longer hold. The
// registry that hosts it signs it.
type RevocationList struct {
	Issuer   string
	Registry string
	IssuedAt time.Time
	Revoked  []Revocation
}

// A Revocation is one entry of a [RevocationList]. It revokes any credential of
// the list's issuer that has its ID or its Hash.
type Revocation struct {
	ID        string
	Hash      Hash
	RevokedAt time.Time
	Reason    string
}

// SignRevocationList signs a list. Registry defaults to the signer.
func (s Signer) SignRevocationList(list RevocationList) (*Document, error) {
	revoked := make([]map[string]any, len(list.Revoked))
	for i, r := range list.Revoked {
		revoked[i] = map[string]any{"id": r.ID, "hash": r.Hash, "revoked_at": jsonTime(r.RevokedAt)}
		putText(revoked[i], "reason", r.Reason)
	}
	raw, err := s.withProof(map[string]any{
		"schema_version":    schemaVersion,
		"type":              revocationKind.label,
		"issuer":            list.Issuer,
		"registry":          cmp.Or(list.Registry, s.DID),
		"issued_at":         jsonTime(list.IssuedAt),
		"cache_ttl_seconds": RevocationListTTL.Seconds(),
		"revoked":           revoked,
	}, list.IssuedAt)
	if err != nil {
		return nil, err
	}
	_, document, err := parseRevocationList(raw)
	return document, err
}

// ParseRevocationList reads a list, and returns a [*Refusal] unless the
// registry's key signed it. An old list still parses, so compare IssuedAt with
// [RevocationListTTL].
func ParseRevocationList(raw []byte, registry PublicKey) (*RevocationList, error) {
	list, document, err := parseRevocationList(raw)
	if err != nil {
		return nil, err
	}
	if !document.SignedBy(registry) {
		return nil, refuse(ReasonSignatureInvalid, "the revocation list is not signed by this registry, or has changed since")
	}
	return list, nil
}

func parseRevocationList(raw []byte) (*RevocationList, *Document, error) {
	document, root, err := parseDocument(raw)
	if err != nil {
		return nil, nil, err
	}
	revocationKind.require(root)
	root.get("type").oneOf(revocationKind.label)
	list := &RevocationList{
		Issuer:   root.get("issuer").did(),
		Registry: root.get("registry").did(),
		IssuedAt: root.get("issued_at").time(),
		Revoked:  listOf(root.get("revoked"), 0, math.MaxInt, readRevocation),
	}
	document.requireSigner(root, list.Registry)
	if err := root.err(); err != nil {
		return nil, nil, err
	}
	return list, document, nil
}

// readRevocation sets no limit on the reason: one wordy entry must not make the
// whole list unreadable.
func readRevocation(f field) Revocation {
	return Revocation{
		ID:        f.get("id").text(maxID),
		Hash:      f.get("hash").hash(),
		RevokedAt: f.get("revoked_at").time(),
		Reason:    f.get("reason").prose(math.MaxInt),
	}
}

func (l *RevocationList) check(c *Credential) *Refusal {
	if l == nil {
		return nil
	}
	if l.Issuer != c.Issuer {
		return refuse(ReasonWrongRevocationList, "give the revocation list of the credential's issuer, %s", c.Issuer)
	}
	hash := c.Hash()
	for _, r := range l.Revoked {
		if r.ID == c.ID || r.Hash == hash {
			return refuse(ReasonRevoked, "the credential was revoked at %s", jsonTime(r.RevokedAt))
		}
	}
	return nil
}
