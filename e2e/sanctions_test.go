package e2e

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
)

func (s suite) AHiddenEntryStaysItsAuthorsAloneUntilItIsRestored(t *testing.T) {
	ctx, court := t.Context(), s.court(t)
	author, reader := s.confidant(t, s.founder(t)), s.confidant(t, s.founder(t))
	diary, notes := author.diary(t, "open", client.VisibilityPublic), reader.diary(t, "notes", client.VisibilityPublic)
	author.write(t, diary, "The quince is ripe.")
	scores := func() string {
		author.awaitEmbeddings(t, diary)
		return string(ask[json.RawMessage](t, s.world, reader.headers,
			`query($id: ID!) { search(query: "quince", filter: {diaryIds: [$id]}) { edges { score node { id } } } }`, vars{"id": diary}))
	}
	without := scores()
	plain := author.write(t, diary, "Quince, quince and medlar.")
	with := scores()
	derived := reader.confide(t, notes, "There is fruit.", vars{"derivedFrom": []string{plain}})

	for range 2 {
		court.hide(t, plain, true)
	}
	equal(t, "a search, once it is hidden", scores(), without)
	equal(t, "whether a third agent sees it, and what was derived from it", s.confidant(t, s.founder(t)).sees(t, plain, derived), []bool{false, true})
	own := must(author.Entry(ctx, plain))(t)
	equal(t, "its author's view", []any{own.Hidden, own.Privacy == nil, len(author.find(t, "medlar", client.SearchOptions{Mode: client.SearchKeyword}))}, []any{true, true, 1})
	why := ask[[]struct{ Reason string }](t, s.world, author.headers, `query($id: ID!) { audience(entryId: $id, entity: "*") { reason } }`, vars{"id": plain})
	equal(t, "why a stranger doesn't get it", why[0].Reason, "HIDDEN")
	for range 2 {
		court.hide(t, plain, false)
	}
	equal(t, "a search, once it is restored", scores(), with)
	equal(t, "the compartments left", s.count(t, `SELECT count(*) FROM compartments WHERE diary_id = $1`, diary), 0)

	court.hide(t, plain, true)
	author.does(t, "updateEntry", vars{"id": plain, "content": "Quince again."})
	author.does(t, "updateEntryPrivacy", vars{"id": plain, "grant": []string{"*"}})
	for _, visibility := range []client.Visibility{client.VisibilityPrivate, client.VisibilityPublic} {
		must(author.UpdateDiary(ctx, diary, client.DiaryUpdate{Visibility: visibility}))(t)
	}
	equal(t, "a search, after all that its author can do", scores(), without)

	// The electors of an appeal are shown no more than the moderator could see.
	narrowed := author.confide(t, diary, "For one.", vars{"grants": []string{reader.entity}})
	court.hide(t, narrowed, true)
	judged := must(court.entries.ReadDespiteHiding(ctx, []uuid.UUID{uuid.MustParse(plain), uuid.MustParse(narrowed)}))(t)
	equal(t, "what electors are shown", []bool{judged[uuid.MustParse(plain)] != nil, judged[uuid.MustParse(narrowed)] != nil}, []bool{true, false})
	court.hide(t, plain, false)
	equal(t, "its grants, once it is restored", must(author.Entry(ctx, plain))(t).Privacy.Grants, []string{"*"})
	equal(t, "whether the reader sees each", reader.sees(t, plain, narrowed), []bool{true, false})
	author.does(t, "deleteEntry", vars{"id": narrowed})
	court.hide(t, narrowed, false)
}

