package protocol_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

// askNode runs interop/peer.mjs, which signs and verifies with Node's crypto and
// the npm package canonicalize.
func askNode(t *testing.T, command string, documents map[string]json.RawMessage, answer any) {
	t.Helper()
	runNode(t, map[string]any{"seeds": []string{aliceSeed, bobSeed}, "documents": documents}, answer, "peer.mjs", command)
}

func runNode(t *testing.T, request, answer any, args ...string) {
	t.Helper()
	if _, err := exec.LookPath("node"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("Node is not installed")
	}
	run := func(cmd *exec.Cmd) []byte {
		var stderr bytes.Buffer
		cmd.Dir, cmd.Stderr = "interop", &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
		}
		return out
	}
	if _, err := os.Stat("interop/node_modules/tweetnacl"); err != nil {
		run(exec.CommandContext(t.Context(), "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"))
	}
	peer := exec.CommandContext(t.Context(), "node")
	peer.Args = append(peer.Args, args...)
	peer.Stdin = bytes.NewReader(must(json.Marshal(request)))
	if err := json.Unmarshal(run(peer), answer); err != nil {
		t.Fatal(err)
	}
}

func TestDocumentsSignedInNodeVerifyHere(t *testing.T) {
	var documents map[string]json.RawMessage
	askNode(t, "sign", nil, &documents)
	for kind := range samples() {
		if err := verifyAs(kind, documents[kind]); err != nil {
			t.Errorf("%s: %v", kind, err)
		}
		if verifyAs(kind, edit(documents[kind], "extra.9", 1)) == nil {
			t.Errorf("%s verifies with a change to an unknown field", kind)
		}
	}
}

func TestDocumentsSignedHereVerifyInNode(t *testing.T) {
	documents := map[string]json.RawMessage{}
	originals := samples()
	for kind, sample := range originals {
		documents[kind] = sample.Bytes()
		documents["changed "+kind] = edit(sample.Bytes(), "added", 1)
	}
	var hashes map[string]*protocol.Hash
	askNode(t, "verify", documents, &hashes)
	for kind, sample := range originals {
		if got := hashes[kind]; got == nil || *got != sample.Hash() {
			t.Errorf("%s: Node answers %v, want %v", kind, got, sample.Hash())
		}
		if hashes["changed "+kind] != nil {
			t.Errorf("Node accepts a changed %s", kind)
		}
	}
}
