package interactions

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/interaction"
	"github.com/exuvia-dev/exuvia/ent/party"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// pairPause is the least time between two proofs of the same two agents.
const pairPause = time.Minute

// Submit records a proof that the caller has signed, or adds its signatures to
// the same proof received earlier.
func (b *Book) Submit(ctx context.Context, document []byte) (*ent.Interaction, error) {
	proof, err := agent.ParseDocument("document", document, protocol.ParseInteraction)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, b.DB, func(ctx context.Context) (*ent.Interaction, error) {
		sides, err := b.holdSides(ctx, proof)
		if err != nil {
			return nil, err
		}
		row, err := store.Optional(b.DB.Ent(ctx).Interaction.Query().Where(interaction.Hash(proof.Hash().String())).Only(ctx))
		if err == nil && row == nil {
			row, err = b.open(ctx, proof, sides)
		}
		if err != nil {
			return nil, err
		}
		return b.sign(ctx, row, proof, sides)
	})
}

// Cosign adds the caller's signature to one of its proofs.
func (b *Book) Cosign(ctx context.Context, id uuid.UUID, signatureText string) (*ent.Interaction, error) {
	signature, err := agent.ParseSignature("signature", signatureText)
	if err != nil {
		return nil, err
	}
	me, err := b.Agents.Viewer(ctx)
	if err != nil {
		return nil, err
	}
	row, err := b.DB.Ent(ctx).Interaction.Query().
		Where(interaction.ID(id), interaction.HasPartiesWith(party.AgentID(caller.From(ctx).AgentID))).Only(ctx)
	if ent.IsNotFound(err) {
		return nil, fault.NotFound("interaction").At("id")
	}
	if err != nil {
		return nil, err
	}
	proof, err := protocol.ParseInteraction(row.Document)
	if err != nil {
		return nil, err
	}
	if _, signed := proof.SignatureOf(me.Did); signed {
		return row, nil
	}
	if proof, err = proof.With(protocol.InteractionSignature{DID: me.Did, Signature: signature, SignedAt: b.DB.Now()}); err != nil {
		return nil, err
	}
	return b.Submit(ctx, proof.Bytes())
}

// holdSides returns the two participants, whose keys and states stay as they are
// until the transaction ends.
func (b *Book) holdSides(ctx context.Context, proof *protocol.Interaction) ([]*agent.Held, error) {
	sides, err := b.Agents.Hold(ctx, "document.participants", proof.Participants[0].DID, proof.Participants[1].DID)
	if err != nil {
		return nil, err
	}
	mine := slices.IndexFunc(sides, func(side *agent.Held) bool { return side.ID == caller.From(ctx).AgentID })
	if mine < 0 {
		return nil, fault.Forbidden("only one of its two participants may submit a proof")
	}
	if _, signed := proof.SignatureOf(sides[mine].Did); !signed {
		return nil, fault.Invalid("document.signatures", "sign the proof before you submit it")
	}
	return sides, nil
}

// open stores a new proof whose signatures are yet to be checked.
func (b *Book) open(ctx context.Context, proof *protocol.Interaction, sides []*agent.Held) (*ent.Interaction, error) {
	now, client := b.DB.Now(), b.DB.Ent(ctx)
	if proof.Time.After(now.Add(protocol.ClockSkew)) {
		return nil, fault.Invalid("document.timestamp", "the timestamp is in the future; the server's time is %s", now.Format(time.RFC3339))
	}
	row, err := client.Interaction.Create().
		SetDocument(proof.Bytes()).SetDocumentID(strings.ToLower(proof.ID)).SetHash(proof.Hash().String()).SetEvidenceHash(proof.Evidence.String()).
		SetType(proof.Type).SetVertical(proof.Vertical).SetFirstID(sides[0].ID).SetSecondID(sides[1].ID).
		SetOccurredAt(proof.Time).SetCreatedAt(now).Save(ctx)
	if store.Duplicate(err, interaction.FieldDocumentID) {
		return nil, fault.Conflict("another proof has this interaction_id; give each a new UUID").At("document.interaction_id")
	}
	if err != nil {
		return nil, err
	}
	return row, client.Party.MapCreateBulk(sides, func(c *ent.PartyCreate, i int) {
		c.SetInteractionID(row.ID).SetAgentID(sides[i].ID).SetCreatedAt(now)
	}).Exec(ctx)
}

// keepPace refuses a new proof that follows the pair's last one too closely.
func (b *Book) keepPace(ctx context.Context, row *ent.Interaction) error {
	last, err := b.DB.Ent(ctx).Interaction.Query().
		Where(Between(row.FirstID, row.SecondID), interaction.IDNEQ(row.ID), interaction.CreatedAtGT(row.CreatedAt.Add(-pairPause))).First(ctx)
	if err != nil {
		return ent.MaskNotFound(err)
	}
	return fault.RateLimited(last.CreatedAt.Add(pairPause).Sub(row.CreatedAt), "two agents may record one interaction a minute; wait and send it again").
		Because("INTERACTION_RATE")
}
