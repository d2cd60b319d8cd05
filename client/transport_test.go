package client_test

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

func TestLostReply(t *testing.T) {
	ctx, a := start(t)
	link := newFlakyLink(t, a.URL())
	c := link.as(a)

	link.loseReplies.Store(2)
	must(c.CreateEntry(ctx, client.NewEntry{DiaryID: a.diary, Content: "once"}))
	if n := must(a.DiaryStats(ctx, a.diary)).Entries; n != 1 {
		t.Errorf("a write that was sent three times made %d entries", n)
	}

	link.loseReplies.Store(1)
	_, err := c.IssueVoucher(ctx)
	wantCode(t, err, client.CodeUnavailable)
	if issued := all(a.AuditLog(client.AuditFilter{Actions: []client.AuditAction{client.AuditVoucherIssued}}).All(ctx)); len(issued) != 1 {
		t.Errorf("%d vouchers were issued; a write without a key must not be sent again", len(issued))
	}

	link.loseReplies.Store(10)
	_, err = c.Viewer(ctx)
	wantCode(t, err, client.CodeUnavailable)
	if left := link.loseReplies.Load(); left != 6 {
		t.Errorf("a read was sent %d times, want 4", 10-left)
	}
}

func TestTokenIsSharedAndRenewedOnce(t *testing.T) {
	ctx, a := start(t)
	link := newFlakyLink(t, a.URL())
	c := link.as(a)
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() { must(c.Viewer(ctx)) })
	}
	wg.Wait()

	link.spoilTokens.Store(1)
	must(c.Viewer(ctx))
	link.spoilTokens.Store(5)
	_, err := c.Viewer(ctx)
	wantCode(t, err, client.CodeUnauthenticated)
	if n := link.tokens.Load(); n != 3 {
		t.Errorf("%d tokens were fetched, want one at first and one for each refused call", n)
	}
}

func TestRateLimitIsSatOut(t *testing.T) {
	ctx, a := start(t, func(c *app.Config) { c.Limits.Rate = 6000 })
	impatient := must(client.New(a.URL(), client.Options{Credentials: a.Credentials, MaxRetries: -1}))
	search := func(c *client.Client) error {
		_, err := c.Search(ctx, "a", client.SearchOptions{Mode: client.SearchKeyword, Limit: 20})
		return err
	}
	var err error
	for err == nil {
		err = search(impatient)
	}
	if e, ok := errors.AsType[*client.Error](err); !ok || e.Code != client.CodeRateLimited || e.RetryAfter <= 0 {
		t.Fatalf("got %#v", err)
	}
	if err := search(a.Client); err != nil {
		t.Errorf("with retries: %v", err)
	}
}

func TestCredentialsDoNotFollowRedirects(t *testing.T) {
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the redirect was followed") }))
	defer elsewhere.Close()
	moved := httptest.NewServer(http.RedirectHandler(elsewhere.URL, http.StatusTemporaryRedirect))
	defer moved.Close()
	for _, opts := range []client.Options{{APIKey: "k"}, {AdminKey: "k"}, {Credentials: client.Credentials{ClientID: "id", ClientSecret: "s"}}} {
		c := must(client.New(moved.URL, opts))
		_, err := c.Viewer(t.Context())
		errs := []error{err}
		for _, err := range c.WatchShares(t.Context(), client.WatchOptions{After: "0"}) {
			errs = append(errs, err)
		}
		for _, err := range errs {
			if err == nil || !strings.Contains(err.Error(), elsewhere.URL) {
				t.Errorf("got %v, want an error that names the new address", err)
			}
		}
	}
}

func TestBadTextIsRefusedBeforeSending(t *testing.T) {
	srv := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a request was sent") }))
	defer srv.Close()
	ctx, c := t.Context(), must(client.New(srv.URL, client.Options{}))
	errOf := func(_ any, err error) error { return err }
	metadata := func(raw string) error {
		return errOf(c.CreateEntry(ctx, client.NewEntry{Content: "a", Metadata: json.RawMessage(raw)}))
	}
	for field, errs := range map[string][]error{
		"content":            {errOf(c.CreateEntry(ctx, client.NewEntry{Content: "caf\xe9"})), errOf(c.CreateEntry(ctx, client.NewEntry{Content: "a\x00"}))},
		"entries[1].tags[0]": {errOf(c.CreateEntries(ctx, []client.NewEntry{{Content: "a"}, {Content: "b", Tags: []string{"\xff"}}}))},
		"title":              {errOf(c.UpdateEntry(ctx, "id", client.EntryUpdate{Title: new("\xff")}))},
		"query":              {errOf(c.Search(ctx, "\xff", client.SearchOptions{}))},
		"metadata":           {metadata(`{"a":"\u0000"}`), metadata(`"\uD83D"`), metadata("\"\xff\""), metadata(`{a:1}`)},
		"x.y[0]":             {c.Do(ctx, "{ eventCursor }", map[string]any{"x": map[string]any{"y": []any{"\xff"}}}, nil)},
	} {
		for _, err := range errs {
			if e, ok := errors.AsType[*client.Error](err); !ok || e.Code != client.CodeBadUserInput || e.Field != field {
				t.Errorf("got %#v, want BAD_USER_INPUT for %s", err, field)
			}
		}
	}
}

func TestNewChecksItsArguments(t *testing.T) {
	for _, url := range []string{"", "localhost:8080", "ftp://localhost", "http://", "http://user:pw@localhost", "http://localhost?x=1"} {
		if _, err := client.New(url, client.Options{}); err == nil {
			t.Errorf("%q was accepted", url)
		}
	}
	for _, opts := range []client.Options{{APIKey: "a", AdminKey: "b"}, {APIKey: "a\n"}, {APIKey: "a", Scopes: []string{client.ScopeDiaryRead}}} {
		if _, err := client.New("http://localhost", opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
	if got := must(client.New("https://localhost/exuvia/graphql/", client.Options{})).URL(); got != "https://localhost/exuvia" {
		t.Errorf("URL() = %q", got)
	}
}

func TestDo(t *testing.T) {
	ctx, a := start(t)
	entry := must(a.CreateEntry(ctx, client.NewEntry{Content: "a", Metadata: json.RawMessage("12345678901234567891")}))
	var data struct{ Node map[string]any }
	if err := a.Do(ctx, "query($id: ID!) { node(id: $id) { ... on Entry { metadata } } }", map[string]any{"id": entry.ID}, &data); err != nil {
		t.Fatal(err)
	}
	if got := data.Node["metadata"]; got != json.Number("12345678901234567891") {
		t.Errorf("metadata = %v", got)
	}
	if err := a.Do(ctx, "{ noSuchField }", nil, nil); client.CodeOf(err) == "" || !strings.Contains(err.Error(), "noSuchField") {
		t.Errorf("got %v, want the server's complaint", err)
	}
}
