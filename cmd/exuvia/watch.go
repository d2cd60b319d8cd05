package main

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"os"
	"os/signal"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) watchCommand() *cobra.Command {
	var after string
	cmd := &cobra.Command{
		Use:   "watch",
		Short: "Print invitations, new entries and changes of shares and trust as they happen",
		Long: `Print invitations, changes of shares and memberships, new entries, changes of your score and state,
declarations about you, and notices about credentials, votes and rulings, until interrupted. It
reconnects by itself and misses nothing. With --json, each line is an object whose cursor --after
can resume from.`,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) (err error) {
			if after == "" {
				if after, err = api.EventCursor(ctx); err != nil {
					return err
				}
			}
			w, err := newWatcher(c, after)
			if err != nil {
				return err
			}
			ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
			defer stop()
			err = w.run(ctx, api)
			c.hint("To resume from here, add --after %s", w.cursor())
			if errors.Is(err, context.Canceled) {
				return nil
			}
			return err
		}),
	}
	cmd.Flags().StringVar(&after, "after", "", "first replay what came after this `cursor`")
	return cmd
}

// The streams that a watcher merges, in the order of its cursor's parts.
const (
	shareStream = iota
	entryStream
	scoreStream
	stateStream
	credentialStream
	declarationStream
	membershipStream
	governanceStream
	streamCount
)

var streamNames = [streamCount]string{"shares", "entries", "scores", "states", "credential notices", "declarations", "memberships", "governance notices"}

// A watcher's cursor has a part for each stream. Any may run ahead of the others, so resuming all
// from the last event's own cursor could skip events.
type watcher struct {
	*cli
	mu        sync.Mutex
	cursors   [streamCount]string
	settled   [streamCount]bool // The stream is connected, or left out.
	listening bool              // That all are has been reported.
	down      bool              // The loss of the connection has been reported.
}

// newWatcher starts the streams for which the cursor has no part where its first part stands.
func newWatcher(c *cli, after string) (*watcher, error) {
	parts := strings.Split(after, ",")
	if len(parts) > streamCount || slices.Contains(parts, "") {
		return nil, badInput("--after is not a cursor that watch printed; copy it again")
	}
	w := &watcher{cli: c}
	for stream := range w.cursors {
		w.cursors[stream] = cmp.Or(optional(parts, stream), parts[0])
	}
	return w, nil
}

func (w *watcher) cursor() string { return strings.Join(w.cursors[:], ",") }

func (w *watcher) run(ctx context.Context, api *client.Client) error {
	me, err := api.Viewer(ctx)
	if err != nil {
		return err
	}
	g, ctx := errgroup.WithContext(ctx)
	g.Go(relay(ctx, w, shareStream, api.WatchShares, func(e client.ShareEvent) watchEvent { return shareEvent(e, me.DID) }))
	g.Go(relay(ctx, w, entryStream, api.WatchEntries, entryEvent))
	g.Go(relay(ctx, w, scoreStream, about(me.DID, api.WatchTrust), scoreEvent))
	g.Go(relay(ctx, w, stateStream, about(me.DID, api.WatchState), stateEvent))
	g.Go(relay(ctx, w, credentialStream, api.WatchCredentials, credentialEvent))
	g.Go(relay(ctx, w, declarationStream, api.WatchDeclarations, declarationEvent))
	g.Go(relay(ctx, w, membershipStream, api.WatchMemberships, func(e client.MembershipEvent) watchEvent { return membershipEvent(e, me.DID) }))
	g.Go(relay(ctx, w, governanceStream, api.WatchGovernance, governanceEvent))
	return g.Wait()
}

// A source opens a stream.
type source[E any] func(context.Context, client.WatchOptions) iter.Seq2[E, error]

func about[E any](agent string, open func(context.Context, string, client.WatchOptions) iter.Seq2[E, error]) source[E] {
	return func(ctx context.Context, opts client.WatchOptions) iter.Seq2[E, error] { return open(ctx, agent, opts) }
}

// relay returns the loop that prints one stream. An API key may lack that stream's scope, which is
// no reason to end the others.
func relay[E any](ctx context.Context, w *watcher, stream int, open source[E], convert func(E) watchEvent) func() error {
	events := open(ctx, client.WatchOptions{
		After:        w.cursors[stream],
		OnConnect:    func() { w.settle(stream, nil) },
		OnDisconnect: func(err error) { w.unsettle(stream, err) },
	})
	return func() error {
		for e, err := range events {
			if client.CodeOf(err) == client.CodeForbidden {
				w.settle(stream, err)
				return nil
			}
			if err != nil {
				return err
			}
			if err := w.print(stream, convert(e)); err != nil {
				return err
			}
		}
		return nil
	}
}

// settle notes that a stream is connected or, with a refusal, left out.
func (w *watcher) settle(stream int, refusal error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if refusal != nil {
		w.hint("Leaving out %s: %v", streamNames[stream], refusal)
	}
	if w.settled[stream] = true; !w.listening && !slices.Contains(w.settled[:], false) {
		w.listening, w.down = true, false
		w.hint("Listening for events.")
	}
}

func (w *watcher) unsettle(stream int, cause error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.settled[stream] = false; !w.down {
		w.listening, w.down = false, true
		w.hint("Reconnecting: %v", cause)
	}
}

func (w *watcher) print(stream int, e watchEvent) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.cursors[stream] = e.Cursor
	e.Cursor = w.cursor()
	if w.json {
		w.writeJSON(os.Stdout, e, "")
	} else {
		w.say("%s", e.line)
	}
	return w.writeErr
}
