package spaces

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/ent/spacekey"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Rekey records a space's next key. None need be due: a member may replace a
// key that it can't open or does not trust. A repeat returns the first result.
func (h *Host) Rekey(ctx context.Context, document []byte) (*ent.SpaceKey, error) {
	key, err := agent.ParseDocument("document", document, protocol.ParseSpaceKey)
	if err != nil {
		return nil, err
	}
	// The secret is bound to the ID as it is spelled, so no other spelling names the space.
	id, _ := uuid.Parse(key.Space)
	if id.String() != key.Space {
		return nil, fault.NotFound("space")
	}
	return store.InTx(ctx, h.DB, func(ctx context.Context) (*ent.SpaceKey, error) {
		s, err := h.lockFor(ctx, access.Write, id)
		if err != nil {
			return nil, err
		}
		if !s.Encrypted {
			return nil, fault.Invalid("document.space", "this space is not encrypted, so it has no keys").Because("NOT_ENCRYPTED")
		}
		if key.Epoch != s.Epoch+1 {
			return h.repeatedKey(ctx, s, key)
		}
		return h.addKey(ctx, s, key)
	})
}

func (h *Host) repeatedKey(ctx context.Context, s *ent.Space, key *protocol.SpaceKey) (*ent.SpaceKey, error) {
	earlier, err := store.Optional(h.DB.Ent(ctx).SpaceKey.Query().
		Where(spacekey.SpaceID(s.ID), spacekey.Epoch(key.Epoch), spacekey.SealerID(caller.From(ctx).AgentID)).Only(ctx))
	if err != nil || earlier != nil && bytes.Equal(earlier.Document, key.Bytes()) {
		return earlier, err
	}
	return nil, fault.Conflict("the space's next key is number %d, not %d; read the space again, as another member may have made a key", s.Epoch+1, key.Epoch).
		At("document.epoch").Because("STALE_EPOCH")
}

func (h *Host) addKey(ctx context.Context, s *ent.Space, key *protocol.SpaceKey) (*ent.SpaceKey, error) {
	found, err := h.recipients(ctx, membership.SpaceID(s.ID))
	if err != nil {
		return nil, err
	}
	recipients, me := found[s.ID], caller.From(ctx).AgentID
	at := slices.IndexFunc(recipients, func(m *ent.Membership) bool { return m.AgentID == me })
	if at < 0 { // It was excluded a moment ago.
		return nil, fault.NotFound("space")
	}
	if err := cmp.Or(checkSealer(key, recipients[at].Edges.Agent), checkRecipients(key, recipients)); err != nil {
		return nil, err
	}
	if err := h.DB.Ent(ctx).Space.UpdateOne(s).SetEpoch(key.Epoch).Exec(ctx); err != nil {
		return nil, err
	}
	if err := h.dropSpentKeys(ctx, s.ID); err != nil {
		return nil, err
	}
	return h.DB.Ent(ctx).SpaceKey.Create().
		SetSpaceID(s.ID).SetEpoch(key.Epoch).SetSealerID(me).SetNillableAdmission(recipients[at].Admission).
		SetRecipients(presentKeys(recipients)).SetDocument(key.Bytes()).SetCreatedAt(h.DB.Now()).Save(ctx)
}

func checkSealer(key *protocol.SpaceKey, me *ent.Agent) error {
	if key.Sealer != me.Did {
		return fault.Forbidden("the document's sealer is another agent; send only keys that you have made").At("document.sealer")
	}
	mine, err := protocol.ParsePublicKey(me.PublicKey)
	if err == nil && !key.SignedBy(mine) {
		return fault.Invalid("document.signature", "the document is not signed by your present key, %s", mine).Because("WRONG_SIGNATURE")
	}
	return err
}

func checkRecipients(key *protocol.SpaceKey, recipients []*ent.Membership) error {
	missed := func(m *ent.Membership) bool {
		sealed := key.Recipient(m.Edges.Agent.Did)
		return sealed == nil || sealed.PublicKey.String() != m.Edges.Agent.PublicKey
	}
	if len(key.Recipients) != len(recipients) || slices.ContainsFunc(recipients, missed) {
		return fault.Conflict("the key must be sealed to the present keys of the space's recipients, and to no other; read them again").
			At("document.recipients").Because("STALE_RECIPIENTS")
	}
	return nil
}
