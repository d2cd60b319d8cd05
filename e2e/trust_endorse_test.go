package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func refusedFor(t *testing.T, code client.Code, reason string, err error) {
	t.Helper()
	equal(t, "the reason", refused(t, code, err).Reason, reason)
}

func (s suite) AProofIsEvidenceOnlyOnceBothHaveSigned(t *testing.T) {
	seller, buyer, stranger := s.seed(t, 50), s.trader(t), s.trader(t)
	proof := seller.propose(t, buyer, s.clock.now())
	refused(t, client.CodeForbidden, errorOf(stranger.SubmitInteraction(t.Context(), proof.Bytes())))
	refused(t, client.CodeBadUserInput, errorOf(buyer.SubmitInteraction(t.Context(), proof.Bytes())))

	pending := must(seller.SubmitInteraction(t.Context(), proof.Bytes()))(t)
	equal(t, "the status", pending.Status, client.InteractionPending)
	equal(t, "a repeat", must(seller.SubmitInteraction(t.Context(), proof.Bytes()))(t).ID, pending.ID)
	equal(t, "its verification", outcome(stranger.VerifyInteraction(t.Context(), proof.Bytes(), nil)), "SIGNATURE signature_missing")
	refusedFor(t, client.CodeBadUserInput, "EVIDENCE_MISSING", errorOf(seller.endorseOn(t, pending.Hash, buyer, "buying", "shopping", 1)))

	refused(t, client.CodeNotFound, errorOf(stranger.SubmitCosignature(t.Context(), pending.ID, stranger.key.Sign(proof.Payload()))))
	refusedFor(t, client.CodeBadUserInput, "WRONG_SIGNATURE", errorOf(buyer.SubmitCosignature(t.Context(), pending.ID, stranger.key.Sign(proof.Payload()))))
	complete := must(buyer.CosignInteraction(t.Context(), buyer.key, pending.ID))(t)
	equal(t, "the status", complete.Status, client.InteractionComplete)
	equal(t, "its verification", outcome(stranger.VerifyInteraction(t.Context(), complete.Document, nil)), "ok")
	equal(t, "with other evidence", outcome(stranger.VerifyInteraction(t.Context(), complete.Document, []byte("no"))), "EVIDENCE evidence_mismatch")

	must(seller.endorseOn(t, complete.Hash, buyer, "by its hash", "shopping", 1))(t)
	must(seller.endorseOn(t, complete.EvidenceHash, buyer, "by its evidence", "shopping", 1))(t)
	refusedFor(t, client.CodeBadUserInput, "EVIDENCE_MISSING", errorOf(seller.endorseOn(t, complete.Hash, stranger, "buying", "shopping", 1)))
	refusedFor(t, client.CodeForbidden, "NOT_ACTIVE", errorOf(buyer.endorseOn(t, complete.Hash, seller, "selling", "shopping", 1)))
}

func (s suite) TwoProofsCannotShareAnID(t *testing.T) {
	a, b, c := s.trader(t), s.trader(t), s.trader(t)
	taken := must(protocol.ParseInteraction(a.deal(t, b).Document))(t)
	draft := protocol.InteractionDraft{
		ID: taken.ID, Participants: [2]protocol.Participant{{DID: a.did, Role: "seller"}, {DID: c.did, Role: "buyer"}},
		Type: taken.Type, Vertical: taken.Vertical, Evidence: taken.Evidence,
	}
	replay := must(c.signer.Cosign(must(a.signer.Propose(draft, time.Now()))(t), time.Now()))(t)
	refused(t, client.CodeConflict, errorOf(a.SubmitInteraction(t.Context(), replay.Bytes())))
	equal(t, "its verification", outcome(c.VerifyInteraction(t.Context(), replay.Bytes(), nil)), "UNIQUENESS duplicate_interaction")
}

func TestProofsKeepToTheServersClock(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	seller, buyer, other := w.trader(t), w.trader(t), w.trader(t)
	submit := func(from, to *trader, at time.Time) (*client.Interaction, error) {
		return from.SubmitInteraction(t.Context(), from.propose(t, to, at).Bytes())
	}
	refusedFor(t, client.CodeBadUserInput, "PROOF_EXPIRED", errorOf(submit(seller, buyer, w.clock.now().Add(-73*time.Hour))))
	refused(t, client.CodeBadUserInput, errorOf(submit(seller, buyer, w.clock.now().Add(10*time.Minute))))

	pending := must(submit(seller, buyer, w.clock.now().Add(4*time.Minute)))(t)
	refusedFor(t, client.CodeRateLimited, "INTERACTION_RATE", errorOf(submit(buyer, seller, w.clock.now())))
	must(submit(seller, other, w.clock.now()))(t)
	w.clock.skip(time.Minute)
	done := buyer.deal(t, seller)

	// The late signature claims to have been made in time.
	w.clock.skip(73 * time.Hour)
	proof := must(protocol.ParseInteraction(pending.Document))(t)
	late := must(buyer.signer.Cosign(proof, proof.Time))(t)
	refusedFor(t, client.CodeBadUserInput, "PROOF_EXPIRED", errorOf(buyer.SubmitInteraction(t.Context(), late.Bytes())))
	equal(t, "its status", must(buyer.Interaction(t.Context(), pending.ID))(t).Status, client.InteractionExpired)
	equal(t, "its verification", outcome(other.VerifyInteraction(t.Context(), late.Bytes(), nil)), "TIMELINESS expired")
	equal(t, "one completed in time", outcome(other.VerifyInteraction(t.Context(), done.Document, nil)), "ok")
}

