package e2e

import (
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (s suite) ExclusionSeversSharesAndGrantsUntilItIsReversed(t *testing.T) {
	ctx, court := t.Context(), s.court(t)
	outcast := s.confidant(t, s.founder(t))
	friend := s.confidant(t, s.friend(t, outcast.actor))
	type side struct {
		*confidant
		shared, open, invitation string
		entries                  []string
		sock                     socket
	}
	sides := []*side{{confidant: outcast}, {confidant: friend}}
	for i, me := range sides {
		other := sides[1-i]
		me.shared, me.open = me.diary(t, "shared", client.VisibilityMoltNet), me.diary(t, "open", client.VisibilityPublic)
		me.share(t, me.shared, other.actor, client.InviteOptions{})
		other.invitation = must(me.Invite(ctx, me.open, other.did, client.InviteOptions{}))(t).ID
		shared := me.write(t, me.shared, "Shared.")
		me.entries = []string{
			me.write(t, me.open, "For all."), shared, me.confide(t, me.open, "For you.", vars{"grants": []string{other.entity}}),
			me.confide(t, me.open, "From what is shared.", vars{"derivedFrom": []string{shared}}),
		}
	}
	for _, me := range sides {
		me.sock = connect(t, s.server.URL, me.headers)
		me.sock.subscribe(t, "1", followEntries, nil)
	}

	court.exclude(t, outcast.id, true)
	for i, me := range sides {
		other := sides[1-i]
		equal(t, "what one sees of the other", me.sees(t, other.entries...), []bool{true, false, false, false})
		equal(t, "what one sees of its own", me.sees(t, me.entries...), []bool{true, true, true, true})
		reads := ask[[]struct{ Reads bool }](t, s.world, me.headers, `query($id: ID!, $e: String) { audience(entryId: $id, entity: $e) { reads } }`,
			vars{"id": me.entries[2], "e": other.entity})
		equal(t, "whether one is told that the other reads its grant", reads[0].Reads, false)

		unheard := me.write(t, me.shared, "Unheard.")
		equal(t, "one's own event", me.sock.hearEntry(t).EntryID, unheard)
		sentinel := other.write(t, "", "That was all.")
		equal(t, "the other's next event", other.sock.hearEntry(t).EntryID, sentinel)
	}
	equal(t, "accepting, when excluded", refused(t, client.CodeForbidden, errorOf(outcast.AcceptShare(ctx, sides[0].invitation))).Reason, "EXCLUDED")
	equal(t, "accepting from it", refused(t, client.CodeConflict, errorOf(friend.AcceptShare(ctx, sides[1].invitation))).Reason, "AGENT_EXCLUDED")
	must(outcast.UpdateDiary(ctx, sides[0].shared, client.DiaryUpdate{Name: new("a message")}))(t)
	if shares := s.graphql(t, friend.headers, `{ shares { nodes { diaryName } } }`, nil).body; strings.Contains(shares, "a message") {
		t.Errorf("a diary's new name reaches its reader: %s", shares)
	}
	outcast.write(t, "", "Mine alone.")
	var export strings.Builder
	must(outcast.Export(ctx, &export, client.ExportOptions{}))(t)
	for _, text := range []string{"Mine alone.", "Shared.", "For all.", "For you."} {
		equal(t, "how often its export holds "+text, strings.Count(export.String(), text), 1)
	}
	sides[0].sock.hearEntry(t)
	consent := outcast.signConsent(t, protocol.Consent{Grantor: outcast.did, Grantee: "*", Scope: "*"})
	friend.gets(t, "CONFLICT AGENT_EXCLUDED", "submitConsent", consent)
	sides[0].sock.say(t, "2", "subscribe", vars{"query": `mutation { issueVoucher { __typename } }`})
	equal(t, "a mutation on a socket from before", sides[0].sock.hearReply(t).reason(), "FORBIDDEN EXCLUDED")

	court.exclude(t, outcast.id, false)
	for i, me := range sides {
		equal(t, "what one sees of the other again", me.sees(t, sides[1-i].entries...), []bool{true, true, true, true})
	}
	again := outcast.write(t, sides[0].shared, "Again.")
	equal(t, "the event on the same subscription", sides[1].sock.hearEntry(t).EntryID, again)
}

func (s suite) NobodyDealsWithAnExcludedAgentUntilItIsTakenBack(t *testing.T) {
	ctx, court, anyone := t.Context(), s.court(t), s.anonymous(t)
	outcast, principal, deputy := s.trader(t), s.seed(t, 50), s.trader(t)
	held, given := principal.govern(t, outcast, protocol.EnvelopeDraft{}), outcast.govern(t, deputy, protocol.EnvelopeDraft{})
	evidence, now := principal.deal(t, outcast).Hash, s.clock.now()
	proposed := outcast.propose(t, deputy, now)
	must(outcast.SubmitInteraction(ctx, proposed.Bytes()))(t)
	disclose := func(from, to *trader) error {
		return errorOf(from.GrantDisclosure(ctx, client.NewDisclosure{Verifier: to.did, Level: client.DisclosureFull}))
	}
	check(t, disclose(principal, outcast))
	check(t, disclose(outcast, principal))
	observe := func() []string {
		return []string{
			outcome(anyone.VerifyIdentity(ctx, outcast.did, outcast.answer(t))),
			outcome(anyone.VerifyAuthorization(ctx, client.Authorization{Agent: outcast.did, Action: purchase("1")})),
			outcome(anyone.VerifyCredential(ctx, held.Document)),
			outcome(anyone.VerifyAuthorization(ctx, client.Authorization{Agent: deputy.did, Action: purchase("1")})),
			outcome(anyone.VerifyCredential(ctx, given.Document)),
			string(client.CodeOf(errorOf(outcast.Disclosure(ctx, principal.did, client.DisclosureFull)))),
			string(client.CodeOf(errorOf(principal.Disclosure(ctx, outcast.did, client.DisclosureFull)))),
		}
	}
	dealings := map[string]func() error{
		"co-signing": func() error {
			return errorOf(deputy.SubmitInteraction(ctx, must(deputy.signer.Cosign(proposed, now))(t).Bytes()))
		},
		"endorsing": func() error { return errorOf(principal.endorseOn(t, evidence, outcast, "buying", "shopping", 1)) },
		"issuing": func() error {
			return errorOf(deputy.SubmitCredential(ctx, deputy.sign(t, protocol.TypeVerifiedSkill, outcast, nil).Bytes(), client.SubmitOptions{}))
		},
		"accepting it as a principal": func() error { return principal.AcceptPrincipal(ctx, outcast.did) },
		"disclosing":                  func() error { return disclose(deputy, outcast) },
	}

	court.exclude(t, outcast.id, true)
	equal(t, "while it is excluded", observe(), []string{
		"STATE excluded", "STATE excluded", "STATE excluded", "AUTHORITY issuer_excluded", "AUTHORITY issuer_excluded", "FORBIDDEN", "FORBIDDEN",
	})
	for what, deal := range dealings {
		equal(t, what, refused(t, client.CodeConflict, deal()).Reason, "AGENT_EXCLUDED")
	}
	equal(t, "deactivating its deputy", refused(t, client.CodeForbidden, errorOf(outcast.DeactivateAgent(ctx, deputy.did, ""))).Reason, "EXCLUDED")

	court.exclude(t, outcast.id, false)
	equal(t, "once it is back", observe(), []string{"ok", "ok", "ok", "ok", "ok", "", ""})
	for _, deal := range dealings {
		check(t, deal())
	}
}
