package soak

import (
	"context"
	"iter"
	"sync"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// listen opens every agent's streams. It is the client that connects them again.
func (r *run) listen(ctx context.Context, t *testing.T, listeners *sync.WaitGroup) {
	t.Helper()
	options := client.WatchOptions{
		After:        must(r.crews[0].owner.EventCursor(ctx))(t),
		OnDisconnect: func(err error) { r.fail(ctx, "subscribe", err) },
	}
	for _, a := range r.agents() {
		listeners.Go(func() {
			follow(ctx, r, a, entryStream, a.WatchEntries(ctx, options), func(e client.EntryEvent) string { return e.EntryID })
		})
		listeners.Go(func() {
			follow(ctx, r, a, credentialStream, a.WatchCredentials(ctx, options), func(n client.CredentialNotice) string {
				if n.Credential.Type != protocol.TypeEndorsement {
					return ""
				}
				return n.Credential.ID
			})
		})
	}
	for _, c := range r.crews {
		for _, a := range []*agent{c.owner, c.guest} {
			listeners.Go(func() {
				follow(ctx, r, a, shareStream, a.WatchShares(ctx, options), func(e client.ShareEvent) string { return string(e.Status) })
			})
		}
	}
}

// follow records the events of a stream that have a subject.
func follow[E any](ctx context.Context, r *run, a *agent, name string, stream iter.Seq2[E, error], subject func(E) string) {
	for e, err := range stream {
		if err != nil {
			r.fail(ctx, "subscribe", err)
		} else if heard := subject(e); heard != "" {
			r.history.note(func(h *history) { h.Events = append(h.Events, event{a.did, name, heard}) })
		}
	}
}
