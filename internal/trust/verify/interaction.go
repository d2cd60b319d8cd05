package verify

import (
	"context"
	"encoding/base64"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/interaction"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/interactions"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Interaction is the flow of section 3.5. The evidence, in base64, is optional.
func (v *Verifier) Interaction(ctx context.Context, document []byte, evidence *string) (*Verdict, error) {
	var evidenceHash *protocol.Hash
	if evidence != nil {
		raw, err := base64.StdEncoding.DecodeString(*evidence)
		if err != nil {
			return nil, fault.Invalid("evidence", "evidence must be padded base64")
		}
		evidenceHash = new(protocol.HashOf(raw))
	}
	return new(Verdict).close(v.checkInteraction(ctx, document, evidenceHash))
}

func (v *Verifier) checkInteraction(ctx context.Context, document []byte, evidence *protocol.Hash) error {
	proof, err := parse(document, protocol.ParseInteraction)
	if err != nil {
		return err
	}
	namesake, err := store.Optional(v.DB.Ent(ctx).Interaction.Query().
		Where(interaction.DocumentID(strings.ToLower(proof.ID))).WithParties().Only(ctx))
	if err != nil {
		return err
	}
	row := namesake
	if row != nil && row.Hash != proof.Hash().String() {
		row = nil
	}
	if err := v.checkSignatures(ctx, proof, row); err != nil {
		return err
	}
	if err := v.checkTimeliness(proof, row); err != nil {
		return err
	}
	if evidence != nil && *evidence != proof.Evidence {
		return fail(Evidence, "evidence_mismatch", "the evidence does not have the proof's evidence_hash")
	}
	if row != namesake {
		return fail(Uniqueness, "duplicate_interaction", "another proof with this interaction_id is recorded")
	}
	return v.checkAnchor(ctx, proof, row)
}

// checkAnchor fails only where the chain contradicts the database. A proof that
// is not anchored yet, or a chain that is out of reach, takes nothing from the
// signatures.
func (v *Verifier) checkAnchor(ctx context.Context, proof *protocol.Interaction, row *ent.Interaction) error {
	if row == nil {
		return nil
	}
	anchors, err := v.Anchors.Of(ctx, []uuid.UUID{row.ID})
	if err != nil || anchors[row.ID] == nil {
		return err
	}
	check, err := v.Anchors.Check(ctx, anchors[row.ID], proof.Hash())
	if err == nil && check.Discrepancy {
		return fail(Anchor, "anchor_mismatch", "%s", *check.Details)
	}
	return err
}

func (v *Verifier) checkSignatures(ctx context.Context, proof *protocol.Interaction, row *ent.Interaction) (err error) {
	var sides [2]*ent.Agent
	for i, participant := range proof.Participants {
		if sides[i], err = v.party(ctx, participant.DID, Participants, "participant_unknown"); err != nil {
			return err
		}
	}
	for _, side := range sides {
		signature, signed := proof.SignatureOf(side.Did)
		if !signed {
			return fail(Signature, "signature_missing", "%s has not signed", side.Did)
		}
		signedBy := func(key protocol.PublicKey) bool { return key.Verify(proof.Payload(), signature.Signature) }
		if err := v.checkSigner(ctx, side, witnessedKey(row, side), signedBy); err != nil {
			return err
		}
	}
	if row != nil && row.VoidedAt != nil {
		return fail(Signature, "key_stolen", "one of the keys that signed was reported stolen")
	}
	return nil
}

func witnessedKey(row *ent.Interaction, side *ent.Agent) *uuid.UUID {
	if row != nil {
		for _, party := range row.Edges.Parties {
			if party.AgentID == side.ID {
				return party.KeyID
			}
		}
	}
	return nil
}

// checkTimeliness can't rest on signed_at alone, which no signature covers. A
// proof is timely if the registry had both signatures in time, or still could.
func (v *Verifier) checkTimeliness(proof *protocol.Interaction, row *ent.Interaction) error {
	if err := failIf(Timeliness, proof.CheckTimes()); err != nil || row != nil && row.CompletedAt != nil {
		return err
	}
	switch now := v.DB.Now(); {
	case proof.Time.After(now.Add(protocol.ClockSkew)):
		return fail(Timeliness, "not_yet_valid", "the proof's timestamp is in the future")
	case proof.Time.Before(interactions.OpenSince(now)):
		return fail(Timeliness, "expired", "the registry did not receive both signatures within 72 hours")
	}
	return nil
}
