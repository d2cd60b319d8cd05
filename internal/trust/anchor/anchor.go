// Package anchor puts hashes on a chain, so that anyone can tell that a record
// existed at a time and has not changed since.
//
// A mutation leaves a leaf. Jobs gather leaves into Merkle batches, and send one
// transaction for each batch's root.
package anchor

import (
	"context"
	"log/slog"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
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

// Ledger holds the anchors, takes them to the chain, and asks the chain about them.
type Ledger struct {
	DB     *store.DB
	Logger *slog.Logger
	// Interval is how long a leaf waits for others to share its transaction.
	Interval time.Duration
	// Public is the chain for new anchors, or nil if that is the local one.
	Public *chain.Reader
	// Key pays for them there. A replica that runs no jobs needs none.
	Key   *chain.Key
	Local *devnet.Folder
}

// Anchor is a leaf, loaded with its batch.
type Anchor struct{ *ent.Leaf }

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
	return l.bySubject(ctx, store.AnyOf(leaf.FieldSubjectID, subjects))
}

func (l *Ledger) bySubject(ctx context.Context, where page.Predicate) (map[uuid.UUID]*Anchor, error) {
	anchors, err := l.load(ctx, where)
	return store.Keyed(anchors, func(a *Anchor) uuid.UUID { return a.SubjectID }), err
}

// Head returns a diary's newest anchored head, or else the one that has waited
// longest, or nil.
func (l *Ledger) Head(ctx context.Context, diary uuid.UUID) (*Anchor, error) {
	heads, err := l.Newest(ctx, []uuid.UUID{diary})
	return heads[diary], err
}

// Newest is [Ledger.Head] for many diaries.
func (l *Ledger) Newest(ctx context.Context, diaries []uuid.UUID) (map[uuid.UUID]*Anchor, error) {
	var heads []uuid.UUID
	var head uuid.NullUUID
	err := l.DB.Each(ctx, `
		SELECT COALESCE(
			(SELECT l.id FROM leaves l JOIN batches b ON b.id = l.batch_id
				WHERE l.subject_id = diary AND b.block_time IS NOT NULL ORDER BY l.sequence DESC LIMIT 1),
			(SELECT id FROM leaves WHERE subject_id = diary ORDER BY sequence LIMIT 1))
		FROM unnest($1::uuid[]) AS diary`, []any{diaries}, []any{&head}, func() { heads = append(heads, head.UUID) })
	if err != nil {
		return nil, err
	}
	return l.bySubject(ctx, store.AnyOf(leaf.FieldID, heads))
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

func (l *Ledger) first(ctx context.Context, where predicate.Leaf) (*Anchor, error) {
	row, err := l.DB.Ent(ctx).Leaf.Query().Where(where).Order(leaf.ByCreatedAt()).WithBatch().First(ctx)
	if err != nil {
		return nil, ent.MaskNotFound(err)
	}
	return &Anchor{row}, nil
}
