package protocol_test

import (
	"encoding/json"
	"errors"
	"net/netip"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/protocol"
)

const day = 24 * time.Hour

var (
	aliceSeed, bobSeed = strings.Repeat("a1", 32), strings.Repeat("b0", 32)

	alice = protocol.NewSigner(must(protocol.ParsePrivateKey(aliceSeed)))
	bob   = protocol.NewSigner(must(protocol.ParsePrivateKey(bobSeed)))
	carol = protocol.NewSigner(protocol.GenerateKey())

	start   = time.Date(2026, 3, 28, 10, 0, 0, 0, time.UTC)
	receipt = protocol.HashOf([]byte("receipt"))
	dec     = decimal.RequireFromString
)

func didOf(s protocol.Signer) *protocol.DIDDocument {
	return protocol.NewDIDDocument(s.Key.Public(), start, "https://registry.example")
}

func issue(credentialType string, claims map[string]any) *protocol.Credential {
	return must(alice.Issue(protocol.CredentialDraft{Type: credentialType, Subject: bob.DID, IssuedAt: start, Claims: claims}))
}

func sampleEndorsement() protocol.Endorsement {
	return protocol.Endorsement{Skill: "Audit", Vertical: "skill", Confidence: dec("0.85"), Evidence: receipt, Comment: "<é😀\u2028\x01>"}
}

func sampleGrant() protocol.Grant {
	return protocol.Grant{
		Permissions: []string{"shopping:purchase", "travel:book"}, Verticals: []string{"shopping", "travel"},
		MaxValue: new(dec("500.1")), Currency: "USDC", DelegationDepth: 1,
	}
}

func sampleEnvelope() protocol.EnvelopeDraft {
	return protocol.EnvelopeDraft{
		Subject: bob.DID, IssuedAt: start, Grant: sampleGrant(),
		Constraints: protocol.Constraints{
			Countries:       []string{"CH", "DE"},
			Window:          &protocol.TimeWindow{Start: "08:00", End: "22:00", Zone: must(time.LoadLocation("Europe/Zurich"))},
			Networks:        []netip.Prefix{netip.MustParsePrefix("203.0.113.0/24")},
			RequestsPerHour: new(100), TransactionsPerDay: new(0),
		},
		Policy: &protocol.Policy{MinimumScore: dec("50"), OnViolation: true, Action: protocol.ActionSuspend},
	}
}

func sampleProposal() *protocol.Interaction {
	return must(alice.Propose(protocol.InteractionDraft{
		Participants: [2]protocol.Participant{{DID: alice.DID, Role: "buyer"}, {DID: bob.DID, Role: "seller"}},
		Type:         "shopping:purchase", Vertical: "shopping", Evidence: receipt,
	}, start))
}

func sampleViolation() protocol.Violation {
	return protocol.Violation{
		ID: "f47ac10b-58cc-4372-a567-0e02b2c3d479", AgentDID: bob.DID, Type: "sybil_detected", Severity: protocol.SeverityHigh,
		Evidence: &receipt, Description: "Part of a ring.", Penalty: dec("20.5"), RecordedAt: start, RecordedBy: alice.DID,
	}
}

func sampleRevocations() protocol.RevocationList {
	return protocol.RevocationList{
		Issuer: bob.DID, Registry: alice.DID, IssuedAt: start,
		Revoked: []protocol.Revocation{{ID: "one", Hash: receipt, RevokedAt: start, Reason: "A mistake."}},
	}
}

func sampleIPR() protocol.IPR {
	return protocol.IPR{
		AgentDID: alice.DID, OutputHash: receipt, OutputType: "prediction", SourceHashes: []protocol.Hash{receipt},
		SourceRefs: []string{"https://example.com/?a&b"}, Confidence: dec("0.0000001"), ConfidenceBasis: "manual",
		AAERef: &receipt, ProducedAt: start,
	}
}

type signedDocument interface {
	Bytes() json.RawMessage
	Hash() protocol.Hash
}

// samples returns a document of each kind, signed by Alice and about Bob.
func samples() map[string]signedDocument {
	return map[string]signedDocument{
		"tier":          issue(protocol.TypeTier0, protocol.TierClaims(0, 0)),
		"endorsement":   issue(protocol.TypeEndorsement, sampleEndorsement().Claims()),
		"authorization": issue(protocol.TypeAuthorization, sampleGrant().Claims()),
		"envelope":      must(alice.Authorize(sampleEnvelope())),
		"interaction":   must(bob.Cosign(sampleProposal(), start)),
		"violation":     must(alice.SignViolation(sampleViolation())),
		"revocations":   must(alice.SignRevocationList(sampleRevocations())),
		"ipr":           must(alice.Attest(sampleIPR())),
	}
}

// verifyAs parses a document as one of the samples' kinds, and checks its signatures.
func verifyAs(kind string, raw []byte) error {
	key, forged := alice.Key.Public(), &protocol.Refusal{Reason: protocol.ReasonSignatureInvalid}
	switch kind {
	case "interaction":
		i, err := protocol.ParseInteraction(raw)
		if err != nil {
			return err
		}
		return i.Verify(didOf(alice), didOf(bob))
	case "violation":
		_, document, err := protocol.ParseViolation(raw)
		if err == nil && !document.SignedBy(key) {
			return forged
		}
		return err
	case "revocations":
		_, err := protocol.ParseRevocationList(raw, key)
		return err
	case "ipr":
		record, err := protocol.ParseIPR(raw)
		if err == nil && !record.SignedBy(key) {
			return forged
		}
		return err
	}
	c, err := protocol.ParseCredential(raw)
	if err != nil {
		return err
	}
	return c.Verify(didOf(alice), nil, start)
}

// edit sets the value at a path such as "participants.0.did". Nil removes it.
func edit(raw []byte, path string, value any) json.RawMessage {
	name, rest, deeper := strings.Cut(path, ".")
	change := func(old json.RawMessage) json.RawMessage {
		if deeper {
			return edit(old, rest, value)
		}
		return must(json.Marshal(value))
	}
	var list []json.RawMessage
	if json.Unmarshal(raw, &list) == nil {
		i := must(strconv.Atoi(name))
		list[i] = change(list[i])
		return must(json.Marshal(list))
	}
	var object map[string]json.RawMessage
	if err := json.Unmarshal(raw, &object); err != nil {
		panic(err)
	}
	if object[name] = change(object[name]); value == nil && !deeper {
		delete(object, name)
	}
	return must(json.Marshal(object))
}

// reissue has Alice sign an edited credential again.
func reissue(raw []byte) *protocol.Credential {
	return must(protocol.ParseCredential(must(alice.Sign(edit(raw, "proof", nil), start)).Bytes()))
}

// wantReason takes "" to mean no refusal.
func wantReason(t *testing.T, name string, err error, want string) {
	t.Helper()
	got := ""
	if refusal, ok := errors.AsType[*protocol.Refusal](err); ok && refusal != nil {
		got = refusal.Reason
	} else if !ok && err != nil {
		got = err.Error()
	}
	if got != want {
		t.Errorf("%s: got %q, want %q", name, got, want)
	}
}

func wantField(t *testing.T, err error, want string) {
	t.Helper()
	if problem, ok := errors.AsType[*protocol.FieldError](err); !ok || problem.Field != want || strings.Contains(problem.Problem, "%!") {
		t.Errorf("got %v, want a problem with %s", err, want)
	}
}
