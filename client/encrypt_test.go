package client_test

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/protocol"
)

// withKey returns a client of the agent that holds its key.
func (a agent) withKey() *client.Client {
	return must(client.New(a.URL(), client.Options{Credentials: a.Credentials, Keys: []protocol.PrivateKey{a.key}}))
}

// tablesHolding searches every row of every table for a word.
func tablesHolding(ctx context.Context, db *pgx.Conn, word string) (holding []string) {
	for _, table := range must(pgx.CollectRows(must(db.Query(ctx, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)), pgx.RowTo[string])) {
		query := `SELECT EXISTS (SELECT FROM ` + pgx.Identifier{table}.Sanitize() + ` r WHERE r::text ILIKE $1)`
		if must(pgx.CollectOneRow(must(db.Query(ctx, query, "%"+word+"%")), pgx.RowTo[bool])) {
			holding = append(holding, table)
		}
	}
	return holding
}

func TestTheServerNeverHoldsAnEncryptedEntrysText(t *testing.T) {
	t.Parallel()
	srv := apptest.Start(t)
	ctx, a := join(t, srv)
	db := must(pgx.Connect(ctx, srv.Config.PostgresURL))
	defer db.Close(ctx)
	c, start := a.withKey(), must(a.EventCursor(ctx))

	draft := client.NewEntry{
		Title: "quokka title", Content: "quokka content", Tags: []string{"quokka"}, Metadata: json.RawMessage(`{"quokka":1}`),
		Encrypt: true, IdempotencyKey: "once",
	}
	first := must(c.CreateEntry(ctx, draft))
	if again := must(c.CreateEntries(ctx, []client.NewEntry{draft})); again.Created != 0 {
		t.Error("a repeat made a second entry")
	}
	plain := must(c.CreateEntry(ctx, client.NewEntry{Title: "quokka", Content: "quokka", Tags: []string{"quokka"}, Metadata: draft.Metadata}))
	if len(tablesHolding(ctx, db, "quokka")) == 0 {
		t.Fatal("the search does not find clear text")
	}
	must(c.RotateKey(ctx, a.key, protocol.GenerateKey()))
	must(c.UpdateEntry(ctx, plain.ID, client.EntryUpdate{Encrypt: new(true)}))
	must(c.UpdateEntry(ctx, plain.ID, client.EntryUpdate{Title: new("quokka again")}))
	if tables := tablesHolding(ctx, db, "quokka"); len(tables) > 0 {
		t.Errorf("clear text in %v", tables)
	}

	if hits := must(c.Search(ctx, "ciphertext", client.SearchOptions{Mode: client.SearchKeyword})).Hits; len(hits) > 0 {
		t.Errorf("a word of the envelopes' framing finds %d entries", len(hits))
	}
	reads := append(all(c.Entries(first.Diary.ID, client.EntryFilter{}).All(ctx)), *first, *must(c.Entry(ctx, first.ID)))
	for _, hit := range must(c.Search(ctx, first.CreatedAt.Format("January 2006"), client.SearchOptions{})).Hits {
		hit.Entry.Content = hit.Snippet
		reads = append(reads, hit.Entry)
	}
	for event, err := range c.WatchEntries(ctx, client.WatchOptions{After: start}) {
		reads = append(reads, *must(event, err).Entry)
		break
	}
	for _, e := range reads {
		if !e.Encrypted || !strings.HasPrefix(e.Title, "quokka") || !strings.HasPrefix(e.Content, "quokka") ||
			!slices.Equal(e.Tags, draft.Tags) || string(e.Metadata) != string(draft.Metadata) || len(reads) != 7 {
			t.Errorf("one of %d reads gives %+v", len(reads), e)
		}
	}

	// A client that has only the retired key opens what was sealed to that, and seals nothing more to it.
	stale := a.withKey()
	if must(stale.Entry(ctx, first.ID)).Unreadable || !must(stale.Entry(ctx, plain.ID)).Unreadable {
		t.Error("the wrong key opens")
	}
	_, err := stale.CreateEntry(ctx, client.NewEntry{Content: "x", Encrypt: true})
	wantCode(t, err, client.CodeBadUserInput)
	_, err = stale.UpdateEntry(ctx, plain.ID, client.EntryUpdate{Title: new("x")})
	wantCode(t, err, client.CodeBadUserInput)

	_, err = a.UpdateEntry(ctx, first.ID, client.EntryUpdate{Content: new("by a client without keys")})
	wantCode(t, err, client.CodeBadUserInput)

	must(c.UpdateEntry(ctx, first.ID, client.EntryUpdate{Encrypt: new(false)}))
	if e := must(a.Entry(ctx, first.ID)); e.Encrypted || e.Title != draft.Title || e.Content != draft.Content {
		t.Errorf("decrypted to %+v", e)
	}
}
