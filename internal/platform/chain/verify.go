package chain

import (
	"context"
	"fmt"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/common/hexutil"

	"github.com/exuvia-dev/exuvia/protocol"
)

// The reasons of a [Mismatch].
const (
	WrongChain  = "WRONG_CHAIN"
	NotOnChain  = "NOT_ON_CHAIN"
	WrongSender = "WRONG_SENDER"
	NotAnAnchor = "NOT_AN_ANCHOR"
	WrongRoot   = "WRONG_ROOT"
	Reverted    = "REVERTED"
	WrongBlock  = "WRONG_BLOCK"
)

// A Mismatch says that the node answered, and contradicts the anchor.
type Mismatch struct {
	// Reason is one of this package's constants.
	Reason  string
	Message string
}

func (m *Mismatch) Error() string { return m.Message }

func mismatch(reason, format string, args ...any) error {
	return &Mismatch{reason, fmt.Sprintf(format, args...)}
}

// Verify returns nil if the chain holds the claimed transaction and that anchors
// root, a [*Mismatch] if the chain says otherwise, and a [*Trouble] if it can't
// be asked. Whether the claim's sender deserves trust is for the caller to judge.
//
// What is final is not asked twice, since a provider counts every call.
func (r *Reader) Verify(ctx context.Context, claim protocol.AnchorTransaction, root protocol.Hash) error {
	if _, known := r.settled.Get(anchor{claim, root}); known {
		return nil
	}
	// Asked afterwards, this could cover a block that had been replaced meanwhile.
	final, err := r.Final(ctx)
	if err != nil {
		return err
	}
	err = r.verify(ctx, claim, root)
	if err == nil && claim.BlockNumber <= final {
		r.settled.Add(anchor{claim, root}, struct{}{})
	}
	return err
}

type anchor struct {
	claim protocol.AnchorTransaction
	root  protocol.Hash
}

func (r *Reader) verify(ctx context.Context, claim protocol.AnchorTransaction, root protocol.Hash) error {
	var hash common.Hash
	if hash.UnmarshalText([]byte(claim.Hash)) != nil {
		return mismatch(NotOnChain, "%.80q is not the hash of a transaction", claim.Hash)
	}
	id, err := r.ID(ctx)
	if err != nil {
		return err
	}
	if id != claim.ChainID {
		return mismatch(WrongChain, "the anchor names chain %d, but the node serves chain %d", claim.ChainID, id)
	}
	var tx *transaction
	if err := r.call(ctx, &tx, "eth_getTransactionByHash", hash); err != nil {
		return err
	}
	if tx == nil {
		return mismatch(NotOnChain, "chain %d has no transaction %s", id, hash)
	}
	if err := tx.anchors(root, claim.Sender); err != nil {
		return err
	}
	found, err := r.Find(ctx, hash)
	switch {
	case err != nil:
		return err
	case found == nil:
		return mismatch(NotOnChain, "transaction %s is in no block", hash)
	case !found.Succeeded:
		return mismatch(Reverted, "transaction %s failed", hash)
	case found.Block != claim.BlockNumber || !found.Time.Equal(claim.BlockTime):
		return mismatch(WrongBlock, "the transaction is in block %d of %s, not in block %d of %s",
			found.Block, found.Time.Format(time.RFC3339), claim.BlockNumber, claim.BlockTime.UTC().Format(time.RFC3339Nano))
	}
	return nil
}

// transaction holds the fields that transactions of every type have.
type transaction struct {
	From  common.Address
	To    *common.Address
	Value hexutil.Big
	Input hexutil.Bytes
}

func (tx *transaction) anchors(root protocol.Hash, sender string) error {
	anchored, isAnchor := protocol.ParseAnchorCalldata(tx.Input)
	switch {
	case !common.IsHexAddress(sender) || tx.From != common.HexToAddress(sender):
		return mismatch(WrongSender, "the transaction was sent by %s, not by %.80q", tx.From, sender)
	case tx.To == nil || *tx.To != tx.From:
		return mismatch(NotAnAnchor, "the transaction is not addressed to its sender")
	case tx.Value.ToInt().Sign() != 0:
		return mismatch(NotAnAnchor, "the transaction carries value")
	case !isAnchor:
		return mismatch(NotAnAnchor, "the transaction's data is not that of an anchor")
	case anchored != root:
		return mismatch(WrongRoot, "the transaction anchors %s, not %s", anchored, root)
	}
	return nil
}
