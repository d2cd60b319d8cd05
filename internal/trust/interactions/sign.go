package interactions

import (
	"context"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/ent/party"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

// sign takes from the submitted proof each signature that the stored one still
// lacks. A signature that is already stored is never replaced.
func (b *Book) sign(ctx context.Context, row *ent.Interaction, submitted *protocol.Interaction, sides []*agent.Held) (*ent.Interaction, error) {
	unsigned, err := b.DB.Ent(ctx).Party.Query().Where(party.InteractionID(row.ID), party.SignedAtIsNil()).All(ctx)
	if err != nil {
		return nil, err
	}
	stored, err := protocol.ParseInteraction(row.Document)
	if err != nil {
		return nil, err
	}
	missing := len(unsigned)
	for _, side := range unsigned {
		signer := sides[slices.IndexFunc(sides, func(held *agent.Held) bool { return held.ID == side.AgentID })]
		signature, given := submitted.SignatureOf(signer.Did)
		if !given {
			continue
		}
		if err := b.accept(ctx, row, side, signer, submitted, signature); err != nil {
			return nil, err
		}
		if _, there := stored.SignatureOf(signer.Did); !there {
			if stored, err = stored.With(signature); err != nil {
				return nil, err
			}
		}
		missing--
	}
	if missing == len(unsigned) {
		return row, nil
	}
	if isNew := len(unsigned) == len(sides); isNew {
		if err := b.keepPace(ctx, row); err != nil {
			return nil, err
		}
	}
	update := b.DB.Ent(ctx).Interaction.UpdateOne(row).SetDocument(stored.Bytes())
	if missing == 0 {
		update.SetCompletedAt(b.DB.Now())
		if err := anchor.Add(ctx, b.DB, leaf.KindInteraction, row.ID, stored.Hash()); err != nil {
			return nil, err
		}
	}
	return update.Save(ctx)
}

func (b *Book) accept(ctx context.Context, row *ent.Interaction, side *ent.Party, signer *agent.Held,
	proof *protocol.Interaction, signature protocol.InteractionSignature,
) error {
	const field = "document.signatures"
	now := b.DB.Now()
	switch status := b.Status(row); {
	case !signer.Key.Verify(proof.Payload(), signature.Signature):
		return fault.Invalid(field, "the signature of %s is not its current key's, of the proof in JCS without its signatures", signer.Did).
			Because("WRONG_SIGNATURE")
	case status == Expired:
		return fault.Invalid("document.timestamp", "both must sign within 72 hours of the timestamp, and the server's time is %s",
			now.Format(time.RFC3339)).Because("PROOF_EXPIRED")
	case status == Void:
		return fault.Conflict("this proof was signed with a stolen key; make a new one").Because("PROOF_VOID")
	case signature.SignedAt.After(now.Add(protocol.ClockSkew)):
		return fault.Invalid(field, "signed_at is in the future; the server's time is %s", now.Format(time.RFC3339))
	case agent.IsRestricted(signer.Agent):
		return fault.Conflict("%s is %s, and can take part in no new interaction", signer.Did, signer.State).Because("AGENT_RESTRICTED")
	}
	if refusal := proof.CheckTimes(); refusal != nil {
		return fault.Invalid(field, "%s", refusal.Message).Because("PROOF_EXPIRED")
	}
	if err := b.DB.Ent(ctx).Party.UpdateOne(side).SetKeyID(signer.KeyID).SetSignedAt(now).Exec(ctx); err != nil {
		return err
	}
	return audit.Write(ctx, b.DB, audit.Record{Action: audit.InteractionSigned, Owner: signer.ID, Object: &row.ID})
}
