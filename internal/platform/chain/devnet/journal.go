package devnet

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/ethereum/go-ethereum/core"
	"github.com/ethereum/go-ethereum/core/types"
	"github.com/ethereum/go-ethereum/rlp"
	"github.com/ethereum/go-ethereum/trie"
)

// A journal is a file of all blocks but the genesis, in RLP. The node's own
// database can't be copied while it runs. This file only grows, so it can be,
// and a node that lacks any of its blocks takes them from it.
type journal struct {
	file  *os.File
	chain *core.BlockChain
	end   mark
}

// A mark is the place in a journal after one block.
type mark struct {
	block  *types.Block // It is nil at the start.
	offset int64
}

func (m mark) height() uint64 {
	if m.block == nil {
		return 0
	}
	return m.block.NumberU64()
}

func (m mark) precedes(next *types.Block) bool {
	return next.NumberU64() == m.height()+1 && (m.block == nil || next.ParentHash() == m.block.Hash()) &&
		next.TxHash() == types.DeriveSha(next.Transactions(), trie.NewStackTrie(nil))
}

// scan visits the blocks up to a height, and stops early where the file ends or is damaged.
func scan(file *os.File, height uint64, visit func(*types.Block) error) (end mark, err error) {
	info, err := file.Stat()
	if err != nil {
		return end, err
	}
	stream := rlp.NewStream(bufio.NewReader(io.NewSectionReader(file, 0, info.Size())), uint64(info.Size())) //nolint:gosec // No size is negative.
	for end.height() < height {
		block := new(types.Block)
		err := stream.Decode(block)
		if unreadable, ok := errors.AsType[*os.PathError](err); ok {
			return end, unreadable
		}
		if err != nil || !end.precedes(block) {
			break
		}
		if err := visit(block); err != nil {
			return end, err
		}
		end = mark{block, end.offset + int64(block.Size())} //nolint:gosec // It fits in the file.
	}
	return end, nil
}

// openJournal leaves the journal in dir and the chain with the same blocks.
func openJournal(dir string, chain *core.BlockChain) (*journal, error) {
	file, err := os.OpenFile(filepath.Join(filepath.Clean(dir), BlocksFile), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	j := &journal{file: file, chain: chain}
	if err := j.reconcile(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return j, nil
}

func (j *journal) reconcile() (err error) {
	if j.end, err = scan(j.file, math.MaxUint64, j.replay); err != nil {
		return err
	}
	// Damage to the last header breaks no link, so only the chain can reveal it.
	if last := j.end.block; last != nil && last.Hash() != j.chain.GetCanonicalHash(last.NumberU64()) {
		j.end = mark{}
	}
	if err := j.file.Truncate(j.end.offset); err != nil {
		return err
	}
	return j.catchUp()
}

func (j *journal) replay(block *types.Block) error {
	if block.NumberU64() <= j.chain.CurrentBlock().Number.Uint64() {
		return nil
	}
	if _, err := j.chain.InsertChain(types.Blocks{block}); err != nil {
		return fmt.Errorf("replay block %d of %s: %w", block.NumberU64(), j.file.Name(), err)
	}
	// Nothing reorganises this chain.
	j.chain.SetSafe(block.Header())
	j.chain.SetFinalized(block.Header())
	return nil
}

// catchUp adds the chain's new blocks. After a failure the next call writes over what this one left.
func (j *journal) catchUp() error {
	for j.end.height() < j.chain.CurrentBlock().Number.Uint64() {
		block := j.chain.GetBlockByNumber(j.end.height() + 1)
		if block == nil {
			return fmt.Errorf("the chain has lost block %d", j.end.height()+1)
		}
		encoded, err := rlp.EncodeToBytes(block)
		if err != nil {
			return err
		}
		if _, err := j.file.WriteAt(encoded, j.end.offset); err != nil {
			return err
		}
		j.end = mark{block, j.end.offset + int64(len(encoded))}
	}
	return j.file.Sync()
}
