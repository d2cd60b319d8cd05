package client_test

import (
	"slices"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestDisclosureShowsOnlyTheChosenCredentials(t *testing.T) {
	ctx, _, holder, issuer, verifier := startNetwork(t)
	skill := must(issuer.IssueCredential(ctx, issuer.key, protocol.CredentialDraft{Type: protocol.TypeVerifiedSkill, Subject: holder.did()}))
	_, err := verifier.Disclosure(ctx, holder.did(), client.DisclosureStandard)
	wantCode(t, err, client.CodeForbidden)

	grant := must(holder.GrantDisclosure(ctx, client.NewDisclosure{Verifier: verifier.did(), Level: client.DisclosureStandard, CredentialIDs: []string{skill.ID}}))
	if grants := all(verifier.DisclosureGrants().All(ctx)); len(grants) != 1 || !slices.Equal(grants[0].CredentialIDs, []string{skill.ID}) {
		t.Errorf("grants: %+v", grants)
	}
	if shown := all(verifier.DisclosedCredentials(holder.did(), client.DisclosureStandard).All(ctx)); len(shown) != 1 || shown[0].ID != skill.ID {
		t.Errorf("shown: %+v", shown)
	}
	if id := must(holder.RevokeDisclosure(ctx, verifier.did())); id != grant.ID {
		t.Errorf("revoked %s, want %s", id, grant.ID)
	}
	_, err = verifier.Credential(ctx, skill.ID)
	wantCode(t, err, client.CodeNotFound)
}
