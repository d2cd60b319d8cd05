package devnet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/ethereum/go-ethereum/core/types"

	"github.com/exuvia-dev/exuvia/internal/platform/chain"
)

// These files in a chain's folder are enough to [Rebuild] it.
const (
	KeyFile     = "sender.key"
	GenesisFile = "genesis.json"
	BlocksFile  = "blocks.rlp"
)

// Copy passes to add the files of the sender's chain in dir, as they were when
// it had reached the height. The chain may be running.
func Copy(dir, sender string, height uint64, add func(name string, content io.Reader) error) error {
	text, key, err := readKey(dir)
	if errors.Is(err, os.ErrNotExist) || err == nil && key.Address.Hex() != sender {
		return fmt.Errorf("the database's local chain is not in %s: name the data folder of the replica that has it with --data", dir)
	}
	if err != nil {
		return err
	}
	if err := add(KeyFile, bytes.NewReader(text)); err != nil || height == 0 {
		return err
	}
	genesis, err := os.ReadFile(filepath.Join(filepath.Clean(dir), GenesisFile))
	if err != nil {
		return mendable(err)
	}
	if err := add(GenesisFile, bytes.NewReader(genesis)); err != nil {
		return err
	}
	return copyBlocks(dir, height, add)
}

func copyBlocks(dir string, height uint64, add func(string, io.Reader) error) error {
	file, err := os.Open(filepath.Join(filepath.Clean(dir), BlocksFile))
	if err != nil {
		return mendable(err)
	}
	defer file.Close()
	end, err := scan(file, height, func(*types.Block) error { return nil })
	if err != nil {
		return err
	}
	if end.height() < height {
		return mendable(fmt.Errorf("the database has an anchor in block %d, but %s is whole only up to block %d", height, file.Name(), end.height()))
	}
	return add(BlocksFile, io.NewSectionReader(file, 0, end.offset))
}

func mendable(err error) error {
	return fmt.Errorf("%w; to have the file written again, restart the server and run `exuvia admin anchors`", err)
}

// Rebuild makes the node's database from the files that [Copy] gave, by
// checking and running every block.
func Rebuild(dir string) error {
	_, key, err := readKey(dir)
	if err != nil {
		return err
	}
	node, err := start(dir, key)
	if err != nil {
		return err
	}
	return node.close()
}

func readKey(dir string) (text []byte, key *chain.Key, err error) {
	if text, err = os.ReadFile(filepath.Join(filepath.Clean(dir), KeyFile)); err == nil {
		key, err = chain.ParseKey(string(text))
	}
	return text, key, err
}
