package protocol

import (
	"encoding/hex"
	"strconv"
	"time"
)

const (
	didContext = "https://www.w3.org/ns/did/v1"
	methodType = "Ed25519VerificationKey2020"
)

// DIDDocument is an agent's W3C DID document, in the form of MolTrust 0.4.
type DIDDocument struct {
	Context            []string             `json:"@context"`
	ID                 string               `json:"id"`
	Controller         string               `json:"controller"`
	VerificationMethod []VerificationMethod `json:"verificationMethod"`
	Authentication     []string             `json:"authentication"`
	AssertionMethod    []string             `json:"assertionMethod"`
	DeactivatedKey     []VerificationMethod `json:"deactivatedKey,omitempty"`
	Service            []Service            `json:"service,omitempty"`
	Created            time.Time            `json:"created,omitzero"`
	Updated            time.Time            `json:"updated,omitzero"`
	Deactivated        bool                 `json:"deactivated,omitzero"`
	DeactivatedAt      time.Time            `json:"deactivatedAt,omitzero"`
}

// VerificationMethod is one key in a [DIDDocument].
type VerificationMethod struct {
	ID            string    `json:"id"`
	Type          string    `json:"type"`
	Controller    string    `json:"controller"`
	PublicKeyHex  string    `json:"publicKeyHex"`
	DeactivatedAt time.Time `json:"deactivatedAt,omitzero"`
}

// Service is an endpoint in a [DIDDocument].
type Service struct {
	ID              string `json:"id"`
	Type            string `json:"type"`
	ServiceEndpoint string `json:"serviceEndpoint"`
}

// NewDIDDocument describes an agent that has had one key, since the given time,
// and is known to the registry at the given URL.
func NewDIDDocument(key PublicKey, since time.Time, registryURL string) *DIDDocument {
	did := key.ID().DID()
	d := &DIDDocument{
		Context:    []string{didContext, "https://moltrust.ch/v1"},
		ID:         did,
		Controller: did,
		Service:    []Service{{ID: did + "#moltrust-registry", Type: "MolTrustRegistry", ServiceEndpoint: registryURL}},
		Created:    since.UTC(),
	}
	d.Rotate(key, since)
	return d
}

// Rotate retires the document's key in favour of a new one. Keys are numbered
// in order, from #key-1, and keep their numbers.
func (d *DIDDocument) Rotate(key PublicKey, at time.Time) {
	d.Updated = at.UTC()
	for _, retired := range d.VerificationMethod {
		retired.DeactivatedAt = d.Updated
		d.DeactivatedKey = append(d.DeactivatedKey, retired)
	}
	id := keyID(d.ID, len(d.DeactivatedKey)+1)
	d.VerificationMethod = []VerificationMethod{
		{ID: id, Type: methodType, Controller: d.ID, PublicKeyHex: hex.EncodeToString(key[:])},
	}
	d.Authentication, d.AssertionMethod = []string{id}, []string{id}
}

func keyID(did string, number int) string { return did + "#key-" + strconv.Itoa(number) }
