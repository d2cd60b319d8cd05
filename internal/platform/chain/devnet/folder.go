package devnet

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/ethereum/go-ethereum/node"

	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// ClaimSetting holds the address of the key in the folder that has the chain.
const ClaimSetting = "local_chain_sender"

// The reasons why a replica has no local chain to offer. Neither says anything
// about an anchor.
var (
	ErrElsewhere = &chain.Trouble{Message: "the local chain is in another replica's data folder, and only that replica can reach it; " +
		"replicas can share a chain through --eth-rpc-url"}
	ErrNone = &chain.Trouble{Message: "this server has no local chain, since it anchors on a public one"}
)

// A Folder is where a replica would keep its database's local chain. A database
// has one such chain, in the first folder that needed it.
type Folder struct {
	DB *store.DB
	// Dir is empty on a replica that must leave the chain to the others.
	Dir string
	// Retired says that anchors now go elsewhere, so no chain is to be begun.
	Retired bool

	node atomic.Pointer[Node]
	// mu guards starting and stopping. It is never held while the database is asked.
	mu     sync.Mutex
	closed bool
}

// Open returns the chain's node, which it starts on first use.
func (f *Folder) Open(ctx context.Context) (*Node, error) {
	if running := f.node.Load(); running != nil {
		return running, nil
	}
	key, err := f.claim(ctx)
	if err != nil {
		return nil, err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return nil, &chain.Trouble{Message: "the server is shutting down"}
	}
	if running := f.node.Load(); running != nil {
		return running, nil
	}
	started, err := start(f.Dir, key)
	if errors.Is(err, node.ErrDatadirUsed) {
		return nil, ErrElsewhere
	}
	f.node.Store(started)
	return started, unopened(err)
}

// claim returns the chain's key if this folder has the chain, or may begin it.
func (f *Folder) claim(ctx context.Context) (*chain.Key, error) {
	claimed, err := store.Optional(f.DB.Ent(ctx).Setting.Get(ctx, ClaimSetting))
	if err != nil {
		return nil, err
	}
	if claimed == nil && f.Retired {
		return nil, ErrNone
	}
	if _, err := os.Stat(filepath.Join(f.Dir, KeyFile)); f.Dir == "" || claimed != nil && errors.Is(err, fs.ErrNotExist) {
		return nil, ErrElsewhere
	}
	key, err := f.key()
	switch {
	case err != nil:
		return nil, unopened(err)
	case claimed == nil:
		// Another folder may get there first, so what was stored is read again.
		if err := f.DB.Exec(ctx, `INSERT INTO settings (id, value) VALUES ($1, $2) ON CONFLICT DO NOTHING`, ClaimSetting, key.Address.Hex()); err != nil {
			return nil, err
		}
		return f.claim(ctx)
	case claimed.Value != key.Address.Hex():
		return nil, ErrElsewhere
	}
	return key, nil
}

func (f *Folder) key() (*chain.Key, error) {
	text, err := local.Secret(f.Dir, KeyFile)
	if err != nil {
		return nil, err
	}
	return chain.ParseKey(text)
}

func unopened(err error) error {
	if err == nil {
		return nil
	}
	return &chain.Trouble{Message: "the local chain can't be opened; the server's log says why", Cause: err}
}

// Close stops the node if it was started.
func (f *Folder) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
	if running := f.node.Swap(nil); running != nil {
		return running.close()
	}
	return nil
}