func TestEndorsementsAreRationed(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	seed, alice := w.seed(t, 50), w.trader(t)
	evidence := seed.deal(t, alice).Hash
	endorse := func(skill string) error { return errorOf(seed.endorseOn(t, evidence, alice, skill, "skill", 0.5)) }

	given := must(seed.endorseOn(t, evidence, alice, "Straße", "skill", 0.5))(t)
	must(seed.RevokeCredential(t.Context(), given.ID))(t)
	refusedFor(t, client.CodeRateLimited, "SKILL_REPEATED", endorse("STRASSE"))
	equal(t, "the revoked one sent again", must(seed.SubmitEndorsement(t.Context(), given.Document))(t).Status, client.CredentialRevoked)

	var n atomic.Int32
	equal(t, "eight at once for the day's last four places", contest(8, func() error { return endorse(fmt.Sprint("skill ", n.Add(1))) }),
		map[client.Code]int{"": 4, client.CodeRateLimited: 4})
	w.clock.skip(oneDay)
	check(t, endorse("the next day"))
	refusedFor(t, client.CodeRateLimited, "SKILL_REPEATED", endorse("straße"))
	w.clock.skip(29 * oneDay)
	check(t, endorse("straße"))
}

func (s suite) ADocumentIsKeptAsReceivedAndVerifiedFromItsBytes(t *testing.T) {
	issuer, holder := s.trader(t), s.trader(t)
	signed := issuer.sign(t, protocol.TypeVerifiedSkill, holder, map[string]any{"skill": "audit <&>", "level": 0.1, "x-unknown": []any{"é", nil}})
	var spaced bytes.Buffer
	check(t, json.Indent(&spaced, signed.Bytes(), "", "  "))

	edited := bytes.Replace(spaced.Bytes(), []byte("0.1"), []byte("0.9"), 1)
	refusedFor(t, client.CodeBadUserInput, "WRONG_SIGNATURE", errorOf(issuer.SubmitCredential(t.Context(), edited, client.SubmitOptions{})))
	equal(t, "an edited one", outcome(holder.VerifyCredential(t.Context(), edited)), "SIGNATURE signature_invalid")
	refused(t, client.CodeForbidden, errorOf(holder.SubmitCredential(t.Context(), signed.Bytes(), client.SubmitOptions{})))

	row := must(issuer.SubmitCredential(t.Context(), spaced.Bytes(), client.SubmitOptions{}))(t)
	var stored []byte
	check(t, s.sql(t).QueryRow(t.Context(), `SELECT document FROM credentials WHERE id = $1`, row.ID).Scan(&stored))
	equal(t, "the stored bytes", string(stored), spaced.String())
	equal(t, "what comes back", outcome(holder.VerifyCredential(t.Context(), row.Document)), "ok")

	const query = `{"query": "query($d: JSON!) { verifyCredential(document: $d) { verified } }", "variables": {"d": %s}}`
	asObject := send(t, http.MethodPost, s.server.URL+"/graphql", nil, fmt.Sprintf(query, signed.Bytes()))
	equal(t, "sent as an object", string(asObject.Data), `{"verifyCredential":{"verified":true}}`)
	twice := send(t, http.MethodPost, s.server.URL+"/graphql", nil, fmt.Sprintf(query, `{"issuer": "x", `+string(signed.Bytes()[1:])))
	equal(t, "with a key given twice", twice.code(), "BAD_USER_INPUT")
}

func (s suite) OnlyTheRegistryIssuesTierCredentials(t *testing.T) {
	forger, friend := s.trader(t), s.trader(t)
	forged := forger.sign(t, protocol.TypeTier1, friend, protocol.TierClaims(1, 99))
	refused(t, client.CodeForbidden, errorOf(forger.SubmitCredential(t.Context(), forged.Bytes(), client.SubmitOptions{})))
	equal(t, "its verification", outcome(friend.VerifyCredential(t.Context(), forged.Bytes())), "AUTHORITY issuer_unauthorized")
}
