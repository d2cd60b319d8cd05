package protocol_test

import (
	"bytes"
	"encoding/json"
	"maps"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestEveryKindVerifiesUntilItIsChanged(t *testing.T) {
	for kind, sample := range samples() {
		wantReason(t, kind, verifyAs(kind, must(json.MarshalIndent(sample, "", "\t"))), "")
		wantReason(t, kind, verifyAs(kind, edit(sample.Bytes(), "added", 1)), protocol.ReasonSignatureInvalid)
	}
}

func TestWrongFieldsAreNamed(t *testing.T) {
	type change struct {
		path  string
		value any
	}
	index := regexp.MustCompile(`\.(\d)`)
	originals := samples()
	for kind, changes := range map[string][]change{
		"tier": {
			{"proof", nil},
			{"proof", "signed"},
			{"proof.type", "RsaSignature2018"},
			{"proof.created", nil},
			{"proof.proofPurpose", "fun"},
			{"proof.proofValue", protocol.Signature{}.String()},
			{"proof.verificationMethod", alice.DID},
			{"proof.verificationMethod", bob.DID + "#key-1"},
			{"schema_version", "2.0"},
			{"schema_version", "10.0"},
			{"schema_version", 1},
			{"@context", nil},
			{"@context", []any{map[string]any{}}},
			{"type", []string{protocol.TypeTier0}},
			{"type", []string{"VerifiableCredential", "Other"}},
			{"type", []string{"VerifiableCredential", protocol.TypeEnvelope}},
			{"type", []string{"VerifiableCredential", protocol.TypeTier0, protocol.TypeBuyer}},
			{"id", strings.Repeat("x", 257)},
			{"id", receipt},
			{"issuer", nil},
			{"issuer", strings.ToUpper(alice.DID)},
			{"issuanceDate", "2026-03-28"},
			{"issuanceDate", "9999-12-31T00:00:00Z"},
			{"expirationDate", start},
			{"expirationDate", start.Add(30*day + 1)},
			{"credentialSubject", nil},
			{"credentialSubject.id", nil},
		},
		"endorsement": {
			{"credentialSubject.id", alice.DID},
			{"credentialSubject.vertical", "cooking"},
			{"credentialSubject.skill", " "},
			{"credentialSubject.skill", strings.Repeat("é", 129)},
			{"credentialSubject.confidence", 1.01},
			{"credentialSubject.confidence", -0.1},
			{"credentialSubject.confidence", "0.5"},
			{"credentialSubject.confidence", 1e308},
			{"credentialSubject.evidence_hash", nil},
			{"credentialSubject.evidence_hash", "sha256:00"},
			{"credentialSubject.comment", strings.Repeat("x", 2001)},
			{"credentialSubject.comment", "a\x00"},
		},
		"authorization": {
			{"expirationDate", nil},
			{"credentialSubject.permissions", nil},
			{"credentialSubject.permissions", []string{}},
			{"credentialSubject.permissions.1", "travel"},
			{"credentialSubject.verticals", nil},
			{"credentialSubject.delegationDepth", nil},
			{"credentialSubject.delegationDepth", 9},
			{"credentialSubject.delegationDepth", 0.5},
			{"credentialSubject.maxTransactionValue", -1},
			{"credentialSubject.currency", "US$"},
			{"credentialSubject.parent_hash", "x"},
		},
		"envelope": {
			{"agent_did", nil},
			{"expires_at", nil},
			{"expires_at", start.Add(366 * day)},
			{"scope", nil},
			{"scope.delegation_allowed", "yes"},
			{"scope.rate_limits.max_per_minute", 1},
			{"scope.rate_limits.max_requests_per_hour", -1},
			{"constraints", []int{}},
			{"constraints.weekdays", true},
			{"constraints.geo_restrictions", []string{}},
			{"constraints.geo_restrictions.0", "CHE"},
			{"constraints.ip_allowlist.0", "203.0.113.0/33"},
			{"constraints.ip_allowlist.0", "::ffff:203.0.113.1"},
			{"constraints.time_window.days", 5},
			{"constraints.time_window.start", "8:00"},
			{"constraints.time_window.end", "08:00"},
			{"constraints.time_window.timezone", nil},
			{"constraints.time_window.timezone", "Local"},
			{"constraints.time_window.timezone", "Mars/Olympus"},
			{"caep_policy.trust_score_minimum", 101},
			{"caep_policy.reevaluate_on.0", "full_moon"},
			{"caep_policy.action_on_breach", nil},
		},
		"interaction": {
			{"interaction_id", "1"},
			{"participants", []any{}},
			{"participants.1.role", nil},
			{"participants", []any{map[string]string{"did": bob.DID, "role": "a"}, map[string]string{"did": bob.DID, "role": "b"}}},
			{"vertical", nil},
			{"timestamp", 0},
			{"evidence_hash", nil},
			{"type", "Ballot"},
			{"signatures", []int{1, 2, 3}},
			{"signatures.0.did", carol.DID},
			{"signatures.1.signed_at", nil},
		},
		"violation":   {{"severity", "grave"}, {"penalty", 14.99}, {"penalty", 30.01}, {"recorded_by", "did:moltrust:registry"}},
		"revocations": {{"type", nil}, {"revoked", nil}, {"revoked.0.hash", nil}},
		"ipr":         {{"schema_version", nil}, {"output_type", "poem"}, {"confidence_basis", "luck"}, {"agent_signature", nil}},
	} {
		for _, c := range changes {
			t.Run(kind+" "+c.path, func(t *testing.T) {
				wantField(t, verifyAs(kind, edit(originals[kind].Bytes(), c.path, c.value)), index.ReplaceAllString(c.path, "[$1]"))
			})
		}
	}
}

func TestOneKindIsNeverAnother(t *testing.T) {
	originals := samples()
	delete(originals, "tier")
	delete(originals, "authorization")
	members := func(d signedDocument) (object map[string]json.RawMessage) {
		if err := json.Unmarshal(d.Bytes(), &object); err != nil {
			t.Fatal(err)
		}
		return object
	}
	for kind, sample := range originals {
		for other, disguise := range originals {
			if kind == other {
				continue
			}
			both := members(disguise)
			delete(both, "type")
			maps.Copy(both, members(sample))
			err := verifyAs(kind, must(json.Marshal(both)))
			if err == nil || !strings.Contains(err.Error(), "belongs in") {
				t.Errorf("%s with the fields of %s: got %v", kind, other, err)
			}
		}
	}
}

func TestDocumentKeepsItsBytes(t *testing.T) {
	signed := must(alice.Sign(json.RawMessage(`{"b": 1e20, "a": {"proof": "<"}, "schema_version": "1.7"}`), start))
	raw := append([]byte(" \n"), signed.Bytes()...)
	document := must(protocol.ParseDocument(raw))
	const payload = `{"a":{"proof":"<"},"b":100000000000000000000,"schema_version":"1.7"}`
	if !bytes.Equal(document.Bytes(), raw) || string(document.Payload()) != payload || document.Hash() != protocol.HashOf([]byte(payload)) {
		t.Errorf("got %s with the payload %s", document.Bytes(), document.Payload())
	}
	if !document.SignedBy(alice.Key.Public()) || document.SignedBy(bob.Key.Public()) || document.Proof().DID() != alice.DID {
		t.Error("the document is not Alice's alone")
	}
	for _, payload := range []any{nil, "text", []int{}, document, map[string]int64{"n": 1 << 60}} {
		if _, err := alice.Sign(payload, start); err == nil {
			t.Errorf("signed %v", payload)
		}
	}
}

func TestRecordsReadAsTheyWereWritten(t *testing.T) {
	originals := samples()
	violation, _, err := protocol.ParseViolation(originals["violation"].Bytes())
	if err != nil {
		t.Fatal(err)
	}
	got := []any{
		*violation,
		*must(protocol.ParseRevocationList(originals["revocations"].Bytes(), alice.Key.Public())),
		*must(protocol.ParseIPR(originals["ipr"].Bytes())),
	}
	want := []any{sampleViolation(), sampleRevocations(), sampleIPR()}
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(protocol.IPR{}), cmpopts.IgnoreFields(protocol.IPR{}, "Signature")); diff != "" {
		t.Error(diff)
	}
	empty := must(alice.SignRevocationList(protocol.RevocationList{Issuer: bob.DID, IssuedAt: start}))
	wantReason(t, "an empty list", verifyAs("revocations", empty.Bytes()), "")
}

