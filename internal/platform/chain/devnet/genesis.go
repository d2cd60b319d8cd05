package devnet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/core"
	"github.com/ethereum/go-ethereum/core/rawdb"
	"github.com/ethereum/go-ethereum/node"

	"github.com/exuvia-dev/exuvia/internal/atomicfile"
)

const gasLimit = 30_000_000

// genesis is nil for a chain that has begun. That keeps the first block and the
// rules that it stored, whatever a later go-ethereum would choose. For the same
// reason a chain that is being rebuilt takes them from its file.
func (n *engine) genesis(account common.Address) (*core.Genesis, error) {
	db, err := n.stack.OpenDatabaseWithOptions("chaindata", node.DatabaseOptions{})
	if err != nil {
		return nil, err
	}
	begun := rawdb.ReadCanonicalHash(db, 0) != (common.Hash{})
	if err := db.Close(); err != nil || begun {
		return nil, err
	}
	text, err := os.ReadFile(n.genesisPath())
	if errors.Is(err, fs.ErrNotExist) {
		return core.DeveloperGenesisBlock(gasLimit, &account), nil
	}
	genesis := new(core.Genesis)
	if err == nil {
		err = json.Unmarshal(text, genesis)
	}
	if err != nil {
		return nil, fmt.Errorf("read %s: %w", n.genesisPath(), err)
	}
	return genesis, nil
}

func (n *engine) saveGenesis() error {
	if _, err := os.Stat(n.genesisPath()); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	genesis, err := core.ReadGenesis(n.eth.ChainDb())
	if err != nil {
		return err
	}
	return atomicfile.Write(n.genesisPath(), func(w io.Writer) error { return json.NewEncoder(w).Encode(genesis) })
}

func (n *engine) genesisPath() string { return filepath.Join(n.stack.DataDir(), GenesisFile) }
