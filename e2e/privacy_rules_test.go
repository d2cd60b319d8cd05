package e2e

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/protocol"
)

// household is a diary with its owner, a writer and a reader.
func (w *world) household(t *testing.T, signed bool) (diary string, owner, writer, reader *confidant) {
	t.Helper()
	owner = w.confidant(t, w.founder(t))
	writer, reader = w.confidant(t, w.friend(t, owner.actor)), w.confidant(t, w.friend(t, owner.actor))
	diary = must(owner.CreateDiary(t.Context(), client.NewDiary{Name: "house", Visibility: client.VisibilityMoltNet, Signed: signed}))(t).ID
	owner.share(t, diary, writer.actor, client.InviteOptions{Role: client.RoleWriter})
	owner.share(t, diary, reader.actor, client.InviteOptions{})
	return diary, owner, writer, reader
}

func (s suite) AnOwnerDeletesAWritersConfidenceAndCanDoNothingElse(t *testing.T) {
	diary, owner, writer, reader := s.household(t, false)
	secret := writer.confide(t, diary, "Bella has a murmur.", vars{"subjects": []string{"dog:bella"}, "grants": []string{reader.did}, "consentFrom": []string{"dog:bella"}})
	relay := writer.confide(t, diary, "A dog is unwell.", vars{"derivedFrom": []string{secret}})
	lesson := writer.confide(t, diary, "Hearts need watching.", vars{"generalizes": secret})
	must(owner.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Visibility: client.VisibilityPublic}))(t)
	equal(t, "the owner's reads", owner.sees(t, secret, relay, lesson), []bool{false, false, true})
	equal(t, "the reader's", reader.sees(t, secret, relay, lesson), []bool{true, true, true})

	widening := vars{"id": secret, "grant": []string{owner.did}}
	owner.gets(t, "NOT_FOUND", "updateEntry", vars{"id": secret, "tags": []string{"mine"}})
	owner.gets(t, "NOT_FOUND", "updateEntryPrivacy", widening)
	reader.gets(t, "FORBIDDEN", "updateEntryPrivacy", widening)
	writer.gets(t, "FORBIDDEN CONSENT_MISSING", "updateEntryPrivacy", widening)
	writer.gets(t, "FORBIDDEN SOURCE_LIMIT", "updateEntryPrivacy", vars{"id": relay, "grant": []string{"*"}})
	for _, link := range []vars{{"derivedFrom": []string{secret}}, {"generalizes": secret}} {
		owner.gets(t, "NOT_FOUND", "createEntry", vars{"diaryId": diary, "content": "A guess.", "privacy": link})
	}
	for _, guess := range []string{"Is it Max?", "Is it Bella?"} {
		owner.gets(t, "FORBIDDEN", "updateEntry", vars{"id": lesson, "content": guess})
	}
	writer.gets(t, "CONTENT_REJECTED NAMES_SUBJECT", "updateEntry", vars{"id": lesson, "metadata": vars{"of": "BELLA"}})
	if r := s.graphql(t, owner.headers, `query($id: ID!) { entry(id: $id) { derivedFrom { id } } auditLog { nodes { entryId objectId } } }`, vars{"id": lesson}); r.Errors != nil || strings.Contains(r.body, secret) {
		t.Errorf("the owner is told of the source: %s", r.body)
	}

	owner.does(t, "deleteEntry", vars{"id": secret})
	equal(t, "the reader's reads once the source is gone", reader.sees(t, secret, relay, lesson), []bool{false, false, true})
	equal(t, "records of whom it was about", s.count(t, `SELECT count(*) FROM compartments WHERE diary_id = $1 AND subjects <> '[]'`, diary), 0)
}

func (s suite) SignedEntriesNarrowWithTheirCorrections(t *testing.T) {
	diary, owner, writer, reader := s.household(t, true)
	wrong := writer.append(t, vars{"diaryId": diary, "content": "The dose is 5 mg.", "privacy": vars{"grants": []string{reader.did}}})
	right := writer.append(t, vars{"diaryId": diary, "content": "The dose is 2 mg.", "corrects": wrong})
	plain := writer.append(t, vars{"diaryId": diary, "content": "The clinic opens at nine."})
	aside := writer.append(t, vars{"diaryId": diary, "content": "For us it opens at eight.", "corrects": plain, "privacy": vars{"grants": []string{}}})
	equal(t, "the reader's reads", reader.sees(t, wrong, right, plain, aside), []bool{true, true, true, false})
	equal(t, "the owner's", owner.sees(t, wrong, right, plain, aside), []bool{false, false, true, false})
	equal(t, "a hidden correction", string(ask[json.RawMessage](t, s.world, owner.headers, `query($id: ID!) { entry(id: $id) { correctedBy { id } } }`, vars{"id": plain})), `{"correctedBy":null}`)
	writer.gets(t, "FORBIDDEN SOURCE_LIMIT", "createEntry", writer.sign(t, vars{"diaryId": diary, "content": "Wider.", "corrects": wrong, "privacy": vars{"grants": []string{owner.did}}})["input"].(vars))

	writer.does(t, "updateEntryPrivacy", vars{"id": wrong, "revoke": []string{reader.did}})
	writer.does(t, "updateEntryPrivacy", vars{"id": plain, "revokeAll": true})
	equal(t, "the reader's reads after narrowing", reader.sees(t, wrong, right, plain), []bool{false, false, false})
	equal(t, "its search", reader.find(t, "dose clinic", client.SearchOptions{}), nil)
	ask[any](t, s.world, owner.headers, redactEntry, owner.redaction(t, wrong))
	equal(t, "the chain", reader.verdict(t, diary, nil), "5 links")
}

