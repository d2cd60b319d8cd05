package anchor

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// batchSize is the most leaves under one root.
const batchSize = 256

// Gather makes the batches that are due. It returns when the next will be, or
// the zero time if no leaf waits.
func (l *Ledger) Gather(ctx context.Context) (next time.Time, err error) {
	for made := true; made && err == nil; {
		made, err = store.InTx(ctx, l.DB, func(ctx context.Context) (bool, error) {
			if err := l.DB.Lock(ctx, GatherJob); err != nil {
				return false, err
			}
			var due []*ent.Leaf
			if due, next, err = l.due(ctx); err != nil || len(due) == 0 {
				return false, err
			}
			return true, l.bundle(ctx, due)
		})
	}
	return next, err
}

func (l *Ledger) waiting(ctx context.Context) *ent.LeafQuery {
	return l.DB.Ent(ctx).Leaf.Query().Where(leaf.BatchIDIsNil()).Order(leaf.ByCreatedAt(), leaf.ByID())
}

// due returns the leaves of the next batch, or else the time to ask again.
func (l *Ledger) due(ctx context.Context) (leaves []*ent.Leaf, next time.Time, err error) {
	// A document is alone in its tree, so the root on the chain is its own hash.
	if leaves, err = l.waiting(ctx).Where(leaf.KindEQ(leaf.KindDocument)).Limit(1).All(ctx); err != nil || len(leaves) > 0 {
		return leaves, next, err
	}
	oldest := l.waiting(ctx).Where(leaf.KindNEQ(leaf.KindDocument)).Limit(batchSize)
	if leaves, err = oldest.Clone().Select(leaf.FieldCreatedAt).All(ctx); err != nil || len(leaves) == 0 {
		return nil, next, err
	}
	if next = leaves[0].CreatedAt.Add(l.Interval); len(leaves) < batchSize && next.After(l.DB.Now()) {
		return nil, next, nil
	}
	// The lock keeps a diary from replacing its head between the hashing and the commit.
	leaves, err = oldest.ForUpdate().All(ctx)
	seen := map[string]bool{}
	// Records of two kinds can share a hash. The second waits for another tree.
	return slices.DeleteFunc(leaves, func(row *ent.Leaf) (repeated bool) {
		repeated, seen[row.Hash] = seen[row.Hash], true
		return repeated
	}), next, err
}

func (l *Ledger) bundle(ctx context.Context, leaves []*ent.Leaf) error {
	tree, err := treeOf(leaves)
	if err != nil {
		return err
	}
	made, err := l.DB.Ent(ctx).Batch.Create().SetRoot(tree.Root().String()).SetLeafCount(len(leaves)).SetCreatedAt(l.DB.Now()).Save(ctx)
	if err != nil {
		return err
	}
	err = l.DB.Exec(ctx, `UPDATE leaves SET batch_id = $1, position = array_position($2::uuid[], id) - 1 WHERE id = ANY($2)`,
		made.ID, store.Pluck(leaves, func(row *ent.Leaf) uuid.UUID { return row.ID }))
	if err != nil {
		return err
	}
	return l.DB.Enqueue(ctx, SendJob, uuid.Nil)
}
