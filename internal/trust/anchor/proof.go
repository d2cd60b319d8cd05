package anchor

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/batch"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Proof returns an anchor's Merkle proof, or nil while it has no batch.
func (l *Ledger) Proof(ctx context.Context, a *Anchor) (*protocol.MerkleProof, error) {
	proofs, err := l.Proofs(ctx, []uuid.UUID{a.ID})
	return proofs[a.ID], err
}

// Proofs returns the Merkle proofs of those of the leaves that have a batch. Each
// names the root that its batch recorded, so one whose leaves were changed since
// proves nothing. A batch that makes no tree at all gives none, which leaves it
// to [Ledger.Check] to say why.
func (l *Ledger) Proofs(ctx context.Context, leaves []uuid.UUID) (map[uuid.UUID]*protocol.MerkleProof, error) {
	batches, err := l.DB.Ent(ctx).Batch.Query().Where(batch.HasLeavesWith(store.AnyOf(leaf.FieldID, leaves))).
		WithLeaves(func(q *ent.LeafQuery) { q.Order(leaf.ByPosition()) }).All(ctx)
	if err != nil {
		return nil, err
	}
	wanted := store.Keyed(leaves, func(id uuid.UUID) uuid.UUID { return id })
	proofs := make(map[uuid.UUID]*protocol.MerkleProof, len(leaves))
	for _, b := range batches {
		tree, badLeaf := treeOf(b.Edges.Leaves)
		root, badRoot := protocol.ParseHash(b.Root)
		if err := errors.Join(badLeaf, badRoot); err != nil {
			l.Logger.ErrorContext(ctx, "a batch is damaged", "batch", b.ID, "error", err)
			continue
		}
		for i, row := range b.Edges.Leaves {
			if _, ok := wanted[row.ID]; ok {
				proofs[row.ID] = new(tree.Proof(i))
				proofs[row.ID].Root = root
			}
		}
	}
	return proofs, nil
}

func treeOf(leaves []*ent.Leaf) (_ *protocol.MerkleTree, err error) {
	hashes := make([]protocol.Hash, len(leaves))
	for i, row := range leaves {
		if hashes[i], err = protocol.ParseHash(row.Hash); err != nil {
			return nil, err
		}
	}
	return protocol.NewMerkleTree(hashes)
}
