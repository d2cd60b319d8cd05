package devnet

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/core/types"
	"github.com/ethereum/go-ethereum/rlp"
)

// Whatever follows a whole block, the scan keeps that block and ends inside the file.
func FuzzScan(f *testing.F) {
	encode := func(header *types.Header) []byte {
		header.TxHash = types.EmptyTxsHash
		raw, err := rlp.EncodeToBytes(types.NewBlockWithHeader(header))
		if err != nil {
			f.Fatal(err)
		}
		return raw
	}
	header := &types.Header{Number: common.Big1}
	first := encode(header)
	second := encode(&types.Header{Number: common.Big2, ParentHash: header.Hash()})
	for _, tail := range [][]byte{nil, first, second, second[:len(second)-1], {0xfb, 0xff, 0xff, 0xff, 0xff}} {
		f.Add(tail)
	}
	f.Fuzz(func(t *testing.T, tail []byte) {
		file, err := os.Create(filepath.Join(t.TempDir(), BlocksFile))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		size, _ := file.WriteString(string(first) + string(tail))
		var visited uint64
		end, err := scan(file, math.MaxUint64, func(*types.Block) error { visited++; return nil })
		if err != nil || visited == 0 || end.height() != visited || end.offset < int64(len(first)) || end.offset > int64(size) {
			t.Errorf("visited %d blocks of %d bytes, and ended at block %d, byte %d, with %v", visited, size, end.height(), end.offset, err)
		}
	})
}
