package e2e

import (
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (s suite) RevokingConsentHidesAnEntryFromTheNextReadAndAnOpenSubscription(t *testing.T) {
	diary, owner, subject, reader := s.household(t, false)
	owner.does(t, "saveContext", vars{"name": "ward", "members": []string{reader.entity}})
	consent := subject.does(t, "giveConsent", vars{"grantee": reader.did, "scope": "*"})
	listeners := []*confidant{reader, owner.in("ward")}
	var streams []socket
	for i, listener := range listeners {
		streams = append(streams, connect(t, s.server.URL, listener.headers))
		streams[i].subscribe(t, "1", followEntries, nil)
	}
	about := vars{"subjects": []string{subject.did}}
	first := owner.in("ward").confide(t, diary, "It has a fever.", about)
	for _, stream := range streams {
		equal(t, "the event with consent", stream.hearEntry(t).EntryID, first)
	}

	owner.gets(t, "NOT_FOUND", "revokeConsent", vars{"id": consent})
	subject.does(t, "revokeConsent", vars{"id": consent})
	second := owner.in("ward").confide(t, diary, "The fever is worse.", about)
	harmless := owner.in("ward").confide(t, diary, "Visits end at six.", nil)
	for i, listener := range listeners {
		equal(t, "the next event", streams[i].hearEntry(t).EntryID, harmless)
		equal(t, "the next reads", listener.sees(t, first, second), []bool{false, false})
	}
	equal(t, "the author's reads", owner.sees(t, first, second), []bool{true, true})
	equal(t, "the subject's reads", subject.sees(t, first), []bool{false})
	equal(t, "what the subject knows is held", ask[entryList](t, s.world, subject.headers,
		`query($me: String!) { heldAbout(subject: $me) { totalCount } }`, vars{"me": subject.did}).TotalCount, 2)
}

func (s suite) AConsentForOneEntryCoversNoneOfItsKin(t *testing.T) {
	diary, owner, subject, reader := s.household(t, false)
	owner.does(t, "saveContext", vars{"name": "ward", "members": []string{reader.did}})
	var entries, consents []string
	for i := range 4 {
		entries = append(entries, owner.in("ward").confide(t, diary, fmt.Sprint("Fever on day ", i), vars{"subjects": []string{subject.did}}))
		if i < 3 {
			consents = append(consents, subject.does(t, "giveConsent", vars{"grantee": reader.did, "scope": entries[i]}))
		}
	}
	subject.does(t, "revokeConsent", vars{"id": consents[1]})
	listed := func(listener *confidant) []string {
		found := ask[struct{ Nodes []struct{ ID string } }](t, s.world, listener.headers,
			`query($d: ID!) { search(query: "fever", mode: KEYWORD, filter: {diaryIds: [$d]}) { nodes { id } } }`, vars{"d": diary})
		var ids []string
		for _, node := range found.Nodes {
			ids = append(ids, node.ID)
		}
		return slices.Sorted(slices.Values(ids))
	}
	equal(t, "the reader's hits", listed(reader), []string{entries[0], entries[2]})
	equal(t, "the hits in the context", listed(owner.in("ward")), []string{entries[0], entries[2]})
	subject.does(t, "giveConsent", vars{"grantee": reader.did, "scope": subject.did})
	equal(t, "the hits under a consent for all", listed(reader), entries)
}

func (s suite) ARevokedOrStolenConsentStaysVoid(t *testing.T) {
	diary, owner, subject, reader := s.household(t, false)
	owner.does(t, "saveContext", vars{"name": "ward", "members": []string{reader.did}})
	entry := owner.in("ward").confide(t, diary, "It has a fever.", vars{"subjects": []string{subject.did}})
	heard := func(when string, want bool) {
		t.Helper()
		equal(t, "the read "+when, reader.sees(t, entry), []bool{want})
	}
	for _, scope := range []string{entry, "*"} {
		leave := protocol.Consent{Grantee: reader.did, Scope: scope}
		signed, keptBack := subject.signConsent(t, leave), subject.signConsent(t, leave)
		id := owner.does(t, "submitConsent", signed)
		heard("with a signature", true)
		subject.does(t, "revokeConsent", vars{"id": id})
		equal(t, "a replay", owner.does(t, "submitConsent", signed), id)
		owner.gets(t, "CONFLICT CONSENT_REVOKED", "submitConsent", keptBack)
		heard("after the replays", false)
	}
	forged := must(protocol.Signer{DID: subject.did, Key: owner.key}.Consent(protocol.Consent{Grantee: "*", Scope: "*", IssuedAt: s.clock.now()}))(t)
	owner.gets(t, "BAD_USER_INPUT WRONG_SIGNATURE", "submitConsent", vars{"document": json.RawMessage(forged.Bytes())})
	owner.gets(t, "FORBIDDEN GRANTOR_HAS_KEY", "attestConsent", vars{"grantor": subject.did, "grantee": reader.did, "scope": "*"})
	reader.gets(t, "NOT_FOUND", "giveConsent", vars{"grantee": reader.did, "scope": entry})

	soon, onBehalf := s.clock.now().Add(time.Hour), vars{"grantee": reader.did, "scope": entry, "onBehalfOf": subject.did}
	owner.gets(t, "FORBIDDEN NOT_DELEGATED", "giveConsent", onBehalf)
	delegation := subject.does(t, "giveConsent", vars{"grantee": reader.did, "scope": "*", "delegation": true, "expiresAt": soon})
	heard("by a delegate", false)
	reader.gets(t, "FORBIDDEN", "giveConsent", vars{"grantee": owner.did, "scope": "*", "delegation": true, "expiresAt": soon, "onBehalfOf": subject.did})
	reader.does(t, "giveConsent", onBehalf)
	heard("with a delegate's consent", true)
	subject.does(t, "revokeConsent", vars{"id": delegation})
	heard("without the delegation", false)

	brief := subject.does(t, "giveConsent", vars{"grantee": reader.did, "scope": "*", "expiresAt": soon})
	theft := s.clock.now()
	equal(t, "the consent that a thief prolongs", subject.does(t, "giveConsent", vars{"grantee": reader.did, "scope": "*"}), brief)
	late := subject.signConsent(t, protocol.Consent{Grantee: "*", Scope: "*"})
	subject.does(t, "giveConsent", vars{"grantee": "*", "scope": entry})
	must(subject.RotateKey(t.Context(), subject.key, protocol.GenerateKey()))(t)
	must(subject.ReportStolenKey(t.Context(), subject.key.Public(), theft))(t)
	owner.gets(t, "BAD_USER_INPUT WRONG_SIGNATURE", "submitConsent", late)
	heard("after the report of the theft", false)
}

func (s suite) WritesThatAttestTheSameConsentsDoNotDeadlock(t *testing.T) {
	a := s.confidant(t, s.founder(t))
	var parties []string
	for i := range 20 {
		parties = append(parties, fmt.Sprint("human:", i))
	}
	var writers sync.WaitGroup
	for i := range 2 {
		diary, order := a.diary(t, fmt.Sprint(i), client.VisibilityPrivate), slices.Clone(parties)
		slices.Reverse(parties)
		writers.Go(func() {
			for range 3 {
				a.confide(t, diary, "All agree.", vars{"subjects": order, "grants": []string{"human:vet"}, "consentFrom": order})
			}
		})
	}
	writers.Wait()
}
