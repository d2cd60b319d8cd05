package anchor

import (
	"context"
	"errors"
	"time"

	"github.com/ethereum/go-ethereum/core/types"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/batch"
	"github.com/exuvia-dev/exuvia/internal/platform/chain"
)

const (
	// inFlight is how many transactions a node is sure to hold for one account.
	inFlight = 16
	// Base makes a block every two seconds.
	blockPause   = 2 * time.Second
	troublePause = 5 * time.Second
)

const (
	awaitsBlock = "its transaction was sent, and waits for a block"
	nonceTaken  = "its transaction failed, or another from the same account took its place; it will be signed again"
)

// Send takes the oldest pending batches as far as they can go now. It returns
// how long to wait before the next call, or zero if none is left.
//
// A transaction is stored before it is sent, and a batch is signed under a second
// nonce only once the first is spent. So wherever a crash comes, no root is
// anchored twice.
func (l *Ledger) Send(ctx context.Context) (pause time.Duration, err error) {
	err = l.DB.Exclusively(ctx, sendingLock, func() error {
		if found, err := l.DB.Ent(ctx).Batch.Query().Where(pending).Exist(ctx); err != nil || !found {
			return err
		}
		err := l.deliver(ctx)
		if trouble, ok := errors.AsType[*chain.Trouble](err); ok && ctx.Err() == nil {
			pause = troublePause
			return l.explain(ctx, trouble)
		}
		if err != nil {
			return err
		}
		left, err := l.DB.Ent(ctx).Batch.Query().Where(pending).Exist(ctx)
		if left {
			pause = blockPause
		}
		return err
	})
	return pause, err
}

// explain gives every pending batch the reason, since they wait in one line.
func (l *Ledger) explain(ctx context.Context, trouble *chain.Trouble) error {
	changed, err := l.DB.Ent(ctx).Batch.Update().Where(pending, batch.Or(batch.ReasonIsNil(), batch.ReasonNEQ(trouble.Message))).
		SetReason(trouble.Message).Save(ctx)
	if changed > 0 {
		l.Logger.WarnContext(ctx, "anchors are pending", "error", trouble)
	}
	return err
}

func (l *Ledger) deliver(ctx context.Context) error {
	r, err := l.route(ctx)
	if err != nil {
		return err
	}
	if err := l.round(ctx, r); err != nil || r.node == nil {
		return err
	}
	if err := r.node.Seal(ctx); err != nil {
		return err
	}
	return l.round(ctx, r)
}

func (l *Ledger) round(ctx context.Context, r route) error {
	batches, err := l.DB.Ent(ctx).Batch.Query().Where(pending).Order(batch.ByCreatedAt(), batch.ByID()).Limit(inFlight).All(ctx)
	if err != nil {
		return err
	}
	unused, err := r.Nonce(ctx)
	if err != nil {
		return err
	}
	for _, b := range batches {
		if err := l.advance(ctx, r, b, unused); err != nil {
			return err
		}
	}
	return nil
}

// advance takes one step for a batch, given the first nonce that is in no block.
func (l *Ledger) advance(ctx context.Context, r route, b *ent.Batch, unused uint64) error {
	signed, err := r.signedFor(b)
	if err != nil {
		return err
	}
	if len(signed) == 0 {
		return l.begin(ctx, r, b, unused)
	}
	last, sameKey := signed[len(signed)-1], b.Sender == r.Address.Hex()
	if sameKey && last.Nonce() >= unused {
		return l.repeat(ctx, r, b, last)
	}
	tx, at, err := r.find(ctx, signed)
	if err != nil {
		return err
	}
	if tx != nil {
		// Nothing reorganises the local chain.
		return l.settle(ctx, b, tx, at, b.Local)
	}
	if sameKey && !b.Local {
		spent, err := r.Spent(ctx, last.Nonce())
		if err != nil {
			return err
		}
		if !spent {
			return l.note(ctx, b, nonceTaken)
		}
	}
	return l.begin(ctx, r, b, unused)
}

// repeat sends the same bytes again, since a node may have dropped them, unless
// their fees have become too low.
func (l *Ledger) repeat(ctx context.Context, r route, b *ent.Batch, tx *types.Transaction) error {
	better, err := r.Outbid(ctx, tx)
	if better == nil {
		return errors.Join(l.send(ctx, r, b, tx), err)
	}
	if err := l.keep(ctx, r, b, b.Signed, better); err != nil {
		return err
	}
	return l.send(ctx, r, b, better)
}

func (l *Ledger) send(ctx context.Context, r route, b *ent.Batch, tx *types.Transaction) error {
	if err := r.Send(ctx, tx); err != nil {
		return err
	}
	return l.note(ctx, b, awaitsBlock)
}

func (l *Ledger) note(ctx context.Context, b *ent.Batch, reason string) error {
	return l.DB.Ent(ctx).Batch.UpdateOne(b).SetReason(reason).Exec(ctx)
}
