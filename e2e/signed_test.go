package e2e

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// scribe writes to signed diaries as a client without our packages would: it
// signs the bytes that the API hands out.
type scribe struct {
	*actor
	w       *world
	headers http.Header
}

func (w *world) scribe(t *testing.T, a *actor) *scribe { return &scribe{a, w, a.header(t)} }

// ask runs an operation of one field, and decodes that field.
func ask[T any](t *testing.T, w *world, header http.Header, query string, variables vars) (field T) {
	t.Helper()
	r := w.graphql(t, header, query, variables)
	if len(r.Errors) > 0 {
		t.Fatalf("%s: %s", query, r.body)
	}
	var data map[string]T
	check(t, json.Unmarshal(r.Data, &data))
	for _, field = range data {
		break
	}
	return field
}

func (r reply) reason() string {
	if len(r.Errors) == 0 {
		return ""
	}
	return fmt.Sprint(r.code(), " ", r.Errors[0].Extensions["reason"])
}

const (
	preparedFields = `{ sequence previous createdAt salt signingInput }`
	createEntry    = `mutation($input: CreateEntryInput!) { createEntry(input: $input) { entry { id } } }`
	redactEntry    = `mutation($input: RedactEntryInput!) { redactEntry(input: $input) { link { sequence redacts textHash } } }`
)

func (s *scribe) signedDiary(t *testing.T, name string, visibility client.Visibility) string {
	t.Helper()
	return ask[struct{ Diary struct{ ID string } }](t, s.w, s.headers,
		`mutation($input: CreateDiaryInput!) { createDiary(input: $input) { diary { id } } }`,
		vars{"input": vars{"name": name, "visibility": visibility, "signed": true}}).Diary.ID
}

func (s *scribe) seal(t *testing.T, query string, variables vars) vars {
	t.Helper()
	link := ask[vars](t, s.w, s.headers, query, variables)
	link["signature"] = s.key.Sign(must(base64.StdEncoding.DecodeString(link["signingInput"].(string)))(t)).String()
	delete(link, "signingInput")
	return link
}

func (s *scribe) sign(t *testing.T, input vars) vars {
	t.Helper()
	input["link"] = s.seal(t, `query($input: CreateEntryInput!) { prepareEntry(input: $input) `+preparedFields+` }`, vars{"input": input})
	return vars{"input": input}
}

func (s *scribe) append(t *testing.T, input vars) string {
	t.Helper()
	return ask[struct{ Entry struct{ ID string } }](t, s.w, s.headers, createEntry, s.sign(t, input)).Entry.ID
}

func (s *scribe) redaction(t *testing.T, id string) vars {
	t.Helper()
	return vars{"input": vars{"id": id, "link": s.seal(t, `query($id: ID!) { prepareRedaction(id: $id) `+preparedFields+` }`, vars{"id": id})}}
}

// verdict spells the outcome as "3 links" or "2 text_altered".
func (s *scribe) verdict(t *testing.T, diary string, head any) string {
	t.Helper()
	v := ask[struct {
		Verified bool
		Length   int
		Break    *struct {
			Sequence int
			Reason   string
		}
	}](t, s.w, s.headers, `query($d: ID!, $h: String) { verifyChain(diaryId: $d, head: $h) { verified length break { sequence reason } } }`,
		vars{"d": diary, "h": head})
	if equal(t, "verified", v.Verified, v.Break == nil); v.Break != nil {
		return fmt.Sprint(v.Break.Sequence, " ", v.Break.Reason)
	}
	return fmt.Sprint(v.Length, " links")
}

