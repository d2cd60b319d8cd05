package protocol_test

import (
	"fmt"
	"log"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/protocol"
)

// A principal lets its agent spend up to 500 USDC, and a shop checks that with
// no server.
func ExampleCredential_Verify() {
	now := time.Date(2026, 3, 28, 10, 0, 0, 0, time.UTC)
	principal := protocol.NewSigner(protocol.GenerateKey())
	grant := protocol.Grant{Permissions: []string{"shopping:purchase"}, MaxValue: new(decimal.NewFromInt(500)), Currency: "USDC"}
	issued, err := principal.Issue(protocol.CredentialDraft{
		Type: protocol.TypeAuthorization, Subject: "did:moltrust:21fe31dfa154a261", IssuedAt: now, Claims: grant.Claims(),
	})
	if err != nil {
		log.Fatal(err)
	}

	// The shop has the credential's JSON and the principal's DID document.
	issuer := protocol.NewDIDDocument(principal.Key.Public(), now, "https://registry.example")
	credential, err := protocol.ParseCredential(issued.Bytes())
	if err != nil {
		log.Fatal(err)
	}
	purchase := protocol.Action{Permission: "shopping:purchase", Amount: new(decimal.NewFromInt(650)), Currency: "USDC"}
	fmt.Println(credential.Verify(issuer, nil, now))
	fmt.Println(credential.CheckPermission(purchase) == nil)
	fmt.Println(credential.CheckScope(purchase, now).Reason)
	fmt.Println(credential.Verify(issuer, nil, now.AddDate(1, 0, 0)))
	// Output:
	// <nil>
	// true
	// amount_exceeded
	// the credential expired at 2026-06-26T10:00:00Z; ask its issuer to renew it
}
