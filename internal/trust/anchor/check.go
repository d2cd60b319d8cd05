package anchor

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/protocol"
)

// ChainStatus is what the chain says of an anchor.
type ChainStatus string

// The answers of the chain.
const (
	Confirmed   ChainStatus = "CONFIRMED"
	Absent      ChainStatus = "ABSENT"
	Mismatch    ChainStatus = "MISMATCH"
	Unreachable ChainStatus = "UNREACHABLE"
)

// Check is the outcome of holding one anchor in the database against the chain.
type Check struct {
	DatabaseStatus Status
	ChainStatus    ChainStatus
	// Discrepancy says that something contradicts the database. An anchor that is
	// pending, or a chain that can't be asked, does not.
	Discrepancy bool
	// Details is set whenever there is more to say than that all agrees.
	Details *string
}

func (a *Anchor) contradicted(details string) *Check {
	if a.Status() == Pending {
		return &Check{Pending, Absent, true, &details}
	}
	return &Check{Anchored, Mismatch, true, &details}
}

// CheckLeaf is [Ledger.Check] for the record that the database holds.
func (l *Ledger) CheckLeaf(ctx context.Context, a *Anchor) (*Check, error) {
	hash, found, err := storedHash(ctx, l.DB.Ent(ctx), a.Leaf)
	if err != nil {
		return nil, err
	}
	if !found {
		return a.contradicted("the record that was anchored is gone from the database, or is malformed"), nil
	}
	return l.Check(ctx, a, hash)
}

// Check follows a hash, which the caller has computed from the record, to its
// batch's root, and asks the chain for that root.
func (l *Ledger) Check(ctx context.Context, a *Anchor, hash protocol.Hash) (*Check, error) {
	if hash.String() != a.Hash {
		return a.contradicted("the record has changed since its hash was taken"), nil
	}
	claim := a.Transaction()
	if claim == nil {
		return &Check{Pending, Absent, false, a.Reason()}, nil
	}
	leaves, err := l.DB.Ent(ctx).Leaf.Query().Where(leaf.BatchID(a.Edges.Batch.ID)).Order(leaf.ByPosition()).All(ctx)
	if err != nil {
		return nil, err
	}
	tree, err := treeOf(leaves)
	if err != nil || len(leaves) != a.Edges.Batch.LeafCount || tree.Root().String() != a.Edges.Batch.Root ||
		!slices.ContainsFunc(leaves, func(row *ent.Leaf) bool { return row.Hash == a.Hash }) {
		return a.contradicted("the hashes of its batch no longer lead to the batch's root"), nil
	}
	return l.ask(ctx, *claim, tree.Root())
}

func (l *Ledger) ask(ctx context.Context, claim protocol.AnchorTransaction, root protocol.Hash) (*Check, error) {
	reader, err := l.readerFor(ctx, claim)
	if err == nil {
		err = reader.Verify(ctx, claim, root)
	}
	if trouble, ok := errors.AsType[*chain.Trouble](err); ok {
		return &Check{Anchored, Unreachable, false, &trouble.Message}, nil
	}
	if denial, ok := errors.AsType[*chain.Mismatch](err); ok && denial.Reason == chain.NotOnChain {
		return &Check{Anchored, Absent, true, &denial.Message}, nil
	} else if ok {
		return &Check{Anchored, Mismatch, true, &denial.Message}, nil
	}
	if err != nil {
		return nil, err
	}
	check := &Check{DatabaseStatus: Anchored, ChainStatus: Confirmed}
	// Only the operator knows whether that was an earlier key of this server.
	if !claim.Local && l.Key != nil && claim.Sender != l.Key.Address.Hex() {
		check.Details = new(fmt.Sprintf("it was sent by %s, and this server now sends from %s", claim.Sender, l.Key.Address))
	}
	return check, nil
}

// readerFor allows for a server that has moved from one chain to the other.
func (l *Ledger) readerFor(ctx context.Context, claim protocol.AnchorTransaction) (*chain.Reader, error) {
	if claim.Local {
		node, err := l.Local.Open(ctx)
		if err != nil {
			return nil, err
		}
		return node.Sender.Reader, nil
	}
	if l.Public == nil {
		return nil, &chain.Trouble{Message: "the anchor is on a public chain, and this server has no --eth-rpc-url"}
	}
	return l.Public, nil
}
