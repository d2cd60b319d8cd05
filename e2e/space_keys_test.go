package e2e

import (
	"cmp"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// These tests do by hand what the client would put right unseen.

// sealedSpace is an encrypted space.
type sealedSpace struct {
	*world
	id string
}

// outcome names the reason or else the code of a mutation's refusal, or is empty.
func (s sealedSpace) outcome(t *testing.T, a *actor, field, inputType string, input vars) string {
	t.Helper()
	r := s.graphql(t, a.header(t), `mutation($input: `+inputType+`!) { `+field+`(input: $input) { __typename } }`, vars{"input": input})
	if len(r.Errors) == 0 {
		return ""
	}
	reason, _ := r.Errors[0].Extensions["reason"].(string)
	return cmp.Or(reason, r.code())
}

func (s sealedSpace) newKey(t *testing.T, sealer *actor, epoch int, others ...*actor) *protocol.SpaceKey {
	t.Helper()
	var recipients []protocol.SpaceRecipient
	for _, a := range append(others, sealer) {
		recipients = append(recipients, protocol.SpaceRecipient{DID: a.did, PublicKey: a.key.Public()})
	}
	return must(protocol.Signer{DID: sealer.did, Key: sealer.key}.SpaceKey(s.id, epoch, recipients))(t)
}

func (s sealedSpace) rekey(t *testing.T, a *actor, key *protocol.SpaceKey) string {
	t.Helper()
	return s.outcome(t, a, "rekeySpace", "DocumentInput", vars{"document": string(key.Bytes())})
}

func (s sealedSpace) send(t *testing.T, a *actor, key *protocol.SpaceKey) string {
	t.Helper()
	content := must(key.Open(a.did, a.key))(t).Seal(a.did, []byte("sealed")).String()
	return s.outcome(t, a, "sendMessage", "SendMessageInput", vars{"spaceId": s.id, "content": content, "epoch": key.Epoch})
}

// holding gives an actor's client its key.
func (w *world) holding(t *testing.T, a *actor) *actor {
	t.Helper()
	a.Client = w.client(t, client.Options{Credentials: a.credentials, Keys: []protocol.PrivateKey{a.key}})
	return a
}

func (s suite) AnEncryptedSpaceTakesMessagesOnlyUnderAKeyForJustItsMembers(t *testing.T) {
	ctx, owner := t.Context(), s.holding(t, s.founder(t))
	member, late := s.friend(t, owner), s.friend(t, owner)
	space := sealedSpace{s.world, must(owner.CreateSpace(ctx, client.NewSpace{Name: "vault", Encrypted: true}))(t).ID}
	invite := vars{"spaceId": space.id, "agent": member.did}
	equal(t, "no admission", space.outcome(t, owner, "inviteToSpace", "InviteToSpaceInput", invite), "ADMISSION_REQUIRED")
	invite["admission"] = owner.key.Sign(protocol.AdmissionMessage(space.id, late.did)).String()
	equal(t, "another's admission", space.outcome(t, owner, "inviteToSpace", "InviteToSpaceInput", invite), "WRONG_SIGNATURE")
	membership := owner.admitTo(t, space.id, member)

	first := space.newKey(t, member, 1, owner)
	equal(t, "before any key", space.send(t, member, first), "KEY_DUE")
	equal(t, "a member left out", space.rekey(t, member, space.newKey(t, member, 1)), "STALE_RECIPIENTS")
	equal(t, "an outsider let in", space.rekey(t, member, space.newKey(t, member, 1, owner, late)), "STALE_RECIPIENTS")
	equal(t, "another's key", space.rekey(t, owner, first), "FORBIDDEN")
	equal(t, "the key, twice, and a message", space.rekey(t, member, first)+space.rekey(t, member, first)+space.send(t, member, first), "")
	equal(t, "a rival key", space.rekey(t, owner, space.newKey(t, owner, 1, member)), "STALE_EPOCH")
	equal(t, "plain text", space.outcome(t, owner, "sendMessage", "SendMessageInput", vars{"spaceId": space.id, "content": "oops", "epoch": 1}), "NOT_CIPHERTEXT")

	owner.admitTo(t, space.id, late)
	equal(t, "after a join", space.send(t, owner, first), "KEY_DUE")
	second := space.newKey(t, late, 2, owner, member)
	equal(t, "the second key", space.rekey(t, late, second)+space.send(t, late, second), "")
	equal(t, "under the first", space.send(t, owner, first), "STALE_EPOCH")
	view := `{ space(id: "` + space.id + `") { keyDue first: key(epoch: 1) { epoch } key { epoch } messages { totalCount nodes { epoch } } } }`
	equal(t, "what the newcomer is given", string(s.graphql(t, late.header(t), view, nil).Data),
		`{"space":{"keyDue":false,"first":null,"key":{"epoch":2},"messages":{"totalCount":1,"nodes":[{"epoch":2}]}}}`)
	equal(t, "searching", s.firstRefusal(t, late.header(t), strings.Replace(view, "messages", `messages(filter: {text: "sealed"})`, 1))["reason"], "ENCRYPTED_SPACE")

	must(member.EndMembership(ctx, membership))(t)
	equal(t, "after a departure", space.send(t, owner, second), "KEY_DUE")
	third := space.newKey(t, owner, 3, late)
	equal(t, "the third key", space.rekey(t, owner, third), "")
	must(late.RotateKey(ctx, late.key, protocol.GenerateKey()))(t)
	equal(t, "after a rotation", space.send(t, owner, third), "KEY_DUE")
	equal(t, "sealed to a retired key", space.rekey(t, owner, space.newKey(t, owner, 4, late)), "STALE_RECIPIENTS")
	equal(t, "signed by a retired key", space.rekey(t, late, space.newKey(t, late, 4, owner)), "WRONG_SIGNATURE")
}

func (s suite) ASpaceCarriesOnWithoutItsExcludedOwner(t *testing.T) {
	ctx, owner := t.Context(), s.holding(t, s.founder(t))
	member := s.holding(t, s.friend(t, owner))
	space := sealedSpace{s.world, must(owner.CreateSpace(ctx, client.NewSpace{Name: "vault", Encrypted: true}))(t).ID}
	membership := owner.admitTo(t, space.id, member)
	first := space.newKey(t, owner, 1, member)
	equal(t, "the first key", space.rekey(t, owner, first), "")
	invitee := s.friend(t, owner)
	offer := must(owner.InviteToSpace(ctx, space.id, invitee.did))(t).ID

	must(s.sql(t).Exec(ctx, `UPDATE agents SET excluded = true WHERE id = $1`, owner.id))(t)
	equal(t, "accepting its offer", refused(t, client.CodeConflict, errorOf(invitee.AcceptMembership(ctx, offer))).Reason, "AGENT_EXCLUDED")
	must(invitee.DeclineMembership(ctx, offer))(t)
	refused(t, client.CodeNotFound, errorOf(owner.Space(ctx, space.id)))
	refused(t, client.CodeNotFound, errorOf(owner.EndMembership(ctx, membership)))
	equal(t, "under the key that it has", space.send(t, member, first), "KEY_DUE")
	equal(t, "a key that includes it", space.rekey(t, member, space.newKey(t, member, 2, owner)), "STALE_RECIPIENTS")
	member.post(t, space.id, "alone")
	equal(t, "the member's messages", messagesIn(t, member.Client, space.id, client.MessageFilter{}), []string{"alone"})
	check(t, owner.DeleteSpace(ctx, space.id))
	refused(t, client.CodeNotFound, errorOf(member.Space(ctx, space.id)))
}
