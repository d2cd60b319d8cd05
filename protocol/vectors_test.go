package protocol_test

import (
	"encoding/hex"
	"encoding/json"
	"io/fs"
	"os"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

func readVectors(t *testing.T, name string, into any) {
	t.Helper()
	dir := os.Getenv("EXUVIA_TEST_DATA")
	if dir == "" {
		t.Skip("EXUVIA_TEST_DATA does not name the folder of public test data")
	}
	data, err := fs.ReadFile(os.DirFS(dir), "vectors/"+name)
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, into); err != nil {
		t.Fatal(err)
	}
}

func TestRFC8032(t *testing.T) {
	var vectors []map[string]string
	readVectors(t, "ed25519-rfc8032.json", &vectors)
	if len(vectors) == 0 {
		t.Fatal("no vectors")
	}
	for _, v := range vectors {
		private := must(protocol.ParsePrivateKey(v["seed"]))
		public := must(protocol.ParsePublicKey(v["public_key"]))
		sig := must(protocol.ParseSignature(v["signature"]))
		message := must(hex.DecodeString(v["message"]))
		if private.Public() != public || private.Sign(message) != sig || !public.Verify(message, sig) {
			t.Errorf("%s does not hold", v["name"])
		}
	}
}

func TestDIDVector(t *testing.T) {
	var v map[string]string
	readVectors(t, "did.json", &v)
	if got := must(protocol.ParsePublicKey(v["public_key_hex"])).ID().DID(); got != v["did"] {
		t.Errorf("got %s, want %s", got, v["did"])
	}
}
