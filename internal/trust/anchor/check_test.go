package anchor_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/ethereum/go-ethereum/common"

	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestCheckCatchesAChangedRow(t *testing.T) {
	t.Parallel()
	n, w := newNetwork(t)
	hash, neighbour := w.batch(3), w.batch(1)
	w.says(hash, anchor.Absent, false, "waits")
	w.send()
	n.Commit()
	w.confirmed(hash, neighbour)

	id, self, zeros := w.anchorOf(hash).Edges.Batch.ID, addressOf(n.rich), strings.Repeat("0", 64)
	calldata := protocol.AnchorCalldata(must(w.Proof(t.Context(), w.anchorOf(hash))).Root)
	pointAt := func(tx string) string { return `UPDATE batches SET tx_hash = '` + tx + `' WHERE id = $1` }
	for _, c := range []struct {
		change string
		status anchor.ChainStatus
		words  string
	}{
		{`UPDATE leaves SET hash = 'sha256:` + zeros + `' WHERE batch_id = $1 AND position = 1`, anchor.Mismatch, "no longer lead"},
		{`UPDATE leaves SET hash = 'junk' WHERE batch_id = $1 AND position = 1`, anchor.Mismatch, "no longer lead"},
		{`UPDATE leaves SET position = 2 - position WHERE batch_id = $1`, anchor.Mismatch, "no longer lead"},
		{`DELETE FROM leaves WHERE batch_id = $1 AND position = 2`, anchor.Mismatch, "no longer lead"},
		{`WITH gone AS (DELETE FROM leaves WHERE batch_id = $1 AND position > 0)
			UPDATE batches SET leaf_count = 1, root = '` + hash.String() + `' WHERE id = $1`, anchor.Mismatch, "the transaction anchors"},
		{`UPDATE batches SET block_time = block_time - interval '1 day' WHERE id = $1`, anchor.Mismatch, "is in block"},
		{`UPDATE batches SET block_number = 1 WHERE id = $1`, anchor.Mismatch, "is in block"},
		{`UPDATE batches SET chain_id = 8453 WHERE id = $1`, anchor.Mismatch, "names chain 8453"},
		{`UPDATE batches SET sender = '0x` + zeros[:40] + `' WHERE id = $1`, anchor.Mismatch, "was sent by"},
		{pointAt(w.anchorOf(neighbour).Transaction().Hash), anchor.Mismatch, "the transaction anchors"},
		{pointAt(n.transact(common.Address{9: 1}, 0, calldata).Hash().Hex()), anchor.Mismatch, "not addressed to its sender"},
		{pointAt(n.transact(self, 1, calldata).Hash().Hex()), anchor.Mismatch, "carries value"},
		{pointAt(n.transact(self, 0, calldata[1:]).Hash().Hex()), anchor.Mismatch, "not that of an anchor"},
		{pointAt("0x" + zeros), anchor.Absent, "has no transaction"},
		{pointAt("junk"), anchor.Absent, "not the hash of a transaction"},
	} {
		undo := errors.New("undo the change")
		equal(t, c.change, w.DB.Tx(t.Context(), func(ctx context.Context) error {
			check(w.DB.Exec(ctx, c.change, id))
			got := must(w.Check(ctx, must(w.Find(ctx, hash.String())), hash))
			if !got.Discrepancy || got.ChainStatus != c.status || !strings.Contains(*got.Details, c.words) {
				t.Errorf("after %s the check gives %s, %q; want %s, %q", c.change, got.ChainStatus, *got.Details, c.status, c.words)
			}
			must(w.Proof(ctx, must(w.Find(ctx, hash.String())))) // A reply that holds the verdict asks for this too.
			return undo
		}), undo)
	}
	equal(t, "another record passes", !must(w.Check(t.Context(), w.anchorOf(hash), neighbour)).Discrepancy, false)
	equal(t, "a missing record passes", !must(w.CheckLeaf(t.Context(), w.anchorOf(hash))).Discrepancy, false)
}
