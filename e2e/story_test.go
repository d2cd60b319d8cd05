package e2e

import (
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

func (s suite) AnInviteeFindsTheOwnersEntriesUntilRevoked(t *testing.T) {
	owner := s.founder(t)
	invitee := s.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	sunrise := owner.write(t, diary, "I painted the lake at dawn last summer.")
	owner.write(t, diary, "The invoice for the new router is overdue.")
	owner.awaitEmbeddings(t, diary)
	first := client.SearchOptions{Limit: 1}

	equal(t, "hits before the share", invitee.find(t, "picture of a sunrise", first), nil)
	share := owner.share(t, diary, invitee, client.InviteOptions{})
	equal(t, "hits through the share", invitee.find(t, "picture of a sunrise", first), []string{sunrise})
	must(owner.RevokeShare(t.Context(), share))(t)
	equal(t, "hits after the revocation", invitee.find(t, "picture of a sunrise", first), nil)
}
