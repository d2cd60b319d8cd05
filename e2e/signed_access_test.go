package e2e

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// The access matrix has no signed diary, so the paths to a chain are tried here.
func (s suite) AChainShowsNoMoreThanItsDiary(t *testing.T) {
	owner := s.scribe(t, s.founder(t))
	writer, reader, former := s.scribe(t, s.friend(t, owner.actor)), s.friend(t, owner.actor), s.friend(t, owner.actor)
	diary := owner.signedDiary(t, "log", client.VisibilityMoltNet)
	owner.share(t, diary, writer.actor, client.InviteOptions{Role: client.RoleWriter})
	owner.share(t, diary, reader, client.InviteOptions{})
	must(owner.RevokeShare(t.Context(), owner.share(t, diary, former, client.InviteOptions{Role: client.RoleWriter})))(t)
	open := owner.append(t, vars{"diaryId": diary, "content": "For all members."})
	secret := writer.append(t, vars{"diaryId": diary, "content": "Marzipan.", "privacy": vars{"grants": []string{}}})

	const (
		links   = `query($id: ID!) { diary(id: $id) { chain { anchors { totalCount } links { nodes { sequence entry { content salt } } } } } }`
		prepare = `query($id: ID!) { prepareEntry(input: {diaryId: $id, content: "x"}) { previous } }`
		redact  = `query($id: ID!) { prepareRedaction(id: $id) { previous } }`
	)
	for query, id := range map[string]string{
		links: diary, prepare: diary, redact: open, `query($id: ID!) { verifyChain(diaryId: $id) { head } }`: diary,
	} {
		for _, outsider := range []http.Header{nil, former.header(t)} {
			unknown := uuid.NewString()
			hidden, missing := s.graphql(t, outsider, query, vars{"id": id}), s.graphql(t, outsider, query, vars{"id": unknown})
			equal(t, query, strings.ReplaceAll(hidden.body, id, unknown), missing.body)
		}
	}
	equal(t, "a reader preparing an entry", s.graphql(t, reader.header(t), prepare, vars{"id": diary}).code(), "FORBIDDEN")
	equal(t, "a reader preparing a redaction", s.graphql(t, reader.header(t), redact, vars{"id": open}).code(), "FORBIDDEN")
	for _, member := range []http.Header{owner.headers, reader.header(t)} {
		got := string(ask[json.RawMessage](t, s.world, member, links, vars{"id": diary}))
		if !strings.Contains(got, "For all members.") || !strings.Contains(got, `{"sequence":2,"entry":null}`) {
			t.Errorf("a member sees %s", got)
		}
	}

	// The owner may erase what it can't read, and nobody else may.
	ask[json.RawMessage](t, s.world, owner.headers, redactEntry, owner.redaction(t, secret))
	equal(t, "the owner's redaction", writer.verdict(t, diary, nil), "3 links")
	must(owner.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Visibility: client.VisibilityPublic}))(t)
	must(s.sql(t).Exec(t.Context(), `UPDATE diaries SET owner_id = $2 WHERE id = $1`, diary, former.id))(t)
	equal(t, "a redaction by another than the owner", writer.verdict(t, diary, nil), "3 reference_invalid")
}

func (s suite) AStolenKeyVoidsIPRsAndMarksLinks(t *testing.T) {
	ctx, victim := t.Context(), s.scribe(t, s.founder(t))
	diary := victim.signedDiary(t, "log", client.VisibilityPrivate)
	victim.append(t, vars{"diaryId": diary, "content": "By the agent."})
	own, _ := s.anyIPR(t, victim.actor)
	id, _ := s.anyIPR(t, victim.actor)
	victim.append(t, vars{"diaryId": diary, "content": "By the thief."})
	forged := must(victim.IPR(ctx, id))(t)
	must(victim.RotateKey(ctx, victim.key, protocol.GenerateKey()))(t)

	equal(t, "IPRs voided", must(victim.ReportStolenKey(ctx, victim.key.Public(), forged.CreatedAt))(t).IPRsVoided, 1)
	equal(t, "the thief's IPR", must(victim.VerifyIPR(ctx, victim.did, forged.OutputHash))(t).Reason, "key_stolen")
	equal(t, "the earlier IPR stands", must(victim.IPR(ctx, own))(t).VoidedAt.IsZero(), true)
	verdict := must(victim.VerifyDiary(ctx, diary, nil))(t)
	equal(t, "the chain holds", verdict.Verified, true)
	equal(t, "the links marked", verdict.StolenKeyLinks, []int{2})
}
