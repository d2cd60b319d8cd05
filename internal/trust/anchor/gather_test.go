package anchor_test

import (
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestABatchClosesWhenItIsFullOrItsOldestLeafIsDue(t *testing.T) {
	t.Parallel()
	ctx, w := t.Context(), settings{PostgresURL: localtest.Postgres(t), Dir: t.TempDir()}.start(t)
	w.Interval = time.Hour
	proof := func(hash protocol.Hash) *protocol.MerkleProof { return must(w.Proof(ctx, w.anchorOf(hash))) }

	hashes, document := w.add(leaf.KindCredential, 255), w.add(leaf.KindDocument, 1)[0]
	equal(t, "the next batch", must(w.Gather(ctx)).UTC(), w.anchorOf(hashes[0]).CreatedAt.Add(time.Hour).UTC())
	w.pending(hashes[0], "next batch")
	equal(t, "a document's root", proof(document).Root, document)

	hashes = append(hashes, w.add(leaf.KindCredential, 2)...)
	must(w.Gather(ctx))
	for _, i := range []int{0, 100, 255} {
		p := proof(hashes[i])
		equal(t, "index, count and validity", [3]any{p.Index, p.Count, p.Proves(hashes[i])}, [3]any{i, 256, true})
	}
	w.pending(hashes[256], "next batch")

	// One hash can't be twice in a tree, and a head gives way to a later one until it has a batch.
	diary, heads := uuid.New(), []protocol.Hash{{1}, {2}, {3}}
	check(anchor.Add(ctx, w.DB, leaf.KindIPR, uuid.New(), hashes[256]))
	check(anchor.AddHead(ctx, w.DB, diary, 1, heads[0]))
	check(anchor.AddHead(ctx, w.DB, diary, 2, heads[1]))
	w.Interval = 0
	equal(t, "no leaf waits", must(w.Gather(ctx)).IsZero(), true)
	check(anchor.AddHead(ctx, w.DB, diary, 3, heads[2]))
	equal(t, "leaves beside the head", proof(heads[1]).Count, 2)
	backlog := must(w.Backlog(ctx))
	equal(t, "pending items and batches", [2]int{backlog.PendingItems, backlog.PendingBatches}, [2]int{261, 4})

	w.confirmed(document, hashes[0], hashes[256], heads[1])
	equal(t, "the anchored head", must(w.Head(ctx, diary)).Sequence, 2)
	health := must(w.Health(ctx))
	equal(t, "health", [4]any{*health.ChainID, health.Local, health.PendingItems, health.AnchoredBatches}, [4]any{uint64(1337), true, 1, 4})
}
