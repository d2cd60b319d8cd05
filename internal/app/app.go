// Package app wires a server together from its settings, and starts and stops
// it in order. It is apart from cmd/exuvia so that tests run the same wiring.
package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/server/gql"
)

// App is a running server.
type App struct {
	// URL is where this machine reaches it.
	URL string
	// Config is its settings, with what it started or made for itself filled in.
	Config Config

	embedder *index.Embedder
	failed   chan error
	// closers undo, last first, what has been started.
	closers []func() error
}

// Start returns a server that accepts requests. Its model loads meanwhile. The
// context bounds the start, not the server's life.
func Start(ctx context.Context, config Config) (*App, error) {
	if err := config.validate(); err != nil {
		return nil, err
	}
	a := &App{Config: config, failed: make(chan error, 1)}
	if err := a.start(ctx); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}

func (a *App) start(ctx context.Context) error {
	// A taken port should be known before anything is downloaded.
	listener, err := a.listen(ctx)
	if err != nil {
		return err
	}
	if err := a.startPrivateServers(ctx); err != nil {
		return err
	}
	p, err := a.connect(ctx)
	if err != nil {
		return err
	}
	parts, err := assemble(a.Config, p)
	if err != nil {
		return err
	}
	a.embedder = parts.embedder
	a.onClose(parts.embedder.Close)
	a.onClose(parts.reranker.Close)
	a.background(func(ctx context.Context) { p.events.Listen(ctx, a.Config.SweepInterval, parts.members) })
	a.background(parts.relay.Run)
	a.background(parts.embedder.Load)
	if parts.worker != nil {
		a.background(parts.worker.Run)
	}
	a.serve(listener, parts.handler, parts.graphql)
	return nil
}

func (a *App) listen(ctx context.Context) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", a.Config.Listen)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	}
	a.onClose(func() error {
		_ = listener.Close() // After a shutdown it is closed already.
		return nil
	})
	address := listener.Addr().(*net.TCPAddr)
	host := address.IP.String()
	if address.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	a.URL = "http://" + net.JoinHostPort(host, strconv.Itoa(address.Port))
	a.Config.PublicURL = cmp.Or(a.Config.PublicURL, a.URL)
	return listener, nil
}

func (a *App) serve(listener net.Listener, handler http.Handler, graphql *gql.Server) {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: min(10*time.Second, a.Config.Limits.Transfer),
		// This also covers a body that no handler reads, which net/http waits for.
		ReadTimeout: a.Config.Limits.Transfer,
		IdleTimeout: 2 * time.Minute,
		ErrorLog:    slog.NewLogLogger(a.Config.Logger.Handler(), slog.LevelWarn),
	}
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			a.fail(err)
		}
	}()
	a.onClose(func() error {
		ctx, cancel := context.WithTimeout(context.Background(), a.Config.Limits.Timeout)
		defer cancel()
		var sockets sync.WaitGroup
		if graphql != nil {
			sockets.Go(func() { graphql.Drain(ctx) })
		}
		defer sockets.Wait()
		if server.Shutdown(ctx) != nil {
			return server.Close()
		}
		return nil
	})
}

// background runs a service until the server closes.
func (a *App) background(run func(context.Context)) {
	ctx, cancel := context.WithCancel(context.Background())
	var service sync.WaitGroup
	service.Go(func() { run(ctx) })
	a.onClose(func() error {
		cancel()
		service.Wait()
		return nil
	})
}

func (a *App) onClose(closer func() error) { a.closers = append(a.closers, closer) }

func (a *App) fail(err error) {
	select {
	case a.failed <- err:
	default:
	}
}

// Failed delivers the reason if the server can't go on, as when its private
// PostgreSQL has died.
func (a *App) Failed() <-chan error { return a.failed }

// Settled is closed when the model has loaded, or has failed to for now.
func (a *App) Settled() <-chan struct{} { return a.embedder.Tried() }

// Close drains the server: it takes no new requests, lets those in hand and the
// running jobs finish, and then stops what it started.
func (a *App) Close() error {
	var errs []error
	for _, closer := range slices.Backward(a.closers) {
		errs = append(errs, closer())
	}
	a.closers = nil
	return errors.Join(errs...)
}
