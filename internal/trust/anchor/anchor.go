// Package anchor puts hashes on a chain, so that anyone can tell that a record
// existed at a time and has not changed since.
//
// A mutation leaves a leaf. Jobs gather leaves into Merkle batches, and send one
// transaction for each batch's root.
package anchor

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/batch"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Status is how far an anchor has come.
type Status string

// The states of an anchor. None fails for good: sending is tried until it works.
const (
	Pending  Status = "PENDING"
	Anchored Status = "ANCHORED"
)

// Page is a page of anchors.
type Page = page.Page[*Anchor]

// Ledger holds the anchors.
type Ledger struct {
	DB *store.DB
}

// Anchor is a leaf, loaded with its batch.
type Anchor struct{ *ent.Leaf }

var onChain = leaf.HasBatchWith(batch.BlockTimeNotNil())

// Status says whether the leaf's batch is in a block.
func (a *Anchor) Status() Status {
	if b := a.Edges.Batch; b == nil || b.BlockTime == nil {
		return Pending
	}
	return Anchored
}

// Reason says what a pending anchor waits for.
func (a *Anchor) Reason() *string {
	switch b := a.Edges.Batch; {
	case b == nil:
		return new("it waits for the next batch")
	case b.BlockTime != nil:
		return nil
	case b.Reason == nil:
		return new("its batch waits to be sent")
	default:
		return b.Reason
	}
}

// Transaction returns where the leaf is anchored, or nil while it is pending.
func (a *Anchor) Transaction() *protocol.AnchorTransaction {
	if a.Status() != Anchored {
		return nil
	}
	b := a.Edges.Batch
	return &protocol.AnchorTransaction{
		ChainID: b.ChainID, Local: b.Local, Sender: b.Sender, Hash: b.TxHash, BlockNumber: b.BlockNumber, BlockTime: b.BlockTime.UTC(),
	}
}

// Find returns the first anchor of a hash, or nil. Knowing the hash is the
// permission: an anchor says nothing more of what was hashed than its kind.
func (l *Ledger) Find(ctx context.Context, hashText string) (*Anchor, error) {
	hash, err := agent.ParseHash("hash", hashText)
	if err != nil {
		return nil, err
	}
	return l.first(ctx, leaf.Hash(hash.String()))
}

// Of returns the anchors of credentials, interactions or IPRs, by their ids.
func (l *Ledger) Of(ctx context.Context, subjects []uuid.UUID) (map[uuid.UUID]*Anchor, error) {
	anchors, err := l.load(ctx, store.AnyOf(leaf.FieldSubjectID, subjects))
	return store.Keyed(anchors, func(a *Anchor) uuid.UUID { return a.SubjectID }), err
}

// Head returns a diary's newest anchored head, or else the one that has waited
// longest, or nil.
func (l *Ledger) Head(ctx context.Context, diary uuid.UUID) (*Anchor, error) {
	newest, err := l.first(ctx, leaf.And(leaf.SubjectID(diary), onChain), ent.Desc(leaf.FieldSequence))
	if newest != nil || err != nil {
		return newest, err
	}
	return l.first(ctx, leaf.SubjectID(diary))
}

// Heads returns a page of each diary's heads.
func (l *Ledger) Heads(ctx context.Context, diaries []uuid.UUID, request page.Request) (map[uuid.UUID]*Page, error) {
	return l.list(nil).Pages(ctx, leaf.FieldSubjectID, diaries, request)
}

// Documents returns a page of the documents that the caller was first to anchor.
func (l *Ledger) Documents(ctx context.Context, request page.Request) (*Page, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	return l.list(leaf.SubjectID(me)).Page(ctx, request)
}

func (l *Ledger) list(where page.Predicate) page.List[*Anchor] {
	return page.List[*Anchor]{
		DB: l.DB, Table: leaf.Table, Where: where, Fetch: l.load,
		Key: func(a *Anchor) page.Key { return page.Key{CreatedAt: a.CreatedAt, ID: a.ID, Parent: a.SubjectID} },
	}
}

func (l *Ledger) load(ctx context.Context, where page.Predicate) ([]*Anchor, error) {
	leaves, err := l.DB.Ent(ctx).Leaf.Query().Where(where).WithBatch().All(ctx)
	anchors := make([]*Anchor, len(leaves))
	for i, row := range leaves {
		anchors[i] = &Anchor{row}
	}
	return anchors, err
}

func (l *Ledger) first(ctx context.Context, where predicate.Leaf, order ...leaf.OrderOption) (*Anchor, error) {
	row, err := l.DB.Ent(ctx).Leaf.Query().Where(where).Order(append(slices.Clone(order), leaf.ByCreatedAt())...).WithBatch().First(ctx)
	if err != nil {
		return nil, ent.MaskNotFound(err)
	}
	return &Anchor{row}, nil
}