func (s suite) WhoeverMayNotShareCanOnlyNarrow(t *testing.T) {
	diary, owner, _, reader := s.household(t, false)
	owner.does(t, "saveContext", vars{"name": "ward", "members": []string{reader.did, "human:a", "human:b"}})
	owner.does(t, "attestConsent", vars{"grantor": "human:kid", "grantee": "ctx:ward", "scope": "topic:football"})
	waiting := owner.in("ward").confide(t, diary, "The kid has a fever.", vars{"subjects": []string{"human:kid"}})
	key := must(owner.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "writer", Scopes: []string{"diary:read", "diary:write"}}))(t)
	open := []string{owner.write(t, diary, "One."), owner.write(t, diary, "Two.")}
	for i, agent := range []*confidant{owner.with(apiKeyHeader(key.Secret)), owner} {
		if agent == owner {
			must(s.operator(t).SuspendAgent(t.Context(), owner.did, "For a test."))(t)
		}
		for _, widening := range []struct {
			mutation string
			input    vars
		}{
			{"updateEntryPrivacy", vars{"id": open[i], "grant": []string{"*"}}},
			{"updateEntryPrivacy", vars{"id": waiting, "source": reader.did}},
			{"updateEntryPrivacy", vars{"id": waiting, "consentFrom": []string{"human:kid"}}},
			{"updateEntryPrivacy", vars{"id": waiting, "subjects": []string{"topic:football"}}},
			{"saveContext", vars{"name": "ward", "add": []string{"human:c"}}},
			{"describeEntity", vars{"entity": "human:kid", "guardians": []string{reader.did}}},
			{"attestConsent", vars{"grantor": "human:kid", "grantee": reader.did, "scope": "*"}},
			{"createEntry", vars{"content": "New.", "privacy": vars{"source": "human:kid", "grants": []string{"human:a"}, "consentFrom": []string{"human:kid"}}}},
		} {
			if _, outcome := agent.try(t, widening.mutation, widening.input); !strings.HasPrefix(outcome, "FORBIDDEN") || strings.Contains(outcome, "CONSENT") {
				t.Errorf("%v by agent %d: %s", widening, i, outcome)
			}
		}
		agent.does(t, "updateEntryPrivacy", vars{"id": open[i], "subjects": []string{"human:kid"}})
		agent.does(t, "saveContext", vars{"name": "ward", "remove": []string{"human:a"}})
		equal(t, "the reader's reads", reader.sees(t, open[i], waiting), []bool{false, false})
	}
	reader.gets(t, "CONFLICT AGENT_RESTRICTED", "submitConsent", owner.signConsent(t, protocol.Consent{Grantee: "*", Scope: "*"}))
}

func (s suite) BadPrivacyIsRefusedAndLeavesNothing(t *testing.T) {
	const bad = "BAD_USER_INPUT"
	diary, owner, _, reader := s.household(t, false)
	one := func(entity string) []string { return []string{entity} }
	for _, c := range []struct {
		want    string
		privacy vars
	}{
		{bad, vars{"subjects": one("bella")}},
		{bad, vars{"subjects": one("dog:two words")}},
		{bad, vars{"subjects": one("dog:bel\u200bla")}},
		{bad + " INVALID_TEXT", vars{"subjects": one("dog:\x00")}},
		{"LIMIT_EXCEEDED", vars{"subjects": one("dog:" + strings.Repeat("a", 300))}},
		{"LIMIT_EXCEEDED", vars{"subjects": slices.Repeat(one("dog:a"), 51)}},
		{bad, vars{"source": "*"}},
		{bad, vars{"grants": one("role:tutor")}},
		{bad, vars{"grants": one("topic:health")}},
		{bad, vars{"consentFrom": one("human:sean")}},
		{"NOT_FOUND", vars{"grants": one("ctx:mistyped")}},
		{"FORBIDDEN CONSENT_MISSING", vars{"source": "human:sean", "subjects": one("dog:bella"), "grants": one("human:vet"), "consentFrom": one("human:sean")}},
		{"FORBIDDEN ATTESTED_FOR_ANYONE", vars{"source": "human:sean", "grants": one("*"), "consentFrom": one("human:sean")}},
	} {
		owner.gets(t, c.want, "createEntry", vars{"diaryId": diary, "content": "A note.", "privacy": c.privacy})
	}
	owner.in("nowhere").gets(t, "NOT_FOUND CONTEXT_UNKNOWN", "createEntry", vars{"diaryId": diary, "content": "A note."})
	for _, input := range []vars{
		{"grantee": reader.did, "scope": "group:friends"},
		{"grantee": reader.did, "scope": "*", "expiresAt": s.clock.now().Add(-time.Hour)},
		{"grantee": reader.did, "scope": "*", "delegation": true},
	} {
		owner.gets(t, bad, "giveConsent", input)
	}
	owner.gets(t, bad, "attestConsent", vars{"grantor": "human:sean", "grantee": reader.did, "scope": "*", "expiresAt": s.clock.now().AddDate(2, 0, 0)})
	owner.gets(t, bad, "describeEntity", vars{"entity": reader.did, "guardians": one("human:sean")})
	owner.gets(t, bad, "describeEntity", vars{"entity": "dog:bella", "guardians": one(owner.did)})
	owner.gets(t, bad, "saveGroup", vars{"name": "all", "members": one("*")})
	owner.gets(t, "FORBIDDEN", "saveContext", vars{"name": reader.does(t, "saveContext", vars{"name": "own"}), "add": one(owner.did)})
	equal(t, "what is left", s.count(t, `SELECT (SELECT count(*) FROM compartments WHERE author_id = $1) + (SELECT count(*) FROM consents WHERE recorder_id = $1)
		+ (SELECT count(*) FROM circles WHERE owner_id = $1) + (SELECT count(*) FROM entries WHERE author_id = $1)`, owner.id), 0)
}

