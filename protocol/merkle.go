package protocol

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"math/bits"
	"slices"
)

// A MerkleTree commits to a list of hashes. A node is the SHA-256 of its two
// children's raw bytes, left then right, and a level with an odd number of nodes
// repeats its last. The root of a single leaf is that leaf.
type MerkleTree struct {
	levels [][]Hash // The leaves first, the root last.
}

// NewMerkleTree builds the tree of one or more distinct leaves. With a repeated
// leaf, two different lists could have one root.
func NewMerkleTree(leaves []Hash) (*MerkleTree, error) {
	seen := make(map[Hash]bool, len(leaves))
	for _, leaf := range leaves {
		seen[leaf] = true
	}
	if len(leaves) == 0 || len(seen) < len(leaves) {
		return nil, errors.New("a Merkle tree needs one or more leaves, all different")
	}
	t := &MerkleTree{levels: [][]Hash{slices.Clone(leaves)}}
	for level := leaves; len(level) > 1; {
		var above []Hash
		for pair := range slices.Chunk(level, 2) {
			above = append(above, parentOf(pair[0], pair[len(pair)-1]))
		}
		t.levels, level = append(t.levels, above), above
	}
	return t, nil
}

func parentOf(left, right Hash) Hash { return HashOf(append(left[:], right[:]...)) }

// Root returns the hash that stands for all the leaves.
func (t *MerkleTree) Root() Hash { return t.levels[len(t.levels)-1][0] }

// Proof returns the proof of the leaf at an index, counted from 0.
func (t *MerkleTree) Proof(index int) MerkleProof {
	p := MerkleProof{Root: t.Root(), Leaf: t.levels[0][index], Index: index, Count: len(t.levels[0])}
	for height, level := range t.levels[:len(t.levels)-1] {
		p.Siblings = append(p.Siblings, level[min(index>>height^1, len(level)-1)])
	}
	return p
}

// A MerkleProof shows that a leaf is under a root. Its JSON is MolTrust's, with
// hashes in "0x" hex, and the number of leaves added.
type MerkleProof struct {
	Root, Leaf   Hash
	Siblings     []Hash // From the leaf upwards.
	Index, Count int
}

// Proves reports whether the proof leads from this leaf to its root. Compute the
// leaf from the document: the one in the proof is only a claim.
func (p MerkleProof) Proves(leaf Hash) bool {
	if leaf != p.Leaf || p.Index < 0 || p.Index >= p.Count || len(p.Siblings) != bits.Len(uint(p.Count-1)) { //nolint:gosec // Count is positive here.
		return false
	}
	node, at, width := leaf, p.Index, p.Count
	for _, sibling := range p.Siblings {
		if repeated := at^1 == width; repeated != (sibling == node) {
			return false
		}
		if at%2 == 0 {
			node = parentOf(node, sibling)
		} else {
			node = parentOf(sibling, node)
		}
		at, width = at/2, (width+1)/2
	}
	return node == p.Root
}

type merkleProofJSON struct {
	Root     hexHash   `json:"root"`
	Leaf     hexHash   `json:"leaf"`
	Siblings []hexHash `json:"proof"`
	Index    int       `json:"leaf_index"`
	Count    int       `json:"leaf_count"`
}

// MarshalJSON writes root, leaf, proof, leaf_index and leaf_count.
func (p MerkleProof) MarshalJSON() ([]byte, error) {
	out := merkleProofJSON{hexHash(p.Root), hexHash(p.Leaf), make([]hexHash, len(p.Siblings)), p.Index, p.Count}
	for i, sibling := range p.Siblings {
		out.Siblings[i] = hexHash(sibling)
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads what [MerkleProof.MarshalJSON] writes.
func (p *MerkleProof) UnmarshalJSON(raw []byte) error {
	var in merkleProofJSON
	if err := json.Unmarshal(raw, &in); err != nil {
		return err
	}
	*p = MerkleProof{Root: Hash(in.Root), Leaf: Hash(in.Leaf), Index: in.Index, Count: in.Count}
	for _, sibling := range in.Siblings {
		p.Siblings = append(p.Siblings, Hash(sibling))
	}
	return nil
}

// hexHash is a hash as Ethereum's tools spell it.
type hexHash Hash

func (h hexHash) MarshalText() ([]byte, error) { return hex.AppendEncode([]byte("0x"), h[:]), nil }

func (h *hexHash) UnmarshalText(text []byte) error {
	digits, prefixed := cutPrefixFold(string(text), "0x")
	if !prefixed || (*Hash)(h).UnmarshalText([]byte(hashPrefix+digits)) != nil {
		return errors.New(`invalid hash: write "0x" and 64 hex digits`)
	}
	return nil
}