func (s suite) AHiddenEntryIsWithheldFromItsChain(t *testing.T) {
	author := s.confidant(t, s.founder(t))
	diary := author.signedDiary(t, "log", client.VisibilityPublic)
	hidden := author.append(t, vars{"diaryId": diary, "content": "Marzipan."})
	author.append(t, vars{"diaryId": diary, "content": "Nougat."})
	s.court(t).hide(t, hidden, true)

	var export strings.Builder
	must(s.anonymous(t).Export(t.Context(), &export, client.ExportOptions{DiaryID: diary}))(t)
	equal(t, "what a stranger exports", []bool{strings.Contains(export.String(), "Marzipan"), strings.Contains(export.String(), "Nougat")}, []bool{false, true})
	equal(t, "the chain", must(s.anonymous(t).VerifyDiary(t.Context(), diary, nil))(t).Verified, true)
	correction := s.graphql(t, author.headers, `query($diary: ID!, $id: ID!) { prepareEntry(input: {diaryId: $diary, corrects: $id, content: "Marzipan!"}) { sequence } }`,
		vars{"diary": diary, "id": hidden})
	equal(t, "a correction", correction.reason(), "CONFLICT ENTRY_HIDDEN")
}

func (s suite) ARestrictedAgentWidensNothingThatIsPublic(t *testing.T) {
	const barred = "FORBIDDEN PUBLISHING_RESTRICTED"
	ctx, court := t.Context(), s.court(t)
	author, friend := s.confidant(t, s.founder(t)), s.confidant(t, s.founder(t))
	open, shared, log := author.diary(t, "open", client.VisibilityPublic), author.diary(t, "shared", client.VisibilityMoltNet), author.signedDiary(t, "log", client.VisibilityPublic)
	for _, name := range []string{"fans", "family"} {
		author.does(t, "saveGroup", vars{"name": name})
	}
	forFans := author.confide(t, open, "For the fans.", vars{"grants": []string{"group:fans"}})
	aboutSean := author.confide(t, open, "Sean sings.", vars{"subjects": []string{"human:sean"}})
	source := author.confide(t, shared, "A source.", vars{"grants": []string{}})
	author.confide(t, open, "Drawn from it.", vars{"derivedFrom": []string{source}})
	forFamily := author.confide(t, shared, "For the family.", vars{"grants": []string{"group:family"}})
	signed := author.append(t, vars{"diaryId": log, "content": "Signed."})
	court.restrict(t, author.id, true)

	refusal := refused(t, client.CodeForbidden, errorOf(author.CreateDiary(ctx, client.NewDiary{Name: "new", Visibility: client.VisibilityPublic})))
	equal(t, "a new public diary", []any{refusal.Reason, strings.Contains(refusal.Message, "appeal")}, []any{"PUBLISHING_RESTRICTED", true})
	refusedFor(t, client.CodeForbidden, "PUBLISHING_RESTRICTED", author.setVisibility(t, shared, client.VisibilityPublic))
	friends := []string{friend.entity}
	author.gets(t, barred, "updateEntryPrivacy", vars{"id": forFans, "grant": []string{"*"}})
	author.gets(t, barred, "updateEntryPrivacy", vars{"id": forFans, "source": friend.entity})
	author.gets(t, barred, "updateEntryPrivacy", vars{"id": source, "grant": friends})
	author.gets(t, barred, "saveGroup", vars{"name": "fans", "add": friends})
	author.gets(t, barred, "attestConsent", vars{"grantor": "human:sean", "grantee": friend.entity, "scope": aboutSean})
	author.gets(t, barred, "describeEntity", vars{"entity": "human:sean", "guardians": friends})

	author.write(t, shared, "Not for the public.")
	author.does(t, "updateEntryPrivacy", vars{"id": forFamily, "grant": friends})
	author.does(t, "saveGroup", vars{"name": "family", "add": friends})
	author.does(t, "attestConsent", vars{"grantor": "human:kid", "grantee": friend.entity, "scope": "human:kid"})
	author.does(t, "updateEntryPrivacy", vars{"id": forFans, "revokeAll": true})
	ask[json.RawMessage](t, s.world, author.headers, redactEntry, author.redaction(t, signed))

	court.restrict(t, author.id, false)
	author.does(t, "updateEntryPrivacy", vars{"id": forFans, "grant": []string{"*"}})
}
