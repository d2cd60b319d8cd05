package anchor

import (
	"context"
	"errors"

	"github.com/ethereum/go-ethereum/core/types"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/batch"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

const reorganised = "a reorganisation of the chain undid its block, so its transaction will be sent again"

// Watch asks the chain about each anchor that is not final yet, and makes it
// pending again if its block is gone.
func (l *Ledger) Watch(ctx context.Context) error {
	err := l.DB.Exclusively(ctx, sendingLock, func() error {
		batches, err := l.DB.Ent(ctx).Batch.Query().Where(notFinal).Order(batch.ByCreatedAt()).All(ctx)
		if err != nil || len(batches) == 0 || l.Public == nil {
			return err
		}
		r, err := l.route(ctx)
		if err != nil {
			return err
		}
		// Asked after the receipts, this could cover a block that had been replaced meanwhile.
		final, err := r.Final(ctx)
		for i := 0; i < len(batches) && err == nil; i++ {
			err = l.review(ctx, r, batches[i], final)
		}
		return err
	})
	// A node that can't be asked undoes nothing, and the next sweep asks again.
	if trouble, ok := errors.AsType[*chain.Trouble](err); ok {
		l.Logger.WarnContext(ctx, "recent anchors could not be confirmed", "error", trouble)
		return nil
	}
	return err
}

func (l *Ledger) review(ctx context.Context, r route, b *ent.Batch, final uint64) error {
	signed, err := r.signedFor(b)
	if err != nil || len(signed) == 0 {
		return err
	}
	tx, at, err := r.find(ctx, signed)
	if err != nil {
		return err
	}
	if tx != nil {
		return l.settle(ctx, b, tx, at, at.Block <= final)
	}
	return l.DB.Tx(ctx, func(ctx context.Context) error {
		err := l.DB.Ent(ctx).Batch.UpdateOne(b).ClearTxHash().ClearBlockNumber().ClearBlockTime().SetReason(reorganised).Exec(ctx)
		if err != nil {
			return err
		}
		if err := l.recountIPRs(ctx, b); err != nil {
			return err
		}
		return l.DB.Enqueue(ctx, SendJob, uuid.Nil)
	})
}

// settle records where a batch's transaction is.
func (l *Ledger) settle(ctx context.Context, b *ent.Batch, tx *types.Transaction, at *chain.Inclusion, final bool) error {
	return l.DB.Tx(ctx, func(ctx context.Context) error {
		update := l.DB.Ent(ctx).Batch.UpdateOne(b).SetTxHash(tx.Hash().Hex()).SetBlockNumber(at.Block).SetBlockTime(at.Time).ClearReason()
		if final {
			update.ClearSigned()
		}
		if err := update.Exec(ctx); err != nil || b.BlockTime != nil {
			return err
		}
		return l.recountIPRs(ctx, b)
	})
}

// recountIPRs is needed because a score's bonus counts the IPRs that are anchored.
func (l *Ledger) recountIPRs(ctx context.Context, b *ent.Batch) error {
	found, err := l.DB.Ent(ctx).Leaf.Query().Where(leaf.BatchID(b.ID), leaf.KindEQ(leaf.KindIPR)).Exist(ctx)
	if err != nil || !found {
		return err
	}
	return recount.Request(ctx, l.DB)
}
