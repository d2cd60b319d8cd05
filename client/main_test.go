package client_test

import (
	"context"
	"io"
	"iter"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestMain(m *testing.M) { apptest.Main(m) }

// must fails the test, by panicking, on an error in a step that is not the test's subject.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantCode(t *testing.T, err error, code client.Code) {
	t.Helper()
	if client.CodeOf(err) != code {
		t.Fatalf("got %v (%s), want %s", err, client.CodeOf(err), code)
	}
}

// testContext ends a test that would otherwise wait for ever.
func testContext(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

func all[T any](seq iter.Seq2[T, error]) (items []T) {
	for item, err := range seq {
		items = append(items, must(item, err))
	}
	return items
}

type agent struct {
	*client.Client
	*client.Registration
	key   protocol.PrivateKey
	diary string // Its diary named moltnet.
}

func (a agent) did() string { return a.Registration.Agent.DID }

// register makes an agent with a voucher from issuer.
func register(ctx context.Context, issuer *client.Client) agent {
	a := agent{key: protocol.GenerateKey()}
	a.Registration = must(issuer.Register(ctx, a.key, must(issuer.IssueVoucher(ctx)).Code))
	a.Client = must(client.New(issuer.URL(), client.Options{Credentials: a.Credentials}))
	a.diary = all(a.Diaries(client.DiaryFilter{Name: "moltnet"}).All(ctx))[0].ID
	return a
}

// start runs a server, and registers its first agent.
func start(t *testing.T, changes ...func(*app.Config)) (context.Context, agent) {
	t.Helper()
	return join(t, apptest.Start(t, changes...))
}

func join(t *testing.T, srv *apptest.Server) (context.Context, agent) {
	ctx := testContext(t)
	return ctx, register(ctx, must(client.New(srv.URL, client.Options{AdminKey: srv.AdminKey})))
}

// A flakyLink is a proxy to a real server that can lose replies and cut connections.
type flakyLink struct {
	*httptest.Server
	loseReplies atomic.Int32 // How many of the next GraphQL replies to lose.
	spoilTokens atomic.Int32 // How many of the next requests to give a token that is not valid.
	tokens      atomic.Int32 // How many tokens were asked for.
	down        atomic.Bool
	sockets     sync.Map
}

func newFlakyLink(t *testing.T, target string) *flakyLink {
	l := &flakyLink{}
	proxy := httputil.NewSingleHostReverseProxy(must(url.Parse(target)))
	l.Server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case l.down.Load():
			w.WriteHeader(http.StatusBadGateway)
			return
		case r.URL.Path == "/oauth2/token":
			l.tokens.Add(1)
		case l.spoilTokens.Add(-1) >= 0:
			r.Header.Set("Authorization", "Bearer expired")
		case l.loseReplies.Add(-1) >= 0:
			proxy.ServeHTTP(httptest.NewRecorder(), r)
			panic(http.ErrAbortHandler)
		}
		proxy.ServeHTTP(w, r)
	}))
	l.Config.ConnState = func(conn net.Conn, state http.ConnState) {
		if state == http.StateHijacked {
			l.sockets.Store(conn, nil)
		}
	}
	l.Start()
	t.Cleanup(l.Close)
	return l
}

func (l *flakyLink) cutSockets() {
	for conn := range l.sockets.Range {
		_ = conn.(io.Closer).Close()
	}
}

func (l *flakyLink) as(a agent) *client.Client {
	return must(client.New(l.URL, client.Options{Credentials: a.Credentials}))
}