func (s suite) SignedDiariesAreCorrectedAndRedacted(t *testing.T) {
	owner := s.scribe(t, s.founder(t))
	writer := s.scribe(t, s.friend(t, owner.actor))
	diary := owner.signedDiary(t, "log", client.VisibilityMoltNet)
	owner.share(t, diary, writer.actor, client.InviteOptions{Role: client.RoleWriter})

	secret := owner.append(t, vars{
		"diaryId": diary, "title": "Vault", "content": "The vault opens with marzipan.", "tags": []string{"b", "a", "b"},
		"metadata": json.RawMessage(`{"z": 1.50, "<": "é"}`), "idempotencyKey": "marzipan",
	})
	wrong := writer.append(t, vars{"diaryId": diary, "content": "The launch is on Monday.", "createdAt": "2020-01-02T03:04:05.123456789+02:00"})
	right := writer.append(t, vars{"diaryId": diary, "content": "The launch is on Tuesday.", "corrects": wrong})
	equal(t, "the chain", writer.verdict(t, diary, nil), "3 links")

	forbidden := s.graphql(t, writer.headers, `query($id: ID!) { prepareRedaction(id: $id) { sequence } }`, vars{"id": secret})
	equal(t, "a writer redacting the owner's entry", forbidden.code(), "FORBIDDEN")
	redaction := owner.redaction(t, secret)
	for range 2 {
		equal(t, "the redaction", string(ask[json.RawMessage](t, s.world, owner.headers, redactEntry, redaction)),
			`{"link":{"sequence":4,"redacts":1,"textHash":null}}`)
	}
	equal(t, "the chain after it", writer.verdict(t, diary, nil), "4 links")
	equal(t, "a search for what was erased", owner.find(t, "marzipan", client.SearchOptions{Mode: client.SearchKeyword}), nil)
	var left int
	check(t, s.sql(t).QueryRow(t.Context(), `SELECT count(*) FROM entries e WHERE id = $1 AND (e::text ILIKE '%marzipan%' OR salt IS NOT NULL OR input_hash IS NOT NULL)`, secret).Scan(&left))
	equal(t, "traces of the text", left, 0)

	got := ask[json.RawMessage](t, s.world, writer.headers, `query($d: ID!) { diary(id: $d) {
		entries { nodes { sequence redacted corrects { id } correctedBy { id } } }
		chain { length links(first: 2) { totalCount nodes { sequence entry { content } } } } } }`, vars{"d": diary})
	equal(t, "the diary", string(got), `{"entries":{"nodes":[`+
		`{"sequence":3,"redacted":false,"corrects":{"id":"`+wrong+`"},"correctedBy":null},`+
		`{"sequence":2,"redacted":false,"corrects":null,"correctedBy":{"id":"`+right+`"}},`+
		`{"sequence":1,"redacted":true,"corrects":null,"correctedBy":null}]},`+
		`"chain":{"length":4,"links":{"totalCount":4,"nodes":[{"sequence":1,"entry":{"content":""}},{"sequence":2,"entry":{"content":"The launch is on Monday."}}]}}}`)

	must(owner.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Visibility: client.VisibilityPublic}))(t)
	check(t, owner.DeleteDiary(t.Context(), diary))
}

func (s suite) SignedDiariesRefuse(t *testing.T) {
	owner := s.scribe(t, s.founder(t))
	diary, plain := owner.signedDiary(t, "log", client.VisibilityMoltNet), owner.diary(t, "plain", client.VisibilityMoltNet)
	stale := owner.sign(t, vars{"diaryId": diary, "content": "Too slow."})
	first := owner.append(t, vars{"diaryId": diary, "content": "First.", "idempotencyKey": "first"})
	altered := func(change func(input, link vars)) reply {
		signed := owner.sign(t, vars{"diaryId": diary, "content": "Second."})
		input := signed["input"].(vars)
		change(input, input["link"].(vars))
		return s.graphql(t, owner.headers, createEntry, signed)
	}
	change := func(mutation string) reply {
		return s.graphql(t, owner.headers, `mutation($id: ID!) { `+mutation+` }`, vars{"id": first})
	}
	for want, replies := range map[string][]reply{
		"CONFLICT STALE_HEAD":               {s.graphql(t, owner.headers, createEntry, stale)},
		"BAD_USER_INPUT SIGNATURE_REQUIRED": {altered(func(input, _ vars) { delete(input, "link") })},
		"BAD_USER_INPUT DIARY_NOT_SIGNED":   {altered(func(input, _ vars) { input["diaryId"] = plain })},
		"BAD_USER_INPUT WRONG_SIGNATURE": {
			altered(func(input, _ vars) { input["content"] = "Other." }),
			altered(func(input, _ vars) { input["corrects"] = first }),
			altered(func(_, link vars) { link["salt"] = strings.Repeat("0", 32) }),
		},
		"BAD_USER_INPUT <nil>": {
			altered(func(_, link vars) { link["createdAt"] = time.Now().Add(time.Hour) }),
			altered(func(_, link vars) { link["salt"] = "pepper" }),
			altered(func(input, _ vars) { input["metadata"] = json.RawMessage(`9007199254740993`) }),
		},
		"CONFLICT DIARY_SIGNED": {
			change(`updateEntry(input: {id: $id, content: "Never."}) { entry { id } }`), change(`deleteEntry(input: {id: $id}) { deletedId }`),
		},
	} {
		for _, r := range replies {
			equal(t, r.body, r.reason(), want)
		}
	}
	equal(t, "a repeat that was signed again", owner.append(t, vars{"diaryId": diary, "content": "First.", "idempotencyKey": "first"}), first)
	equal(t, "the chain", owner.verdict(t, diary, nil), "1 links")
}

