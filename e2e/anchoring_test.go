package e2e

import (
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"math/big"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/core/types"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/ethereum/go-ethereum/eth/ethconfig"
	"github.com/ethereum/go-ethereum/ethclient/simulated"
	"github.com/ethereum/go-ethereum/node"
	"github.com/ethereum/go-ethereum/params"
	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/protocol"
)

const chainIDCall = `{"jsonrpc": "2.0", "id": 7, "method": "eth_chainId"}`

// anchorCheck is the answer to checkAnchor.
type anchorCheck struct {
	ChainStatus, Details string
	Discrepancy          bool
}

func (w *world) anchorCheck(t *testing.T, hash protocol.Hash) anchorCheck {
	t.Helper()
	var data struct{ CheckAnchor anchorCheck }
	w.graphql(t, nil, `query ($hash: String!) { checkAnchor(hash: $hash) { chainStatus details discrepancy } }`, vars{"hash": hash}).into(t, &data)
	return data.CheckAnchor
}

func (w *world) awaitConfirmation(t *testing.T, hash protocol.Hash) {
	t.Helper()
	eventually(t, "the chain confirms the anchor", func() bool { return w.anchorCheck(t, hash).ChainStatus == "CONFIRMED" })
}

func (r reply) into(t *testing.T, data any) {
	t.Helper()
	if len(r.Errors) > 0 {
		t.Fatal(r.body)
	}
	check(t, json.Unmarshal(r.Data, data))
}

// anyIPR submits a record, and returns its id and its leaf.
func (w *world) anyIPR(t *testing.T, a *actor) (string, protocol.Hash) {
	t.Helper()
	record := must(protocol.NewSigner(a.key).Attest(protocol.IPR{
		OutputHash: protocol.HashOf([]byte(rand.Text())), OutputType: "analysis", Confidence: decimal.New(87, -2), ProducedAt: w.clock.now(),
	}))(t)
	var data struct {
		SubmitIPR struct{ IPR struct{ ID string } }
	}
	w.graphql(t, a.header(t),
		`mutation ($document: JSON!) { submitIpr(input: {document: $document}) { ipr { id } } }`, vars{"document": string(record.Bytes())}).into(t, &data)
	return data.SubmitIPR.IPR.ID, record.Hash()
}

// publicChain starts a node that makes a block when the test says so, and returns
// the change that points a server at it.
func publicChain(t *testing.T) (*simulated.Backend, func(*app.Config)) {
	t.Helper()
	free := must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))(t)
	check(t, free.Close())
	key := must(crypto.GenerateKey())(t)
	funds := types.GenesisAlloc{crypto.PubkeyToAddress(key.PublicKey): {Balance: big.NewInt(params.Ether)}}
	network := simulated.NewBackend(funds, func(c *node.Config, eth *ethconfig.Config) {
		c.HTTPHost, c.HTTPPort, c.HTTPModules = "127.0.0.1", free.Addr().(*net.TCPAddr).Port, []string{"eth"}
		eth.TrieCleanCache, eth.TrieDirtyCache, eth.SnapshotCache = 0, 0, 0
	})
	t.Cleanup(func() { check(t, network.Close()) })
	return network, func(c *app.Config) {
		c.Anchors.RPCURL, c.Anchors.Key = "http://"+free.Addr().String(), "0x"+hex.EncodeToString(crypto.FromECDSA(key))
	}
}

