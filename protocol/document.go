package protocol

import (
	"regexp"
	"strings"
	"time"
)

const proofType = "Ed25519Signature2020"

var methodPattern = regexp.MustCompile(`^did:moltrust:[a-f0-9]{16}#[\w.-]{1,64}$`)

// A Document is a JSON object that is signed by its "proof" member. Parsing one
// checks its form alone: ask [Document.SignedBy] before believing it.
type Document struct {
	signed
	proof Proof
}

// A Proof is a document's signature and the notes that come with it. The notes
// are not signed, so anyone can change them: rest no decision on Created.
type Proof struct {
	Type               string
	Created            time.Time
	VerificationMethod string // Such as "did:moltrust:21fe31dfa154a261#key-1".
	Purpose            string
	Value              Signature
}

// DID returns the agent that the proof names as its signer.
func (p Proof) DID() string {
	did, _, _ := strings.Cut(p.VerificationMethod, "#")
	return did
}

// ParseDocument reads any signed object. It checks the proof's form and that
// schema_version, which is 1.0 when absent, has the major version 1.
func ParseDocument(raw []byte) (*Document, error) {
	document, _, err := parseDocument(raw)
	return document, err
}

func parseDocument(raw []byte) (*Document, field, error) {
	content, root, err := parseSigned(raw, "proof")
	if err != nil {
		return nil, field{}, err
	}
	proof := readProof(root.get("proof"))
	if err := root.err(); err != nil {
		return nil, field{}, err
	}
	return &Document{signed: content, proof: proof}, root, nil
}

func readProof(f field) Proof {
	return Proof{
		Type:               f.get("type").oneOf(proofType),
		Created:            f.get("created").time(),
		VerificationMethod: f.get("verificationMethod").matching(methodPattern, `a DID and its key, such as "did:moltrust:21fe31dfa154a261#key-1"`),
		Purpose:            f.get("proofPurpose").oneOf("assertionMethod", "authentication", "capabilityDelegation"),
		Value:              f.get("proofValue").signature(),
	}
}

// Proof returns the document's proof.
func (d *Document) Proof() Proof { return d.proof }

// SignedBy reports whether the proof is this key's signature of the payload.
func (d *Document) SignedBy(key PublicKey) bool { return key.Verify(d.payload, d.proof.Value) }

// requireSigner refuses a proof that names a key of anyone but the author.
func (d *Document) requireSigner(root field, author string) {
	root.get("proof").get("verificationMethod").check(d.proof.DID() == author, "must be a key of the document's issuer")
}
