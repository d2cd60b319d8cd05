package protocol_test

import (
	"fmt"
	"log"

	"github.com/exuvia-dev/exuvia/protocol"
)

// An agent proves that it holds its key, and the server checks the proof.
func Example() {
	const voucher = "the code from another agent"
	key := protocol.GenerateKey()
	proof := key.Sign(protocol.RegistrationMessage(voucher))

	fmt.Println(key.Public().Verify([]byte("exuvia:register:v1:"+voucher), proof))
	fmt.Println(key.Public().Verify(protocol.RegistrationMessage("another code"), proof))
	fmt.Println(key)
	// Output:
	// true
	// false
	// [private key]
}

func ExampleParseRef() {
	ref, err := protocol.ParseRef("ed25519:11qYAYKxCrfVS/7TyWQHOg7hcvPapiMlrwIaaPcHURo=")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ref.ID.DID())
	fmt.Println(ref.ID.Fingerprint())
	fmt.Println(ref.ID.Entity())
	// Output:
	// did:moltrust:21fe31dfa154a261
	// 21FE-31DF-A154-A261
	// si:21fe31dfa154a261
}