func TestAChangedRowBreaksTheChain(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	owner, db := w.scribe(t, w.founder(t)), w.sql(t)
	other := w.founder(t)
	const second, inDiary = ` WHERE diary_id = $1 AND sequence = 2`, ` WHERE diary_id = $1 AND sequence `
	for i, c := range []struct {
		want       string
		statements []string
	}{
		{"2 text_altered", []string{`UPDATE entries SET content = 'Forged.'` + second}},
		{"2 text_altered", []string{`UPDATE entries SET tags = '["forged"]'` + second}},
		{"2 text_altered", []string{`UPDATE entries SET created_at = now() - interval '1 day'` + second}},
		{"2 text_altered", []string{`UPDATE entries SET author_id = '` + other.id + `'` + second}},
		{"2 text_missing", []string{`UPDATE entries SET redacted = true, content = '', salt = NULL` + second}},
		{"2 text_missing", []string{`DELETE FROM entries` + second}},
		{"2 signature_invalid", []string{`UPDATE links SET author_id = '` + other.id + `'` + second}},
		{"2 signature_invalid", []string{`UPDATE links SET sequence = 9` + second, `UPDATE links SET sequence = 2` + inDiary + `= 3`}},
		{"2 out_of_sequence", []string{`DELETE FROM links` + second}},
		{"3 out_of_sequence", []string{`DELETE FROM links` + inDiary + `= 3`}},
		{"3 head_missing", []string{`DELETE FROM links` + inDiary + `= 3`, `DELETE FROM entries` + inDiary + `= 3`}},
		{"2 anchor_mismatch", []string{`DELETE FROM links` + inDiary + `= 3`, `DELETE FROM entries` + inDiary + `= 3`, `DELETE FROM leaves WHERE subject_id = $1`}},
	} {
		diary := owner.signedDiary(t, fmt.Sprint("log ", i), client.VisibilityPrivate)
		for _, content := range []string{"One.", "Two.", "Three."} {
			owner.append(t, vars{"diaryId": diary, "content": content})
		}
		if _, err := db.Exec(t.Context(), c.statements[0], diary); err == nil || !strings.Contains(err.Error(), "only grows") {
			t.Errorf("%s: the database answered %v", c.statements[0], err)
		}
		// Whoever owns the database can switch its triggers off.
		must(db.Exec(t.Context(), `SET session_replication_role = replica`))(t)
		for _, statement := range c.statements {
			must(db.Exec(t.Context(), statement, diary))(t)
		}
		must(db.Exec(t.Context(), `RESET session_replication_role`))(t)
		equal(t, c.statements[0], owner.verdict(t, diary, nil), c.want)
	}

	diary := owner.signedDiary(t, "whole", client.VisibilityPrivate)
	owner.append(t, vars{"diaryId": diary, "content": "One."})
	equal(t, "a head from elsewhere", owner.verdict(t, diary, "sha256:"+strings.Repeat("0", 64)), "2 head_missing")

	id := owner.append(t, vars{"diaryId": diary, "content": "Two."})
	ask[vars](t, w, owner.headers, redactEntry, owner.redaction(t, id))
	equal(t, "with a redaction", owner.verdict(t, diary, nil), "3 links")
	must(db.Exec(t.Context(), `SET session_replication_role = replica`))(t)
	must(db.Exec(t.Context(), `UPDATE entries SET title = 'Forged'`+second, diary))(t)
	equal(t, "with a title on the redacted entry", owner.verdict(t, diary, nil), "2 text_altered")
}
