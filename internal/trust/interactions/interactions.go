// Package interactions keeps the proofs that two agents dealt with each other.
// A proof may arrive with one signature and wait for the other. Only one that
// has both is evidence.
package interactions

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/interaction"
	"github.com/exuvia-dev/exuvia/ent/party"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/disclosure"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Status is how far a proof has come.
type Status string

// The states of a proof.
const (
	Pending  Status = "PENDING"
	Complete Status = "COMPLETE"
	Expired  Status = "EXPIRED"
	Void     Status = "VOID"
)

// Page is a page of interactions.
type Page = page.Page[*ent.Interaction]

// Book holds the proofs.
type Book struct {
	DB     *store.DB
	Agents *agent.Registry
}

// Evidence selects the proofs that an endorsement may rest on.
var Evidence = interaction.And(interaction.CompletedAtNotNil(), interaction.VoidedAtIsNil())

// Between selects the proofs of two agents, in either order.
func Between(a, b uuid.UUID) predicate.Interaction {
	return interaction.Or(
		interaction.And(interaction.FirstID(a), interaction.SecondID(b)),
		interaction.And(interaction.FirstID(b), interaction.SecondID(a)))
}

// OpenSince is the earliest timestamp of a proof that can still be signed.
func OpenSince(now time.Time) time.Time {
	return now.Add(-protocol.SigningWindow - protocol.ClockSkew)
}

// Status reads a proof's state off the clock.
func (b *Book) Status(row *ent.Interaction) Status {
	switch {
	case row.VoidedAt != nil:
		return Void
	case row.CompletedAt != nil:
		return Complete
	case row.OccurredAt.Before(OpenSince(b.DB.Now())):
		return Expired
	}
	return Pending
}

func (b *Book) in(status Status) predicate.Interaction {
	unsigned := interaction.And(interaction.CompletedAtIsNil(), interaction.VoidedAtIsNil())
	switch status {
	case Void:
		return interaction.VoidedAtNotNil()
	case Complete:
		return Evidence
	case Expired:
		return interaction.And(unsigned, interaction.OccurredAtLT(OpenSince(b.DB.Now())))
	default:
		return interaction.And(unsigned, interaction.OccurredAtGTE(OpenSince(b.DB.Now())))
	}
}

// ByID returns those of the interactions that the caller may see.
func (b *Book) ByID(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Interaction, error) {
	rows, err := b.DB.Ent(ctx).Interaction.Query().
		Where(store.AnyOf(interaction.FieldID, ids), disclosure.Interactions(ctx, b.DB.Now())).All(ctx)
	return store.Keyed(rows, func(i *ent.Interaction) uuid.UUID { return i.ID }), err
}

// Of returns, for each agent, a page of its interactions that the caller may see.
func (b *Book) Of(ctx context.Context, agents []uuid.UUID, status *Status, request page.Request) (map[uuid.UUID]*Page, error) {
	visible := disclosure.Interactions(ctx, b.DB.Now())
	if status != nil {
		visible = interaction.And(visible, b.in(*status))
	}
	sides, err := page.List[*ent.Party]{
		DB: b.DB, Table: party.Table, Where: party.HasInteractionWith(visible),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Party, error) {
			return b.DB.Ent(ctx).Party.Query().Where(p).WithInteraction().All(ctx)
		},
		Key: func(p *ent.Party) page.Key { return page.Key{CreatedAt: p.CreatedAt, ID: p.ID, Parent: p.AgentID} },
	}.Pages(ctx, party.FieldAgentID, agents, request)
	pages := make(map[uuid.UUID]*Page, len(sides))
	for id, side := range sides {
		pages[id] = page.Convert(side, func(p *ent.Party) *ent.Interaction { return p.Edges.Interaction })
	}
	return pages, err
}

// VoidSignedBy voids the proofs whose signatures by a key were received since a
// moment, and counts them.
func (b *Book) VoidSignedBy(ctx context.Context, key *ent.AgentKey, since time.Time) (int, error) {
	signed := interaction.HasPartiesWith(party.AgentID(key.AgentID), party.KeyID(key.ID), party.SignedAtGTE(since))
	return b.DB.Ent(ctx).Interaction.Update().Where(interaction.VoidedAtIsNil(), signed).SetVoidedAt(b.DB.Now()).Save(ctx)
}
