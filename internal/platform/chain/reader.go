// Package chain reads and writes anchors on an Ethereum network, through the
// JSON-RPC of any node. The same code drives Base and the local chain.
//
// It never asks for a whole block, because those of Base hold a type of
// transaction that go-ethereum can't decode.
package chain

import (
	"context"
	"errors"
	"math/big"
	"net/http"
	"net/url"
	"time"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/common/hexutil"
	"github.com/ethereum/go-ethereum/common/lru"
	"github.com/ethereum/go-ethereum/ethclient"
	"github.com/ethereum/go-ethereum/rpc"
)

const (
	callTimeout = 10 * time.Second
	// finalDepth stands in for finality on a node that names no finalized block.
	finalDepth = 1024
	remembered = 10_000
)

// A Reader asks one node. It needs no key, and when the node fails it, its
// methods return a [*Trouble].
type Reader struct {
	eth *ethclient.Client
	// settled holds anchors that were found in a final block.
	settled *lru.Cache[anchor, struct{}]
}

// Dial returns a reader of the node at an HTTP or HTTPS URL. It does not connect
// yet, so it fails only if the URL is malformed.
func Dial(rpcURL string) (*Reader, error) {
	// The parser's error may quote an API key.
	parsed, err := url.Parse(rpcURL)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Host == "" {
		return nil, errors.New("the chain's RPC URL should read like https://mainnet.base.org")
	}
	client, err := rpc.DialOptions(context.Background(), rpcURL, rpc.WithHTTPClient(&http.Client{Timeout: callTimeout}))
	if err != nil {
		return nil, trouble(err)
	}
	return NewReader(client), nil
}

// NewReader returns a reader that asks through a connection of the caller's.
func NewReader(client *rpc.Client) *Reader {
	return &Reader{eth: ethclient.NewClient(client), settled: lru.NewCache[anchor, struct{}](remembered)}
}

// ID returns the number of the node's chain, such as 8453 for Base.
func (r *Reader) ID(ctx context.Context) (uint64, error) {
	var id hexutil.Uint64
	err := r.call(ctx, &id, "eth_chainId")
	return uint64(id), err
}

// Balance returns what an account holds, in wei.
func (r *Reader) Balance(ctx context.Context, account common.Address) (*big.Int, error) {
	balance, err := r.eth.BalanceAt(ctx, account, nil)
	return balance, trouble(err)
}

// An Inclusion is the place of a transaction in the chain.
type Inclusion struct {
	Block     uint64
	Time      time.Time
	Succeeded bool
}

// Find returns where a transaction is, or nil if it is in no block.
func (r *Reader) Find(ctx context.Context, tx common.Hash) (*Inclusion, error) {
	var receipt *struct {
		Status      hexutil.Uint64
		BlockNumber hexutil.Uint64
		BlockHash   common.Hash
	}
	if err := r.call(ctx, &receipt, "eth_getTransactionReceipt", tx); err != nil || receipt == nil {
		return nil, err
	}
	// A receipt can run ahead of its block, or outlive it in a reorganisation.
	block, err := r.header(ctx, receipt.BlockNumber)
	if err != nil || block == nil || block.Hash != receipt.BlockHash {
		return nil, err
	}
	at := time.Unix(int64(block.Timestamp), 0).UTC() //nolint:gosec // A time that overflows matches no anchor.
	return &Inclusion{Block: uint64(block.Number), Time: at, Succeeded: receipt.Status == 1}, nil
}

// Final returns the number of the last block that no reorganisation can undo.
func (r *Reader) Final(ctx context.Context) (uint64, error) {
	block, err := r.header(ctx, rpc.FinalizedBlockNumber)
	if err == nil && block != nil {
		return uint64(block.Number), nil
	}
	if _, refused := errors.AsType[rpc.Error](err); err != nil && !refused {
		return 0, err
	}
	return r.behindHead(ctx, finalDepth)
}

func (r *Reader) behindHead(ctx context.Context, depth uint64) (uint64, error) {
	head, err := r.eth.BlockNumber(ctx)
	return head - min(head, depth), trouble(err)
}

// header holds only the fields that every kind of chain agrees on.
type header struct {
	Hash              common.Hash
	Number, Timestamp hexutil.Uint64
	BaseFeePerGas     *hexutil.Big
}

func (r *Reader) header(ctx context.Context, number any) (block *header, err error) {
	err = r.call(ctx, &block, "eth_getBlockByNumber", number, false)
	return block, err
}

func (r *Reader) call(ctx context.Context, result any, method string, args ...any) error {
	return trouble(r.eth.Client().CallContext(ctx, result, method, args...))
}
