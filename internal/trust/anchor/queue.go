package anchor

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// documentsInADay is low because each document costs the operator a transaction.
const documentsInADay = 20

// Add queues the hash of a signed record, in the context's transaction.
func Add(ctx context.Context, db *store.DB, kind leaf.Kind, subject uuid.UUID, hash protocol.Hash) error {
	return add(ctx, db, kind, subject, 0, hash)
}

// AddHead queues the new head of a locked diary. A head vouches for all the
// links before it, so it takes the place of one that still waits for its batch.
func AddHead(ctx context.Context, db *store.DB, diary uuid.UUID, sequence int, hash protocol.Hash) error {
	replaced, err := db.Ent(ctx).Leaf.Update().Where(leaf.KindEQ(leaf.KindChainHead), leaf.SubjectID(diary), leaf.BatchIDIsNil()).
		SetSequence(sequence).SetHash(hash.String()).Save(ctx)
	if err != nil || replaced > 0 {
		return err
	}
	return add(ctx, db, leaf.KindChainHead, diary, sequence, hash)
}

func add(ctx context.Context, db *store.DB, kind leaf.Kind, subject uuid.UUID, sequence int, hash protocol.Hash) error {
	err := db.Ent(ctx).Leaf.Create().
		SetKind(kind).SetSubjectID(subject).SetSequence(sequence).SetHash(hash.String()).SetCreatedAt(db.Now()).Exec(ctx)
	if err != nil {
		return err
	}
	return db.Enqueue(ctx, GatherJob, uuid.Nil)
}

// AddDocument queues the hash of any bytes for a transaction of its own. A hash
// that anyone has sent before keeps its first anchor, which proves more.
func (l *Ledger) AddDocument(ctx context.Context, hashText string) (*Anchor, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	hash, err := agent.ParseHash("hash", hashText)
	if err != nil {
		return nil, err
	}
	known := leaf.And(leaf.KindEQ(leaf.KindDocument), leaf.Hash(hash.String()))
	return store.InTx(ctx, l.DB, func(ctx context.Context) (*Anchor, error) {
		if err := l.DB.Lock(ctx, "anchor:documents"); err != nil {
			return nil, err
		}
		if earlier, err := l.first(ctx, known); earlier != nil || err != nil {
			return earlier, err
		}
		if err := l.checkQuota(ctx, me); err != nil {
			return nil, err
		}
		if err := Add(ctx, l.DB, leaf.KindDocument, me, hash); err != nil {
			return nil, err
		}
		return l.first(ctx, known)
	})
}

func (l *Ledger) checkQuota(ctx context.Context, me uuid.UUID) error {
	today, err := l.DB.Ent(ctx).Leaf.Query().
		Where(leaf.KindEQ(leaf.KindDocument), leaf.SubjectID(me), leaf.CreatedAtGT(l.DB.Now().Add(-24*time.Hour))).Count(ctx)
	if err == nil && today >= documentsInADay {
		return fault.TooMuch("hash", "an agent may anchor %d documents in 24 hours; IPRs are batched, and allow far more", documentsInADay).
			Because("DOCUMENT_RATE")
	}
	return err
}
