package protocol_test

import (
	"crypto/sha256"
	"encoding/json"
	"reflect"
	"slices"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

func merkleTree(t *testing.T, n int) (*protocol.MerkleTree, []protocol.Hash) {
	t.Helper()
	leaves := make([]protocol.Hash, n)
	for i := range leaves {
		leaves[i] = protocol.HashOf([]byte{byte(i)})
	}
	tree, err := protocol.NewMerkleTree(leaves)
	if err != nil {
		t.Fatal(err)
	}
	return tree, leaves
}

func TestEveryLeafOfEveryBatchSizeReachesTheRoot(t *testing.T) {
	for n := 1; n <= 256; n++ {
		tree, leaves := merkleTree(t, n)
		for i, leaf := range leaves {
			if proof := tree.Proof(i); !proof.Proves(leaf) || proof.Root != tree.Root() {
				t.Fatalf("leaf %d of %d does not reach the root", i, n)
			}
		}
	}
}

func TestAnOddLevelRepeatsItsLastNode(t *testing.T) {
	tree, l := merkleTree(t, 3)
	left, right := sha256.Sum256(slices.Concat(l[0][:], l[1][:])), sha256.Sum256(slices.Concat(l[2][:], l[2][:]))
	if tree.Root() != sha256.Sum256(slices.Concat(left[:], right[:])) {
		t.Errorf("the root is %s", tree.Root())
	}
	if _, err := protocol.NewMerkleTree(append(l, l[2])); err == nil {
		t.Error("a repeated leaf was taken, which gives the same root")
	}
}

func TestAWrongProofProvesNothing(t *testing.T) {
	tree, leaves := merkleTree(t, 5)
	for name, spoil := range map[string]func(*protocol.MerkleProof){
		"another index":         func(p *protocol.MerkleProof) { p.Index = 3 },
		"the repeat's index":    func(p *protocol.MerkleProof) { p.Index, p.Count = 5, 6 },
		"a negative index":      func(p *protocol.MerkleProof) { p.Index = -4 },
		"another count":         func(p *protocol.MerkleProof) { p.Count = 8 },
		"another sibling":       func(p *protocol.MerkleProof) { p.Siblings[2][0]++ },
		"a sibling too few":     func(p *protocol.MerkleProof) { p.Siblings = p.Siblings[1:] },
		"another root":          func(p *protocol.MerkleProof) { p.Root[0]++ },
		"another leaf's proof":  func(p *protocol.MerkleProof) { *p = tree.Proof(0) },
		"a proof of no content": func(p *protocol.MerkleProof) { *p = protocol.MerkleProof{} },
	} {
		proof := tree.Proof(4)
		if spoil(&proof); proof.Proves(leaves[4]) {
			t.Errorf("%s passes", name)
		}
	}
}

func TestProofsAndCalldataReadBack(t *testing.T) {
	tree, _ := merkleTree(t, 6)
	raw, _ := json.Marshal(tree.Proof(5))
	var read protocol.MerkleProof
	if err := json.Unmarshal(raw, &read); err != nil || !reflect.DeepEqual(read, tree.Proof(5)) {
		t.Errorf("%s reads as %v, %v", raw, read, err)
	}
	calldata := protocol.AnchorCalldata(tree.Root())
	if root, ok := protocol.ParseAnchorCalldata(calldata); !ok || root != tree.Root() {
		t.Errorf("%s reads as %s", calldata, root)
	}
	if _, ok := protocol.ParseAnchorCalldata(calldata[1:]); ok {
		t.Error("other calldata reads as an anchor")
	}
}
