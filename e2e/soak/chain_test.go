package soak

import (
	"context"
	"encoding/hex"
	"io"
	"log"
	"math/big"
	"net"
	"net/http"
	"net/http/httputil"
	"net/netip"
	"net/url"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/core/types"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/ethereum/go-ethereum/eth/ethconfig"
	"github.com/ethereum/go-ethereum/ethclient/simulated"
	"github.com/ethereum/go-ethereum/node"
	"github.com/ethereum/go-ethereum/params"

	"github.com/exuvia-dev/exuvia/protocol"
)

// gatewayVariable makes the test binary a gateway to the node that it names.
const gatewayVariable = "SOAK_GATEWAY_TO"

// A blockchain stands for a public one. Its node makes a block every second
// whatever happens, and it is the gateway in front of it that fails.
type blockchain struct {
	node    *simulated.Backend
	gateway *process
	// key pays for anchors.
	key string
}

func startChain(ctx context.Context, t *testing.T) *blockchain {
	t.Helper()
	key, address := must(crypto.GenerateKey())(t), netip.MustParseAddrPort(reservePort(t))
	funds := types.GenesisAlloc{crypto.PubkeyToAddress(key.PublicKey): {Balance: big.NewInt(params.Ether)}}
	b := &blockchain{key: hex.EncodeToString(crypto.FromECDSA(key)), gateway: newProcess(t, "gateway", "/")}
	b.node = simulated.NewBackend(funds, func(c *node.Config, eth *ethconfig.Config) {
		c.HTTPHost, c.HTTPPort, c.HTTPModules = address.Addr().String(), int(address.Port()), []string{"eth"}
		eth.TrieCleanCache, eth.TrieDirtyCache, eth.SnapshotCache = 0, 0, 0
	})
	var miner sync.WaitGroup
	miner.Go(func() {
		for sleep(t.Context(), time.Second) {
			b.node.Commit()
		}
	})
	t.Cleanup(func() {
		miner.Wait()
		check(t, b.node.Close())
	})
	b.gateway.command = []string{must(os.Executable())(t), b.gateway.address}
	b.gateway.env = append(b.gateway.env, gatewayVariable+"="+address.String())
	check(t, b.gateway.start(ctx))
	return b
}

// serveGateway forwards requests until the test that started it has gone.
func serveGateway(address, node string) {
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", address)
	if err != nil {
		log.Fatal(err)
	}
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: node})
	go func() { log.Fatal(http.Serve(listener, proxy)) }() //nolint:gosec // Only the replicas call it.
	_, _ = io.Copy(io.Discard, os.Stdin)
	os.Exit(0)
}

// roots counts the transactions that anchor each root, in every block there is.
func (b *blockchain) roots(ctx context.Context) (map[protocol.Hash]int, error) {
	head, err := b.node.Client().BlockNumber(ctx)
	if err != nil {
		return nil, err
	}
	roots := map[protocol.Hash]int{}
	for number := range head + 1 {
		block, err := b.node.Client().BlockByNumber(ctx, new(big.Int).SetUint64(number))
		if err != nil {
			return nil, err
		}
		for _, tx := range block.Transactions() {
			if root, ok := protocol.ParseAnchorCalldata(tx.Data()); ok {
				roots[root]++
			}
		}
	}
	return roots, nil
}