func (s suite) AnEntryEmbeddedBesideAHiddenOneGetsTheSameVector(t *testing.T) {
	const text = "The lantern by the harbour was lit at dusk."
	a := s.founder(t)
	diary := a.diary(t, "log", client.VisibilityMoltNet)
	a.write(t, diary, text)
	a.awaitEmbeddings(t, diary)
	a.writeAll(t, diary, client.NewEntry{Content: text}, client.NewEntry{Content: "Bella has a heart murmur.", Privacy: client.NewPrivacy{Source: "human:vet"}})
	a.awaitEmbeddings(t, diary)
	equal(t, "different vectors", s.count(t, `SELECT count(DISTINCT embedding::text) FROM chunks WHERE compartment = $1`, diary), 1)
}

func (s suite) AHundredConfidencesTakeAsManyStatementsAsOne(t *testing.T) {
	diary, owner, _, reader := s.household(t, false)
	ward := owner.does(t, "saveContext", vars{"name": "ward", "members": []string{reader.did}})
	source, notes := owner.confide(t, diary, "A source.", vars{"grants": []string{ward}}), numberedNotes(100, "%d")
	for i := range notes {
		notes[i].Privacy = client.NewPrivacy{Source: "human:vet", Grants: []string{ward}, ConsentFrom: []string{"human:vet"}, DerivedFrom: []string{source}}
	}
	owner.writeAll(t, diary, notes...)
	quiet := s.replica(t, func(c *app.Config) { c.Role = app.RoleAPI })
	for query, who := range map[string]*confidant{
		`{ diary(id: $diary) { entries(first: FIRST) { totalCount nodes { row: id privacy { source } derivedFrom { privacy { grants } } } } } }`: reader.in(ward),
		`{ heldAbout(subject: "human:vet", first: FIRST) { totalCount nodes { row: entryId author { did } } } }`:                                 owner,
		`{ consents(first: FIRST) { totalCount nodes { row: id status holder { did } } } }`:                                                      owner,
	} {
		query = accessFacts{"diary": diary}.fill(query)
		one := quiet.statementsFor(t, who.headers, strings.Replace(query, "FIRST", "1", 1), 1)
		equal(t, "statements for "+query, quiet.statementsFor(t, who.headers, strings.Replace(query, "FIRST", "100", 1), 100), one)
	}
}

func (s suite) ASourceHearsWhatItToldAndAStrangerOnlyWhatIsPublic(t *testing.T) {
	diary, owner, source, reader := s.household(t, false)
	told := owner.confide(t, diary, "Bella limps.", vars{"source": source.did, "subjects": []string{"dog:bella"}})
	sealed := owner.confide(t, diary, "Bella bit it.", vars{"source": source.did, "grants": []string{}})
	equal(t, "the source's reads", source.sees(t, told, sealed), []bool{true, false})

	park := vars{"name": "park", "members": []string{source.did, reader.did}}
	owner.does(t, "saveContext", park)
	gossip, general := owner.in("park").confide(t, diary, "The gate is broken.", nil), owner.confide(t, diary, "Dogs love fetch.", vars{"grants": []string{"*"}})
	equal(t, "the reads among members", owner.in("park").sees(t, told, gossip, general), []bool{false, true, true})
	park["open"] = true
	owner.does(t, "saveContext", park)
	equal(t, "the reads among strangers", owner.in("park").sees(t, told, gossip, general), []bool{false, false, true})
}
