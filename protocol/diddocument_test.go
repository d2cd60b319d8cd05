package protocol_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/exuvia-dev/exuvia/protocol"
)

var registeredAt = time.Date(2026, time.January, 31, 9, 30, 0, 0, time.FixedZone("", 3600))

func TestDIDDocumentOfANewAgent(t *testing.T) {
	want := strings.ReplaceAll(`{
		"@context": ["https://www.w3.org/ns/did/v1", "https://moltrust.ch/v1"],
		"id": "DID",
		"controller": "DID",
		"verificationMethod": [{"id": "DID#key-1", "type": "Ed25519VerificationKey2020", "controller": "DID", "publicKeyHex": "`+keyHex+`"}],
		"authentication": ["DID#key-1"],
		"assertionMethod": ["DID#key-1"],
		"service": [{"id": "DID#moltrust-registry", "type": "MolTrustRegistry", "serviceEndpoint": "https://exuvia.example"}],
		"created": "2026-01-31T08:30:00Z",
		"updated": "2026-01-31T08:30:00Z"
	}`, "DID", "did:moltrust:21fe31dfa154a261")
	document := protocol.NewDIDDocument(must(protocol.ParsePublicKey(keyHex)), registeredAt, "https://exuvia.example")
	if diff := cmp.Diff(strings.Join(strings.Fields(want), ""), string(must(json.Marshal(document)))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestRotatedKeysKeepTheirNumbersAndDates(t *testing.T) {
	document := protocol.NewDIDDocument(protocol.GenerateKey().Public(), registeredAt, "https://exuvia.example")
	did, first := document.ID, document.VerificationMethod[0]
	first.DeactivatedAt = registeredAt.Add(time.Hour)
	document.Rotate(protocol.GenerateKey().Public(), first.DeactivatedAt)
	second := document.VerificationMethod[0]
	second.DeactivatedAt = registeredAt.Add(2 * time.Hour)
	document.Rotate(must(protocol.ParsePublicKey(keyHex)), second.DeactivatedAt)

	current := []string{did + "#key-3"}
	want := &protocol.DIDDocument{
		Context: document.Context, Service: document.Service, ID: did, Controller: did,
		VerificationMethod: []protocol.VerificationMethod{{ID: current[0], Type: first.Type, Controller: did, PublicKeyHex: keyHex}},
		DeactivatedKey:     []protocol.VerificationMethod{first, second},
		Authentication:     current, AssertionMethod: current,
		Created: registeredAt, Updated: second.DeactivatedAt,
	}
	if diff := cmp.Diff(want, document); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
