// Package devnet runs the local chain: a go-ethereum node inside this process,
// with no peers and no ports, that makes a block only when there is an anchor.
package devnet

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/core/rawdb"
	"github.com/ethereum/go-ethereum/eth"
	"github.com/ethereum/go-ethereum/eth/catalyst"
	"github.com/ethereum/go-ethereum/eth/ethconfig"
	"github.com/ethereum/go-ethereum/log"
	"github.com/ethereum/go-ethereum/node"
	"github.com/ethereum/go-ethereum/p2p"
	"github.com/ethereum/go-ethereum/rpc"

	"github.com/exuvia-dev/exuvia/internal/platform/chain"
)

// go-ethereum ends the process when it can't write to its disk, and would do so
// without a word. The wrapper keeps it from replacing slog's default too.
func init() {
	log.SetDefault(struct{ log.Logger }{log.NewLogger(log.LogfmtHandlerWithLevel(os.Stderr, log.LevelCrit))})
}

// A Node is the running chain.
type Node struct {
	// Sender has the one account with funds.
	Sender chain.Sender
	// RPC reaches every method of the node, not only those that read.
	RPC *rpc.Client
	// Seal puts the transactions that wait into a block, and returns once the
	// chain is on the disk. One caller at a time may seal.
	Seal  func(context.Context) error
	close func() error
}

// engine is go-ethereum's side of a [Node]. It is reached through functions, or
// every package that can reach a Node would compile its generic code again.
type engine struct {
	stack   *node.Node
	eth     *eth.Ethereum
	journal *journal
	beacon  *catalyst.SimulatedBeacon
}

// start opens the chain in dir, or begins one there.
func start(dir string, key *chain.Key) (*Node, error) {
	stack, err := node.New(&node.Config{Name: "node", DataDir: dir, P2P: p2p.Config{NoDiscovery: true, NoDial: true}})
	if err != nil {
		return nil, err
	}
	n := &engine{stack: stack}
	if err := n.run(key.Address); err != nil {
		return nil, errors.Join(err, stack.Close())
	}
	client := stack.Attach()
	return &Node{
		Sender: chain.Sender{Reader: chain.NewReader(client), Key: key}, RPC: client, Seal: n.seal,
		close: func() error {
			client.Close()
			return errors.Join(n.beacon.Stop(), n.journal.file.Close(), stack.Close())
		},
	}, nil
}

func (n *engine) run(account common.Address) (err error) {
	config := ethconfig.Defaults
	config.SyncMode = ethconfig.FullSync
	// Any other way of keeping state holds recent blocks in memory, where a crash loses them.
	config.NoPruning, config.StateScheme = true, rawdb.HashScheme
	config.DatabaseCache, config.TrieCleanCache, config.TrieDirtyCache, config.SnapshotCache = 0, 0, 0, 0
	config.NoPrefetch, config.NoPrecompileCache, config.LogNoHistory = true, true, true
	config.TransactionHistory = 0 // All of them stay indexed.
	// What is unsent or unsealed is in PostgreSQL, so the pools need no files.
	config.TxPool.NoLocals, config.TxPool.Journal, config.BlobPool.Datadir = true, "", ""
	if config.Genesis, err = n.genesis(account); err != nil {
		return err
	}
	if n.eth, err = eth.New(n.stack, &config); err != nil {
		return err
	}
	if err := n.stack.Start(); err != nil {
		return err
	}
	if err := n.saveGenesis(); err != nil {
		return err
	}
	if n.journal, err = openJournal(n.stack.DataDir(), n.eth.BlockChain()); err != nil {
		return err
	}
	if n.beacon, err = catalyst.NewSimulatedBeacon(0, common.Address{}, n.eth); err != nil {
		return errors.Join(err, n.journal.file.Close())
	}
	return nil
}

func (n *engine) seal(ctx context.Context) error {
	if err := n.eth.TxPool().Sync(); err != nil {
		return err
	}
	if waiting, _ := n.eth.TxPool().Stats(); waiting > 0 {
		// No two blocks share a second, so a burst would push their times into the future.
		next := time.Unix(int64(n.eth.BlockChain().CurrentBlock().Time)+1, 0) //nolint:gosec // It came from this clock.
		select {
		case <-time.After(min(time.Until(next), time.Second)):
		case <-ctx.Done():
			return ctx.Err()
		}
		n.beacon.Commit()
	}
	if err := n.eth.ChainDb().SyncKeyValue(); err != nil {
		return err
	}
	return n.journal.catchUp()
}
