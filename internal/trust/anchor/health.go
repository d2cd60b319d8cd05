package anchor

import (
	"context"
	"errors"
	"time"

	"github.com/ethereum/go-ethereum/common"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/batch"
	"github.com/exuvia-dev/exuvia/internal/platform/chain"
)

// Health is what an operator needs to know of anchoring. What the chain could
// not tell is nil.
type Health struct {
	ChainID *uint64
	Local   bool
	// Sender is the account that pays, and Balance what it holds, in wei.
	Sender, Balance *string
	// PendingItems counts the leaves that are in no block, with a batch or without.
	PendingItems, PendingBatches, AnchoredBatches int
	OldestPendingAt, LastAnchoredAt               *time.Time
	// Reason says why the chain can't be asked, or else what the oldest batch waits for.
	Reason *string
}

// Health asks both the database and the chain.
func (l *Ledger) Health(ctx context.Context) (*Health, error) {
	h, err := l.Backlog(ctx)
	if err != nil {
		return nil, err
	}
	err = l.DB.Each(ctx, `SELECT count(block_time), max(block_time) FROM batches`, nil, []any{&h.AnchoredBatches, &h.LastAnchoredAt}, func() {})
	if err == nil {
		err = l.describeChain(ctx, h)
	}
	if trouble, ok := errors.AsType[*chain.Trouble](err); ok {
		h.Reason, err = &trouble.Message, nil
	}
	return h, err
}

// Backlog is the part of [Ledger.Health] about what is pending, which is cheap to read.
func (l *Ledger) Backlog(ctx context.Context) (*Health, error) {
	h := &Health{Local: l.Public == nil}
	return h, l.DB.Each(ctx, `
		WITH pending AS (SELECT id, reason, leaf_count, created_at FROM batches WHERE block_time IS NULL),
			first AS (SELECT id, reason FROM pending ORDER BY created_at LIMIT 1)
		SELECT count(*) + (SELECT COALESCE(sum(leaf_count), 0)::bigint FROM pending), (SELECT count(*) FROM pending), (SELECT reason FROM first),
			least(min(created_at), (SELECT min(created_at) FROM leaves WHERE batch_id = (SELECT id FROM first)))
		FROM leaves WHERE batch_id IS NULL`,
		nil, []any{&h.PendingItems, &h.PendingBatches, &h.Reason, &h.OldestPendingAt}, func() {})
}

func (l *Ledger) describeChain(ctx context.Context, h *Health) error {
	r, err := l.route(ctx)
	if r.Key != nil {
		h.Sender = new(r.Address.Hex())
	}
	if err != nil {
		return err
	}
	if h.ChainID = &r.id; r.Key == nil {
		// A replica without the key knows the account from what the workers sent.
		newest, err := l.DB.Ent(ctx).Batch.Query().Where(batch.ChainID(r.id), batch.Local(false)).Order(ent.Desc(batch.FieldID)).First(ctx)
		if err != nil {
			return ent.MaskNotFound(err)
		}
		h.Sender = &newest.Sender
	}
	balance, err := r.Balance(ctx, common.HexToAddress(*h.Sender))
	if err == nil {
		h.Balance = new(balance.String())
	}
	return err
}
