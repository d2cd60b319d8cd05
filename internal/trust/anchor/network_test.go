package anchor_test

import (
	"encoding/hex"
	"encoding/json"
	"io"
	"math/big"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/core/types"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/ethereum/go-ethereum/eth/ethconfig"
	"github.com/ethereum/go-ethereum/ethclient/simulated"
	"github.com/ethereum/go-ethereum/node"
	"github.com/ethereum/go-ethereum/params"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// apiKey is in the node's URL, as a provider's would be.
const apiKey = "s3cr3t"

// A fault stands between a worker and the node. It gets each call's method and
// a function that asks the node, and returns the reply, or nil for an error page.
type fault func(method string, ask func() []byte) []byte

// network is a public chain: a go-ethereum node that makes blocks when the test
// says so, behind an HTTP endpoint that the test can break.
type network struct {
	*simulated.Backend
	t        *testing.T
	endpoint *httptest.Server
	fault    atomic.Pointer[fault]
	// rich is the key of the only account with funds.
	rich string
}

func newNetwork(t *testing.T) (*network, *worker) {
	n, socket := &network{t: t, rich: newKey()}, filepath.Join(localtest.TempDir(t), "node.ipc")
	n.Backend = simulated.NewBackend(types.GenesisAlloc{addressOf(n.rich): {Balance: big.NewInt(params.Ether)}},
		func(c *node.Config, eth *ethconfig.Config) {
			c.IPCPath = socket
			eth.TrieCleanCache, eth.TrieDirtyCache, eth.SnapshotCache = 0, 0, 0
		})
	t.Cleanup(func() { check(n.Close()) })
	n.Commit()
	n.heal()
	n.endpoint = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body := must(io.ReadAll(r.Body))
		var call struct{ Method string }
		check(json.Unmarshal(body, &call))
		reply := (*n.fault.Load())(call.Method, func() (reply []byte) {
			conn := must(new(net.Dialer).DialContext(t.Context(), "unix", socket))
			defer conn.Close()
			must(conn.Write(body))
			check(json.NewDecoder(conn).Decode((*json.RawMessage)(&reply)))
			return reply
		})
		if reply == nil {
			http.Error(w, "no upstream for "+apiKey, http.StatusBadGateway)
		}
		_, _ = w.Write(reply) //nolint:gosec // It is the node's JSON.
	}))
	t.Cleanup(n.endpoint.Close)
	return n, settings{PostgresURL: localtest.Postgres(t), RPCURL: n.endpoint.URL + "/" + apiKey, Key: n.rich}.start(t)
}

func (n *network) heal() { n.on("", nil) }

// on applies a fault to the calls of one method.
func (n *network) on(method string, instead func(ask func() []byte) []byte) {
	n.fault.Store(new(fault(func(called string, ask func() []byte) []byte {
		if called == method {
			return instead(ask)
		}
		return ask()
	})))
}

// answer makes the node give a fixed result to one method, without hearing the call.
func (n *network) answer(method, result string) {
	n.on(method, func(func() []byte) []byte { return []byte(`{"jsonrpc":"2.0","id":1,"result":"` + result + `"}`) })
}

func (n *network) mine(blocks int) {
	for range blocks {
		n.Commit()
	}
}

// mined returns how many of an account's transactions are in blocks.
func (n *network) mined(key string) uint64 {
	return must(n.Client().NonceAt(n.t.Context(), addressOf(key), nil))
}

// transact puts a transaction of the rich account in a block, behind the workers' backs.
func (n *network) transact(to common.Address, wei int64, data []byte) *types.Transaction {
	id := params.AllDevChainProtocolChanges.ChainID
	tx := types.MustSignNewTx(must(crypto.HexToECDSA(n.rich)), types.LatestSignerForChainID(id), &types.DynamicFeeTx{
		ChainID: id, Nonce: n.mined(n.rich), To: &to, Value: big.NewInt(wei), Data: data,
		Gas: 500_000, GasTipCap: big.NewInt(params.GWei), GasFeeCap: big.NewInt(10 * params.GWei),
	})
	check(n.Client().SendTransaction(n.t.Context(), tx))
	n.Commit()
	return tx
}

func newKey() string { return hex.EncodeToString(crypto.FromECDSA(must(crypto.GenerateKey()))) }

func addressOf(key string) common.Address {
	return crypto.PubkeyToAddress(must(crypto.HexToECDSA(key)).PublicKey)
}
