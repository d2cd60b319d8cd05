package anchor

import (
	"context"
	"fmt"
	"slices"

	"entgo.io/ent/dialect/sql"
	"github.com/ethereum/go-ethereum/core/types"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/batch"
	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/protocol"
)

// begin signs a batch under a nonce that nothing else has, and sends it.
func (l *Ledger) begin(ctx context.Context, r route, b *ent.Batch, nonce uint64) error {
	root, err := protocol.ParseHash(b.Root)
	if err != nil {
		return fmt.Errorf("batch %s: %w", b.ID, err)
	}
	others, err := l.DB.Ent(ctx).Batch.Query().Where(batch.SignedNotNil(), batch.Sender(r.Address.Hex())).All(ctx)
	if err != nil {
		return err
	}
	for _, other := range others {
		signed, err := r.signedFor(other)
		if err != nil {
			return err
		}
		if len(signed) > 0 {
			nonce = max(nonce, signed[0].Nonce()+1)
		}
	}
	tx, err := r.Sign(ctx, root, nonce)
	if err != nil {
		return err
	}
	if err := l.keep(ctx, r, b, nil, tx); err != nil {
		return err
	}
	return l.send(ctx, r, b, tx)
}

// keep stores a transaction after those that it replaces. It fails if the batch
// has changed since it was read, as when this replica lost its lock unawares.
func (l *Ledger) keep(ctx context.Context, r route, b *ent.Batch, replaced [][]byte, tx *types.Transaction) error {
	raw, err := tx.MarshalBinary()
	if err != nil {
		return err
	}
	unchanged := func(s *sql.Selector) {
		s.Where(sql.ExprP(fmt.Sprintf("COALESCE(jsonb_array_length(signed), 0) = %d", len(b.Signed))))
	}
	return l.DB.Ent(ctx).Batch.UpdateOne(b).Where(pending, unchanged).
		SetChainID(r.id).SetLocal(r.node != nil).SetSender(r.Address.Hex()).SetSigned(append(slices.Clip(replaced), raw)).Exec(ctx)
}

// signedFor returns a batch's transactions, which all have one nonce. Those that
// were signed for another chain are of no use here.
func (r route) signedFor(b *ent.Batch) ([]*types.Transaction, error) {
	if b.ChainID != r.id || b.Local != (r.node != nil) {
		return nil, nil
	}
	signed := make([]*types.Transaction, len(b.Signed))
	for i, raw := range b.Signed {
		signed[i] = new(types.Transaction)
		if err := signed[i].UnmarshalBinary(raw); err != nil {
			return nil, fmt.Errorf("batch %s: %w", b.ID, err)
		}
	}
	return signed, nil
}

// find returns the one of the transactions that succeeded in a block, if any did.
func (r route) find(ctx context.Context, signed []*types.Transaction) (*types.Transaction, *chain.Inclusion, error) {
	for _, tx := range slices.Backward(signed) {
		at, err := r.Find(ctx, tx.Hash())
		if err != nil {
			return nil, nil, err
		}
		if at != nil && at.Succeeded {
			return tx, at, nil
		}
	}
	return nil, nil, nil
}