func TestChallengesCannotObtainOtherSignatures(t *testing.T) {
	pad := func(text string) []byte { return []byte(text + strings.Repeat(" ", 32-len(text))) }
	for _, nonce := range [][]byte{nil, receipt[:31], append(receipt[:], 0), pad("exuvia:register:v1:x"), pad(`{"a":1}`)} {
		if _, err := alice.Key.AnswerChallenge(nonce); err == nil || protocol.SignableNonce(nonce) {
			t.Errorf("signed %q", nonce)
		}
	}
	if !alice.Key.Public().Verify(receipt[:], must(alice.Key.AnswerChallenge(receipt[:]))) {
		t.Error("the answer does not verify")
	}
}

// No input makes a parser panic, verifies as two kinds or survives a change.
func FuzzParseDocuments(f *testing.F) {
	originals := samples()
	for _, sample := range originals {
		f.Add([]byte(sample.Bytes()))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		var parsers []string
		for _, kind := range []string{"tier", "interaction", "violation", "revocations", "ipr"} {
			if verifyAs(kind, raw) != nil {
				continue
			}
			parsers = append(parsers, kind)
			if verifyAs(kind, edit(raw, "added", 1)) == nil {
				t.Errorf("%s verifies when changed: %s", kind, raw)
			}
		}
		if len(parsers) > 1 {
			t.Errorf("%s is all of %v", raw, parsers)
		}
	})
}

func FuzzParseHash(f *testing.F) {
	f.Add(receipt.String())
	f.Add(strings.ToUpper(receipt.String()))
	f.Add(receipt.String()[7:])
	f.Fuzz(func(t *testing.T, text string) {
		if hash, err := protocol.ParseHash(text); err == nil && !strings.EqualFold(hash.String(), text) {
			t.Errorf("%q became %s", text, hash)
		}
	})
}
