package client_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
)

func TestWatchResumesAcrossOutages(t *testing.T) {
	ctx, a := start(t)
	link := newFlakyLink(t, a.URL())
	var written []string
	write := func() {
		written = append(written, must(a.CreateEntry(ctx, client.NewEntry{DiaryID: a.diary, Content: fmt.Sprint(len(written))})).ID)
	}
	must(a.CreateEntry(ctx, client.NewEntry{DiaryID: a.diary, Content: "before the stream"}))

	// Each connection is cut, the first before any event, and entries are written while the link is down.
	connects, disconnects := 0, 0
	cut := func() {
		link.down.Store(true)
		link.cutSockets()
	}
	opts := client.WatchOptions{
		OnConnect: func() {
			if connects++; connects == 1 {
				cut()
			}
		},
		OnDisconnect: func(error) {
			write()
			disconnects++
			link.down.Store(disconnects%2 == 1)
		},
	}
	seen := 0
	for event, err := range link.as(a).WatchEntries(ctx, opts) {
		if must(event, err).EntryID != written[seen] {
			t.Fatalf("event %d is entry %q", seen, event.Entry.Content)
		}
		if seen++; seen == 6 {
			break
		}
		if seen == len(written) {
			cut()
		}
	}
	if connects != 4 {
		t.Errorf("connected %d times, want 4", connects)
	}
}

func TestWatchOutlastsServerAndToken(t *testing.T) {
	var skew atomic.Int64
	config := apptest.Config(t)
	config.Now = func() time.Time { return time.Now().Add(time.Duration(skew.Load())) }
	srv := apptest.StartWith(t, config)
	ctx, a := join(t, srv)
	writer := must(client.New(srv.URL, client.Options{Credentials: a.Credentials}))
	next, stop := iter.Pull2(a.WatchDiary(ctx, a.diary, client.WatchOptions{After: must(a.EventCursor(ctx))}))
	defer stop()
	expect := func(content string) {
		must(writer.CreateEntry(ctx, client.NewEntry{DiaryID: a.diary, Content: content}))
		if event, err, _ := next(); err != nil || event.Entry.Content != content {
			t.Fatalf("got %+v, %v; want %q", event, err, content)
		}
	}
	expect("before")
	firstToken := must(a.Token(ctx)).AccessToken

	if err := srv.Close(); err != nil {
		t.Fatal(err)
	}
	skew.Store(int64(48 * time.Hour))
	config.Listen = strings.TrimPrefix(srv.URL, "http://")
	apptest.StartWith(t, config)
	expect("two days later")
	if must(a.Token(ctx)).AccessToken == firstToken {
		t.Error("the stream did not need a new token")
	}
}

func TestWatchShares(t *testing.T) {
	ctx, a := start(t)
	b := register(ctx, a.Client)
	from := client.WatchOptions{After: must(b.EventCursor(ctx))}
	share := must(a.Invite(ctx, a.diary, b.did(), client.InviteOptions{DailyReadBudget: new(1)}))
	must(b.AcceptShare(ctx, share.ID))

	if e := take(b.WatchInvitations(ctx, from), 1)[0]; e.Share.ID != share.ID || e.Share.Owner.DID != a.did() {
		t.Errorf("the invitation is %+v", e)
	}
	if e := take(a.WatchShares(ctx, from), 2); e[0].Status != client.SharePending || e[1].Status != client.ShareAccepted {
		t.Errorf("the changes are %+v", e)
	}
	batch := must(a.CreateEntries(ctx, []client.NewEntry{{DiaryID: a.diary, Content: "within the budget"}, {DiaryID: a.diary, Content: "beyond it"}}))
	if e := take(b.WatchEntries(ctx, from), 2); e[0].Entry == nil || e[1].Entry != nil || e[1].EntryID != batch.IDs[1] {
		t.Errorf("with a budget of one, the entries are %+v", e)
	}
}

func TestWatchOutlastsARevocationInTheMiddleOfAnEvent(t *testing.T) {
	srv := apptest.Start(t)
	ctx, a := join(t, srv)
	b := register(ctx, a.Client)
	must(b.AcceptShare(ctx, must(a.Invite(ctx, a.diary, b.did(), client.InviteOptions{})).ID))
	from := client.WatchOptions{After: must(b.EventCursor(ctx))}
	must(a.CreateEntry(ctx, client.NewEntry{DiaryID: a.diary, Content: "shared"}))
	own := must(b.CreateEntry(ctx, client.NewEntry{Content: "its own"}))

	// The server loads the shared entry, and then waits for the share's row to count the read.
	conn := must(pgx.Connect(ctx, srv.Config.PostgresURL))
	must(conn.Exec(ctx, `BEGIN; UPDATE shares SET status = 'REVOKED'`))
	go func() {
		defer conn.Close(ctx)
		for must(conn.Exec(ctx, `SELECT FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))`)).RowsAffected() == 0 {
			time.Sleep(10 * time.Millisecond)
		}
		_, _ = conn.Exec(ctx, `COMMIT`) // If this fails, the first event has its entry.
	}()
	if e := take(b.WatchEntries(ctx, from), 2); e[0].Entry != nil || e[1].EntryID != own.ID {
		t.Errorf("the entries are %+v", e)
	}
}

func TestWatchEndsWhenReconnectingCannotHelp(t *testing.T) {
	ctx, a := start(t)
	from := client.WatchOptions{After: must(a.EventCursor(ctx))}
	wantCode(t, ending(must(client.New(a.URL(), client.Options{APIKey: "wrong"})).WatchShares(ctx, from)), client.CodeUnauthenticated)
	wantCode(t, ending(must(client.New(a.URL(), client.Options{})).WatchShares(ctx, from)), client.CodeUnauthenticated)
	wantCode(t, ending(register(ctx, a.Client).WatchDiary(ctx, a.diary, from)), client.CodeNotFound)
	wantCode(t, ending(a.WatchShares(ctx, client.WatchOptions{After: "not a cursor"})), client.CodeBadUserInput)

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	from.OnConnect = cancel
	if err := ending(a.WatchTrust(ctx, a.did(), from)); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func take[T any](seq iter.Seq2[T, error], n int) (items []T) {
	for item, err := range seq {
		if items = append(items, must(item, err)); len(items) == n {
			break
		}
	}
	return items
}

func ending[T any](seq iter.Seq2[T, error]) (err error) {
	for _, err = range seq {
	}
	return err
}
