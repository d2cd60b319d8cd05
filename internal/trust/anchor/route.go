package anchor

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/batch"
	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
)

// The jobs that take a leaf to the chain. None has a subject.
const (
	GatherJob = "anchor.gather"
	SendJob   = "anchor.send"
	WatchJob  = "anchor.watch"
)

// sendingLock lets one replica at a time use the account's nonces.
const sendingLock = "anchor:sending"

var (
	pending = batch.BlockTimeIsNil()
	// A batch keeps its signed transactions for as long as it may need them again.
	notFinal = batch.And(batch.BlockTimeNotNil(), batch.SignedNotNil())
)

// A route is the way to the chain that takes new anchors.
type route struct {
	chain.Sender
	id uint64
	// node is nil unless that is the local chain.
	node *devnet.Node
}

func (l *Ledger) route(ctx context.Context) (r route, err error) {
	r.Sender = chain.Sender{Reader: l.Public, Key: l.Key}
	if l.Public == nil {
		if r.node, err = l.Local.Open(ctx); err != nil {
			return r, err
		}
		r.Sender = r.node.Sender
	}
	r.id, err = r.ID(ctx)
	return r, err
}

// Resume queues the jobs that have work to do, in case they were lost.
func (l *Ledger) Resume(ctx context.Context) error {
	batches := l.DB.Ent(ctx).Batch
	for job, hasWork := range map[string]func(context.Context) (bool, error){
		GatherJob: l.waiting(ctx).Exist,
		SendJob:   batches.Query().Where(pending).Exist,
		WatchJob:  batches.Query().Where(notFinal).Exist,
	} {
		needed, err := hasWork(ctx)
		if needed {
			err = l.DB.Enqueue(ctx, job, uuid.Nil)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
