package protocol

// A kind is a sort of signed document. One key signs them all, and unknown fields
// are allowed, so without care an object could be two kinds at once: whoever
// co-signed a receipt would have issued a credential. Each kind therefore has a
// marker, a member that it requires and that every other kind forbids.
type kind struct {
	name   string
	marker string
	label  string // The only "type" that it may state. A credential has a list instead.
}

var (
	credentialKind  = kind{"a credential", "credentialSubject", ""}
	envelopeKind    = kind{"an authorization envelope", "principal_did", TypeEnvelope}
	interactionKind = kind{"an interaction proof", "participants", "InteractionProof"}
	violationKind   = kind{"a violation record", "violation_id", "ViolationRecord"}
	revocationKind  = kind{"a revocation list", "revoked", "RevocationList"}
	iprKind         = kind{"an IPR", "output_hash", "InteractionProofRecord"}

	kinds = []kind{credentialKind, envelopeKind, interactionKind, violationKind, revocationKind, iprKind}
)

// require refuses a document that could be of another kind. Checking "type" also
// keeps out the typed documents that this package does not know.
func (k kind) require(root field) {
	for _, other := range kinds {
		marker := root.get(other.marker)
		marker.check(other == k || !marker.present(), "belongs in %s, not in %s", other.name, k.name)
	}
	if stated := root.get("type"); k.label != "" && stated.present() {
		stated.check(stated.value == k.label, "must be %q in %s", k.label, k.name)
	}
}
