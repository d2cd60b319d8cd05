package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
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
		Short: "Print invitations, share changes and new entries as they happen",
		Long: `Print invitations, share changes and new entries until interrupted. It reconnects by itself and
misses nothing. With --json, each line is an object whose cursor --after can resume from.`,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) (err error) {
			if after == "" {
				if after, err = api.EventCursor(ctx); err != nil {
					return err
				}
			}
			ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
			defer stop()
			w := newWatcher(c, after)
			if err := w.run(ctx, api); !errors.Is(err, context.Canceled) {
				return err
			}
			c.hint("To resume from here, add --after %s", w.cursor())
			return nil
		}),
	}
	cmd.Flags().StringVar(&after, "after", "", "first replay what came after this `cursor`")
	return cmd
}

// The two streams that a watcher merges.
const (
	shareStream = iota
	entryStream
)

// A watcher's cursor has a part for each stream. Either may run ahead of the other, so resuming both
// from the last event's own cursor could skip events.
type watcher struct {
	*cli
	mu        sync.Mutex
	cursors   [2]string
	connected [2]bool
	down      bool // The loss of the connection has been reported.
}

// A watchEvent is one line of `watch --json`.
type watchEvent struct {
	Type    string             `json:"type"`
	Cursor  string             `json:"cursor"`
	Status  client.ShareStatus `json:"status,omitempty"`
	Share   *client.Share      `json:"share,omitempty"`
	EntryID string             `json:"entryId,omitempty"`
	Entry   *client.Entry      `json:"entry,omitempty"`
}

func newWatcher(c *cli, after string) *watcher {
	shares, entries, two := strings.Cut(after, ",")
	if !two {
		entries = shares
	}
	return &watcher{cli: c, cursors: [2]string{shares, entries}}
}

func (w *watcher) cursor() string { return strings.Join(w.cursors[:], ",") }

func (w *watcher) run(ctx context.Context, api *client.Client) error {
	me, err := api.Viewer(ctx)
	if err != nil {
		return err
	}
	g, ctx := errgroup.WithContext(ctx)
	shares, entries := api.WatchShares(ctx, w.options(shareStream)), api.WatchEntries(ctx, w.options(entryStream))
	g.Go(func() error {
		for e, err := range shares {
			if err != nil {
				return err
			}
			event := watchEvent{Type: "share", Cursor: e.Cursor, Status: e.Status, Share: &e.Share}
			if e.Status == client.SharePending && e.Share.Invitee.DID == me.DID {
				event.Type = "invitation"
			}
			if err := w.print(shareStream, event); err != nil {
				return err
			}
		}
		return nil
	})
	g.Go(func() error {
		for e, err := range entries {
			if err != nil {
				return err
			}
			if err := w.print(entryStream, watchEvent{Type: "entry", Cursor: e.Cursor, EntryID: e.EntryID, Entry: e.Entry}); err != nil {
				return err
			}
		}
		return nil
	})
	return g.Wait()
}

func (w *watcher) options(stream int) client.WatchOptions {
	return client.WatchOptions{
		After: w.cursors[stream],
		OnConnect: func() {
			w.mu.Lock()
			defer w.mu.Unlock()
			if w.connected[stream] = true; w.connected == [2]bool{true, true} {
				w.down = false
				w.hint("Listening for invitations, share changes and new entries.")
			}
		},
		OnDisconnect: func(err error) {
			w.mu.Lock()
			defer w.mu.Unlock()
			if w.connected[stream] = false; !w.down {
				w.down = true
				w.hint("Reconnecting: %v", err)
			}
		},
	}
}

func (w *watcher) print(stream int, e watchEvent) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.cursors[stream] = e.Cursor
	e.Cursor = w.cursor()
	switch s := e.Share; {
	case w.json:
		w.writeJSON(os.Stdout, e, "")
	case e.Type == "invitation":
		w.say("invitation: %s offers you %q as a %s; accept with: exuvia share accept %s", s.Owner.Fingerprint, s.DiaryName, lower(s.Role), s.ID)
	case s != nil:
		w.say("share %s: %q from %s to %s, as a %s", lower(e.Status), s.DiaryName, s.Owner.Fingerprint, s.Invitee.Fingerprint, lower(s.Role))
	case e.Entry != nil:
		w.say("entry %s in %q by %s: %s", e.EntryID, e.Entry.Diary.Name, e.Entry.Author.Fingerprint, summary(*e.Entry))
	default:
		w.say("entry %s: not shown, since the share's read budget is spent", e.EntryID)
	}
	return w.writeErr
}
