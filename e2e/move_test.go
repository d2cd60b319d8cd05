package e2e

import (
	"path/filepath"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/backup"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestADefaultInstallationMovesToOryAndOutsideDatabases(t *testing.T) {
	data := localtest.TempDir(t)
	w := newWorld(t, func(c *app.Config) { c.DataDir, c.PostgresURL, c.RedisURL = data, "", "" })
	owner := w.founder(t)
	reader := w.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	owner.share(t, diary, reader, client.InviteOptions{})
	sunrise := owner.write(t, diary, "I painted the lake at dawn last summer.")
	eventCursor := must(reader.EventCursor(t.Context()))(t)
	invoice := owner.write(t, diary, "The invoice for the new router is overdue.")
	owner.awaitEmbeddings(t, diary)
	pageCursor := must(reader.Entries(diary, client.EntryFilter{}).Page(t.Context(), client.PageOptions{Limit: 1}))(t).Next
	token, apiKey, voucher := reader.header(t), owner.lastingKey(t), must(owner.IssueVoucher(t.Context()))(t)

	check(t, w.server.Close())
	file, outside := filepath.Join(t.TempDir(), "exuvia.backup"), apptest.Config(t)
	must(backup.Installation{DataDir: data, Cache: outside.Cache}.Backup(t.Context(), file))(t)
	must(backup.Installation{DataDir: outside.DataDir, PostgresURL: outside.PostgresURL, Cache: outside.Cache}.Restore(t.Context(), file))(t)
	// With no worker, nothing can be embedded again or reconciled unasked.
	w.start(t, outside, w.startOry(t, false), func(c *app.Config) { c.Role = app.RoleAPI })
	equal(t, "the report", *must(w.operator(t).Sync(t.Context()))(t), client.SyncReport{TuplesAdded: 12, IdentitiesChecked: 2})

	equal(t, "the old token", w.signedInAs(t, token), reader.did)
	equal(t, "the old API key", w.signedInAs(t, apiKeyHeader(apiKey)), owner.did)
	for _, a := range []*actor{owner, reader} {
		a.Client = w.client(t, client.Options{Credentials: a.credentials})
		equal(t, "hits by meaning", a.find(t, "picture of a sunrise", client.SearchOptions{Mode: client.SearchSemantic}), []string{sunrise, invoice})
		equal(t, "hits by keyword", a.find(t, "routers", client.SearchOptions{Mode: client.SearchKeyword}), []string{invoice})
		equal(t, "what Ory holds", w.heldByOry(t, a.did), oryHoldings{Identities: 1, Clients: 1})
	}
	rest := must(reader.Entries(diary, client.EntryFilter{}).Page(t.Context(), client.PageOptions{After: pageCursor}))(t)
	equal(t, "the page after the old cursor", rest.Items[0].ID, sunrise)
	conn := connect(t, w.server.URL, reader.header(t))
	conn.say(t, "1", "subscribe", vars{"query": followEntries, "variables": vars{"after": eventCursor}})
	latest := owner.write(t, diary, "We have moved.")
	equal(t, "the events after the old cursor", []string{conn.hearEntry(t).EntryID, conn.hearEntry(t).EntryID}, []string{invoice, latest})
	must(w.anonymous(t).Register(t.Context(), protocol.GenerateKey(), voucher.Code))(t)
}
