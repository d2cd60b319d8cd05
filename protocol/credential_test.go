package protocol_test

import (
	"bytes"
	"encoding/json"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestCredentialsReadAsTheyWereWritten(t *testing.T) {
	draft := sampleEnvelope()
	envelope := must(alice.Authorize(draft))
	got := []any{
		*issue(protocol.TypeEndorsement, sampleEndorsement().Claims()).Endorsement,
		*issue(protocol.TypeAuthorization, sampleGrant().Claims()).Grant,
		*envelope.Grant, *envelope.Constraints, envelope.Policy, envelope.Issuer, envelope.Subject, envelope.ExpiresAt,
	}
	want := []any{sampleEndorsement(), sampleGrant(), draft.Grant, draft.Constraints, draft.Policy, alice.DID, bob.DID, start.Add(90 * day)}
	sameZone := cmp.Comparer(func(a, b *time.Location) bool { return a.String() == b.String() })
	if diff := cmp.Diff(want, got, sameZone, cmpopts.EquateComparable(netip.Prefix{})); diff != "" {
		t.Error(diff)
	}
}

func TestWhatACredentialMayLeaveOut(t *testing.T) {
	raw := issue(protocol.TypeVerifiedSkill, map[string]any{"permissions": []string{"skill:audit"}}).Bytes()
	for _, name := range []string{"id", "expirationDate", "schema_version"} {
		raw = edit(raw, name, nil)
	}
	c := reissue(edit(raw, "issuer", map[string]string{"id": alice.DID}))
	if c.ID != c.Hash().String() || c.Issuer != alice.DID || !c.ExpiresAt.Equal(start.Add(180*day)) || c.Grant.Verticals[0] != "skill" {
		t.Errorf("got %+v", c)
	}
	raw = edit(samples()["envelope"].Bytes(), "caep_policy.reevaluate_on", nil)
	c = reissue(edit(raw, "constraints", nil))
	if c.Constraints.Window != nil || !c.Policy.OnScoreChange || !c.Policy.OnViolation {
		t.Errorf("got %+v and %+v", c.Constraints, c.Policy)
	}
}

func TestFieldsMeanWhatWasSigned(t *testing.T) {
	raw := samples()["endorsement"].Bytes()
	for written, want := range map[string]string{"0.85000000000000000001": "0.85", "1e-999999999": "0"} {
		c := must(protocol.ParseCredential(edit(raw, "credentialSubject.confidence", json.RawMessage(written))))
		if got := c.Endorsement.Confidence.String(); got != want {
			t.Errorf("%s reads as %s", written, got)
		}
	}
	raw = edit(raw, "Issuer", carol.DID)
	if reissue(raw).Issuer != alice.DID {
		t.Error("Issuer replaced issuer")
	}
	wantField(t, verifyAs("endorsement", edit(raw, "issuer", nil)), "issuer")

	huge := sampleViolation()
	huge.Penalty = decimal.New(1, 2_000_000_000)
	if _, err := alice.SignViolation(huge); err == nil {
		t.Error("signed an infinite penalty")
	}
}

func TestFoldedSkill(t *testing.T) {
	a, b := protocol.Endorsement{Skill: " STRASSE Café"}, protocol.Endorsement{Skill: "Straße cafe\u0301"}
	if a.FoldedSkill() != "strasse café" || b.FoldedSkill() != "strasse café" {
		t.Errorf("got %q and %q", a.FoldedSkill(), b.FoldedSkill())
	}
}

func TestVerifyCredential(t *testing.T) {
	c := issue(protocol.TypeTier1, protocol.TierClaims(1, 62.47))
	for offset, want := range map[time.Duration]string{
		-protocol.ClockSkew - 1: protocol.ReasonNotYetValid, -protocol.ClockSkew: "", 90*day - 1: "", 90 * day: protocol.ReasonExpired,
	} {
		wantReason(t, offset.String(), c.Verify(didOf(alice), nil, start.Add(offset)), want)
	}

	rotated, deactivated, stolen := didOf(alice), didOf(alice), didOf(alice)
	rotated.Rotate(carol.Key.Public(), start.Add(day))
	deactivated.Deactivated = true
	stolen.VerificationMethod[0].PublicKeyHex = didOf(bob).VerificationMethod[0].PublicKeyHex
	list := func(issuer string, r protocol.Revocation) *protocol.RevocationList {
		return &protocol.RevocationList{Issuer: issuer, Revoked: []protocol.Revocation{r}}
	}
	for name, test := range map[string]struct {
		issuer  *protocol.DIDDocument
		revoked *protocol.RevocationList
		want    string
	}{
		"another revoked": {didOf(alice), list(alice.DID, protocol.Revocation{ID: "other"}), ""},
		"revoked by id":   {didOf(alice), list(alice.DID, protocol.Revocation{ID: c.ID}), protocol.ReasonRevoked},
		"revoked by hash": {didOf(alice), list(alice.DID, protocol.Revocation{Hash: c.Hash()}), protocol.ReasonRevoked},
		"another's list":  {didOf(alice), list(bob.DID, protocol.Revocation{}), protocol.ReasonWrongRevocationList},
		"no document":     {nil, nil, protocol.ReasonDIDDocumentInvalid},
		"another agent":   {didOf(bob), nil, protocol.ReasonDIDDocumentInvalid},
		"a swapped key":   {stolen, nil, protocol.ReasonDIDDocumentInvalid},
		"rotated":         {rotated, nil, protocol.ReasonKeyRetired},
		"deactivated":     {deactivated, nil, protocol.ReasonIssuerDeactivated},
	} {
		wantReason(t, name, c.Verify(test.issuer, test.revoked, start), test.want)
	}

	renewed := must(must(rotated.Signer(carol.Key)).Renew(c, start))
	wantReason(t, "the new key", renewed.Verify(rotated, nil, start), "")
	if got := renewed.Proof().VerificationMethod; got != alice.DID+"#key-2" || must(rotated.Key()) != carol.Key.Public() {
		t.Errorf("signed as %s", got)
	}
	if _, err := rotated.Signer(alice.Key); err == nil {
		t.Error("a retired key has a signer")
	}
}

func TestInvalidDIDDocuments(t *testing.T) {
	raw := must(json.Marshal(didOf(alice)))
	for _, test := range []struct {
		path  string
		value any
		want  string
	}{
		{"@context", nil, "@context"},
		{"id", "did:web:example.com", "id"},
		{"controller", nil, "controller"},
		{"verificationMethod", nil, "verificationMethod"},
		{"verificationMethod.0.id", alice.DID + "#key-01", "verificationMethod[0].id"},
		{"verificationMethod.0.id", alice.DID + "#key-2", "id"},
		{"verificationMethod.0.publicKeyHex", strings.Repeat("0", 64), "verificationMethod[0].publicKeyHex"},
		{"deactivatedKey", didOf(alice).VerificationMethod, "deactivatedKey[0].id"},
		{"authentication", nil, "authentication"},
		{"assertionMethod.0", bob.DID + "#key-1", "assertionMethod"},
	} {
		var document protocol.DIDDocument
		if err := json.Unmarshal(edit(raw, test.path, test.value), &document); err != nil {
			t.Fatal(err)
		}
		wantField(t, document.Validate(), test.want)
	}
}

func TestRenewChangesOnlyTheIDAndDates(t *testing.T) {
	for kind, changed := range map[string][]string{
		"endorsement": {"proof", "id", "issuanceDate", "expirationDate"},
		"envelope":    {"proof", "envelope_id", "issued_at", "expires_at"},
	} {
		old := reissue(edit(samples()[kind].Bytes(), "unknown", json.RawMessage(`[1e20]`)))
		renewed := must(alice.Renew(old, start.Add(80*day)))
		wantReason(t, kind, renewed.Verify(didOf(alice), nil, start.Add(169*day)), "")
		before, after := old.Bytes(), renewed.Bytes()
		for _, name := range changed {
			before, after = edit(before, name, nil), edit(after, name, nil)
		}
		if renewed.ID == old.ID || !bytes.Equal(before, after) {
			t.Errorf("%s became %s", old.Bytes(), renewed.Bytes())
		}
		if _, err := bob.Renew(old, start); err == nil {
			t.Error("the subject renewed its own credential")
		}
	}
}
