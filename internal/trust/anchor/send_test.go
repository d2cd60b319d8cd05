package anchor_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/ethereum/go-ethereum/params"

	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestAnOutageOrAnEmptyAccountOnlyDelays(t *testing.T) {
	t.Parallel()
	n, rich := newNetwork(t)
	poor := rich.settings
	poor.Key = newKey()
	w := poor.start(t)
	first, second := w.batch(3), w.batch(1)

	n.on("eth_chainId", func(func() []byte) []byte { return nil })
	w.send()
	w.pending(second, "HTTP status 502")

	n.answer("eth_maxPriorityFeePerGas", "0xffffffffffff")
	w.send()
	w.pending(first, "over 0.01 ETH")

	n.heal()
	w.send()
	w.pending(second, addressOf(poor.Key).Hex()+" has too little ETH")
	health := must(w.Health(t.Context()))
	equal(t, "balance, reason and items", [3]any{*health.Balance, *health.Reason, health.PendingItems}, [3]any{"0", *w.anchorOf(first).Reason(), 4})

	n.transact(addressOf(poor.Key), params.Ether/10, nil)
	w.until("the node sees the funds", func() bool {
		w.send()
		return strings.Contains(*w.anchorOf(second).Reason(), "waits for a block")
	})
	n.Commit()
	w.confirmed(first, second)
	equal(t, "transactions", n.mined(poor.Key), 2)
	rich.says(first, anchor.Confirmed, false, "now sends from")

	n.endpoint.Close()
	third := w.batch(1)
	w.send()
	w.pending(third, "can't be reached")
	check(w.Watch(t.Context()))
	w.says(first, anchor.Unreachable, false, "can't be reached")
	equal(t, "the log has the URL's secret", strings.Contains(w.log.String(), apiKey), false)
}

func TestReplicasShareOneAccount(t *testing.T) {
	t.Parallel()
	n, w := newNetwork(t)
	var hashes []protocol.Hash
	for range 20 {
		hashes = append(hashes, w.batch(1))
	}
	replicas := []*worker{w, w.start(t), w.start(t)}
	w.until("all are anchored", func() bool {
		var running sync.WaitGroup
		for _, replica := range replicas {
			running.Go(replica.send)
		}
		running.Wait()
		n.Commit()
		return must(w.Backlog(t.Context())).PendingItems == 0
	})
	w.confirmed(hashes...)
	equal(t, "transactions", n.mined(n.rich), 20)
}

func TestATransactionIsReplacedOnlyUnderItsOwnNonceUntilThatIsSpent(t *testing.T) {
	t.Parallel()
	n, w := newNetwork(t)
	signed := func(hash protocol.Hash) int { return len(w.anchorOf(hash).Edges.Batch.Signed) }

	outbid := w.batch(1)
	w.send()
	w.send()
	equal(t, "transactions at steady fees", signed(outbid), 1)
	n.answer("eth_maxPriorityFeePerGas", "0x77359400")
	w.send()
	w.send()
	equal(t, "transactions after fees rose", signed(outbid), 2)
	w.pending(outbid, "waits for a block")
	n.Commit()
	w.confirmed(outbid)

	// The node never hears of the replacement, so the original is the one that counts.
	original := w.batch(1)
	n.heal()
	w.send()
	n.fault.Store(new(fault(func(method string, ask func() []byte) []byte {
		switch method {
		case "eth_maxPriorityFeePerGas":
			return []byte(`{"result":"0x2540be400"}`)
		case "eth_sendRawTransaction":
			return nil
		}
		return ask()
	})))
	w.send()
	equal(t, "transactions after fees rose again", signed(original), 2)
	n.Commit()
	w.confirmed(original)

	displaced := w.batch(1)
	w.send()
	n.heal()
	n.transact(addressOf(n.rich), 1, nil)
	w.until("the nonce is seen to be taken", func() bool {
		w.send()
		return strings.Contains(*w.anchorOf(displaced).Reason(), "took its place")
	})
	n.mine(64)
	w.until("it is signed again", func() bool {
		w.send()
		return strings.Contains(*w.anchorOf(displaced).Reason(), "waits for a block")
	})
	n.Commit()
	w.confirmed(displaced)
	equal(t, "three anchors and the stranger", n.mined(n.rich), 4)
}

func TestAReorganisedAnchorIsPendingUntilTheSameTransactionIsBack(t *testing.T) {
	t.Parallel()
	n, w := newNetwork(t)
	ctx, parent, hash := t.Context(), n.Commit(), w.batch(2)
	recounts := func() int { return must(w.DB.Ent(ctx).Recount.Query().Count(ctx)) }
	w.send()
	n.Commit()
	w.confirmed(hash)
	before := *w.anchorOf(hash).Transaction()
	check(w.Watch(ctx))
	equal(t, "recounts once it is anchored", recounts(), 1)

	check(n.Fork(parent))
	w.until("the node has the transaction back in its pool", func() bool {
		return must(n.Client().PendingNonceAt(ctx, addressOf(n.rich))) == 1 && n.mined(n.rich) == 0
	})
	n.Rollback()
	n.mine(2)
	w.until("the loss is noticed", func() bool {
		check(w.Watch(ctx))
		return w.anchorOf(hash).Status() == anchor.Pending
	})
	w.pending(hash, "reorganisation")
	equal(t, "recounts once it is not", recounts(), 2)

	w.send()
	n.Commit()
	w.confirmed(hash)
	after := *w.anchorOf(hash).Transaction()
	equal(t, "transaction, block and count", [3]any{after.Hash, after.BlockNumber, n.mined(n.rich)}, [3]any{before.Hash, before.BlockNumber + 2, uint64(1)})

	check(w.Watch(ctx))
	equal(t, "it is watched before it is final", w.anchorOf(hash).Edges.Batch.Signed != nil, true)
	n.mine(32)
	check(w.Watch(ctx))
	equal(t, "it is watched after that", w.anchorOf(hash).Edges.Batch.Signed != nil, false)
	w.confirmed(hash)
	n.endpoint.Close()
	w.says(hash, anchor.Confirmed, false, "")
}