// The server never sweeps, so each job must lead to the next.
func TestJobsAnchorOnTheLocalChainAndThenOnAPublicOne(t *testing.T) {
	w := newWorld(t, func(c *app.Config) { c.Anchors.Interval, c.SweepInterval = time.Second, time.Hour })
	ada := w.founder(t)
	deal := must(protocol.ParseInteraction(w.trader(t).deal(t, w.trader(t)).Document))(t).Hash()
	ids, hashes := make([]string, 5), make([]protocol.Hash, 5)
	for i := range ids {
		ids[i], hashes[i] = w.anyIPR(t, ada)
	}
	for _, hash := range append(hashes, deal) {
		w.awaitConfirmation(t, hash)
	}
	call := func(w *world, body string) reply { return send(t, http.MethodPost, w.server.URL+"/chain", nil, body) }

	t.Run("viem reads the anchors", func(t *testing.T) {
		var data struct{ AnchorHealth struct{ Sender string } }
		w.graphql(t, http.Header{"X-Admin-Key": {w.server.AdminKey}}, `{ anchorHealth { sender } }`, nil).into(t, &data)
		w.runNode(t, "anchor.mjs", "IPR_IDS="+strings.Join(ids, ","), "ANCHOR_SENDER="+data.AnchorHealth.Sender)
	})
	t.Run("the chain is only read", func(t *testing.T) {
		for _, c := range []struct {
			body, words string
			status      int
		}{
			{chainIDCall, `{"jsonrpc":"2.0","id":7,"result":"0x539"}`, 200},
			{`{"id": 1, "method": "eth_getTransactionReceipt", "params": ["0x` + strings.Repeat("0", 64) + `"]}`, `"result":null`, 200},
			{`{"id": 1, "method": "eth_getTransactionReceipt", "params": [1]}`, `"code":-32602`, 200},
			{`[` + chainIDCall + `, {"id": "a", "method": "eth_sendRawTransaction"}]`, `"0x539"},{"jsonrpc":"2.0","id":"a","error":{"code":-32601`, 200},
			{`{"id": 1, "method": "debug_setHead", "params": ["0x0"]}`, "read-only", 200},
			{`{"method": "eth_chainId"}`, "", 204},
			{`{"id": 1,`, `"code":-32700`, 400},
			{`[null]`, `"code":-32600`, 400},
			{`[]`, "1 to 100", 400},
			{`[` + strings.Repeat(chainIDCall+",", 100) + chainIDCall + `]`, "1 to 100", 400},
			{chainIDCall + strings.Repeat(" ", 64<<10), "64 KiB", 400},
		} {
			if r := call(w, c.body); r.status != c.status || !strings.Contains(r.body, c.words) {
				t.Errorf("%.80s gave %d %s, want %d with %s", c.body, r.status, r.body, c.status, c.words)
			}
		}
	})
	t.Run("a replica without the chain says so", func(t *testing.T) {
		api := w.replica(t, func(c *app.Config) { c.Role, c.Limits.Rate = app.RoleAPI, 10 })
		r := call(api, `[`+strings.Repeat(chainIDCall+",", 9)+chainIDCall+`]`)
		equal(t, "its answer", []any{r.status, strings.Contains(r.body, "another replica")}, []any{http.StatusServiceUnavailable, true})
		equal(t, "its answer once the budget is spent", call(api, `[`+strings.Repeat(chainIDCall+",", 9)+chainIDCall+`]`).status, http.StatusTooManyRequests)
	})
	t.Run("a changed record is caught", func(t *testing.T) {
		const swap = `UPDATE iprs SET document = other.document FROM iprs other WHERE ARRAY[iprs.id, other.id] <@ $1 AND iprs.id <> other.id`
		must(w.sql(t).Exec(t.Context(), swap, ids[:2]))(t)
		defer func() { must(w.sql(t).Exec(t.Context(), swap, ids[:2]))(t) }()
		equal(t, "the check", w.anchorCheck(t, hashes[0]), anchorCheck{"MISMATCH", "the record has changed since its hash was taken", true})
	})

	network, onNetwork := publicChain(t)
	w.restart(t, onNetwork)
	_, hash := w.anyIPR(t, ada)
	eventually(t, "the transaction is sent", func() bool { return strings.Contains(w.anchorCheck(t, hash).Details, "waits for a block") })
	equal(t, "the gauges", []float64{w.gauge(t, "exuvia_anchors_pending"), w.gauge(t, "exuvia_anchor_balance_wei")}, []float64{1, params.Ether})
	network.Commit()
	w.awaitConfirmation(t, hash)
	equal(t, "an anchor on the local chain", w.anchorCheck(t, deal), anchorCheck{ChainStatus: "CONFIRMED"})

	t.Run("an export with anchors on both chains verifies", func(t *testing.T) {
		m := newMachine(t)
		file := must(os.Create(filepath.Join(m.dir, "ada.jsonl")))(t)
		must(ada.Export(t.Context(), file, client.ExportOptions{}))(t)
		check(t, file.Close())
		args := []string{"verify", file.Name(), "--eth-rpc-url", w.server.Config.Anchors.RPCURL, "--sender", must(ada.Anchor(t.Context(), hash))(t).Transaction.Sender}
		failsWith(t, m.fails(t, args...), "the anchor is from")
		args = append(args, "--sender", must(ada.Anchor(t.Context(), deal))(t).Transaction.Sender)
		failsWith(t, m.fails(t, args...), "has no transaction")
		m.run(t, append(args, "--eth-rpc-url", w.server.URL+"/chain")...)
	})
}
