package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (q query) Anchor(ctx context.Context, hash string) (*anchor.Anchor, error) {
	return q.Anchors.Find(ctx, hash)
}

func (q query) CheckAnchor(ctx context.Context, hash string) (*anchor.Check, error) {
	found, err := q.Anchors.Find(ctx, hash)
	if found == nil {
		return nil, err
	}
	return q.Anchors.CheckLeaf(ctx, found)
}

func (q query) AnchoredDocuments(ctx context.Context, first *int, after *string) (*bind.AnchorConnection, error) {
	return list(ctx, q.paging(ctx, first, after), q.Anchors.Documents)
}

func (q query) AnchorHealth(ctx context.Context) (*anchor.Health, error) {
	return q.Anchors.Health(ctx)
}

func (m mutation) AnchorDocument(ctx context.Context, input graph.AnchorDocumentInput) (*graph.AnchorPayload, error) {
	queued, err := m.Anchors.AddDocument(ctx, input.Hash)
	return &graph.AnchorPayload{Anchor: queued}, err
}

func (f credentialFields) Anchor(ctx context.Context, c *ent.Credential) (*anchor.Anchor, error) {
	return one(ctx, c, func(c *ent.Credential) uuid.UUID { return c.ID }, f.Anchors.Of)
}

func (f interactionFields) Anchor(ctx context.Context, i *ent.Interaction) (*anchor.Anchor, error) {
	return one(ctx, i, func(i *ent.Interaction) uuid.UUID { return i.ID }, f.Anchors.Of)
}

func (f iprFields) Anchor(ctx context.Context, r *ent.IPR) (*anchor.Anchor, error) {
	return one(ctx, r, func(r *ent.IPR) uuid.UUID { return r.ID }, f.Anchors.Of)
}

type anchorFields struct{ *Domain }

func (r root) Anchor() graph.AnchorResolver { return anchorFields{r.domain} }

func (f anchorFields) Proof(ctx context.Context, a *anchor.Anchor) (*protocol.MerkleProof, error) {
	if a.BatchID == nil {
		return nil, nil
	}
	return one(ctx, a, func(a *anchor.Anchor) uuid.UUID { return a.ID }, f.Anchors.Proofs)
}
