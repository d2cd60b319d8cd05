package protocol

import (
	"bytes"
	"encoding/hex"
	"time"
)

const calldataPrefix = "MolTrust/DocumentIntegrity/1 SHA256:"

// AnchorCalldata returns the data of the transaction that anchors a root.
func AnchorCalldata(root Hash) []byte { return hex.AppendEncode([]byte(calldataPrefix), root[:]) }

// ParseAnchorCalldata returns the root that a transaction's data anchors, if any.
func ParseAnchorCalldata(data []byte) (root Hash, ok bool) {
	digits, prefixed := bytes.CutPrefix(data, []byte(calldataPrefix))
	return root, prefixed && root.UnmarshalText(append([]byte(hashPrefix), digits...)) == nil
}

// An AnchorTransaction says where a root is anchored: in a transaction of no
// value from Sender to itself. It is a claim until a node confirms it.
type AnchorTransaction struct {
	ChainID uint64 `json:"chain_id"`
	// Local marks a server's own chain, which proves no more than its operator's word.
	Local       bool      `json:"local"`
	Sender      string    `json:"sender"`
	Hash        string    `json:"tx_hash"`
	BlockNumber uint64    `json:"block_number"`
	BlockTime   time.Time `json:"block_time"`
}
