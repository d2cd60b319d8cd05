package client_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

func TestSignedDiaries(t *testing.T) {
	t.Parallel()
	srv := apptest.Start(t)
	ctx, a := join(t, srv)
	c := a.withKey()
	diary := must(c.CreateDiary(ctx, client.NewDiary{Name: "log", Signed: true})).ID
	other := must(c.CreateDiary(ctx, client.NewDiary{Name: "other", Signed: true})).ID
	verify := func() *bundle.Report {
		var file bytes.Buffer
		must(c.Export(ctx, &file, client.ExportOptions{DiaryID: diary}))
		return must(bundle.Verify(ctx, &file, bundle.Expected{}))
	}
	wantLinks := func(after string, n int) {
		t.Helper()
		if r := verify(); !r.Verified || r.Chains[0].Length != n || r.Chains[0].Head != must(c.Chain(ctx, diary)).Head {
			t.Fatalf("after %s: %+v %+v, want %d links", after, r.Problems, r.Chains[0], n)
		}
	}

	var writers sync.WaitGroup
	for i := range 16 {
		writers.Go(func() {
			if _, err := a.withKey().CreateEntry(ctx, client.NewEntry{DiaryID: diary, Content: strconv.Itoa(i)}); err != nil {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	wantLinks("16 writers at once", 16)

	known := client.NewEntry{DiaryID: diary, Content: "known", IdempotencyKey: "known", CreatedAt: time.Unix(1e9, 123456789)}
	first := must(c.CreateEntry(ctx, known))
	batch := must(c.CreateEntries(ctx, []client.NewEntry{
		{DiaryID: strings.ToUpper(diary), Title: "<t>", Content: "a\u2028", Tags: []string{"y", "x", "y"}, Metadata: json.RawMessage(`{"z": 1e2, "a": null}`)},
		known,
		{Content: "unsigned"},
		{DiaryID: other, Content: "elsewhere"},
		{DiaryID: diary, Content: "sealed", Encrypt: true, Metadata: json.RawMessage("null")},
	}))
	if batch.Created != 4 || batch.IDs[1] != first.ID {
		t.Errorf("a batch with a known entry gives %+v", batch)
	}
	if fix := must(c.CorrectEntry(ctx, batch.IDs[4], client.NewEntry{Content: "fixed"})); !fix.Encrypted || fix.Corrects != 19 {
		t.Errorf("the correction is %+v", fix)
	}
	must(c.RedactEntry(ctx, first.ID))
	wantLinks("a batch, a correction and a redaction", 21)

	_, err := a.CreateEntry(ctx, client.NewEntry{DiaryID: diary, Content: "no key"})
	if e, ok := errors.AsType[*client.Error](err); !ok || e.Reason != client.ReasonKeyMissing {
		t.Errorf("without a key: %v", err)
	}
	_, err = c.CreateEntries(ctx, []client.NewEntry{{DiaryID: diary, Content: "x", Metadata: json.RawMessage("12345678901234567891")}})
	if e, ok := errors.AsType[*client.Error](err); !ok || e.Field != "entries[0].metadata" {
		t.Errorf("metadata that can't be signed: %v", err)
	}

	// Whoever owns the database can get past its triggers, but not past the verifier.
	db := must(pgx.Connect(ctx, srv.Config.PostgresURL))
	defer db.Close(ctx)
	must(db.Exec(ctx, `SET session_replication_role = replica`))
	for _, c := range []struct{ sql, reason string }{
		{`DELETE FROM entries WHERE sequence = 9`, protocol.BreakErased},
		{`UPDATE entries SET content = 'forged' WHERE sequence = 5`, protocol.BreakText},
	} {
		must(db.Exec(ctx, c.sql))
		if r := verify(); r.Verified || r.Problems[0].Reason != c.reason {
			t.Errorf("%s: %+v", c.sql, r.Problems)
		}
	}
}
