package soak

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
)

// A history is all that the agents were told, and what was done to the cluster.
type history struct {
	Crews []roster
	// Ops are in the order of their answers, and Events in that of their arrival.
	Ops      []op
	Events   []event
	Failures []failure
	Outages  []outage
}

// A roster names a crew's agents and diaries. The first writer owns the diaries,
// and the guest is let into Shared, which is one of the two, again and again.
type roster struct {
	Writers               []string
	Guest                 string
	Plain, Signed, Shared string
}

// The kinds of operation.
const (
	wrote    = "write"
	signed   = "signed write"
	invited  = "invite"
	accepted = "accept"
	revoked  = "revoke"
	served   = "read"
	denied   = "denied read"
	dealt    = "interaction"
	endorsed = "endorse"
)

var kinds = []string{wrote, signed, invited, accepted, revoked, served, denied, dealt, endorsed}

// An op is an operation that the server acknowledged.
type op struct {
	Kind, Agent string
	span
	Diary, Peer string `json:",omitempty"`
	// ID is that of the entry, share or credential.
	ID       string        `json:",omitempty"`
	Content  string        `json:",omitempty"`
	Sequence int           `json:",omitempty"`
	Hash     protocol.Hash `json:",omitzero"`
}

// A span is measured from the start of the run. That of a change begins with its first attempt.
type span struct{ Began, Ended time.Duration }

func (s span) within(outer span) bool { return outer.Began < s.Began && s.Ended < outer.Ended }

// The streams.
const (
	entryStream      = "entries"
	shareStream      = "shares"
	credentialStream = "credentials"
)

// An event is what an agent heard: an entry's or a credential's ID, or a share's new status.
type event struct{ Agent, Stream, Subject string }

// A failure is an attempt, or a stream's connection, that ended in an error.
type failure struct {
	Kind, Code, Message string
	At                  time.Duration
}

// An outage is a fault whose part was seen to be down.
type outage struct {
	Fault fault
	span
}

// ops returns the operations of the given kinds.
func (h history) ops(kinds ...string) []op {
	return where(h.Ops, func(o op) bool { return slices.Contains(kinds, o.Kind) })
}

func (h history) heard(agent, stream string) (subjects []string) {
	for _, e := range h.Events {
		if e.Agent == agent && e.Stream == stream {
			subjects = append(subjects, e.Subject)
		}
	}
	return subjects
}

func (h history) times(f fault) int {
	return len(where(h.Outages, func(o outage) bool { return o.Fault == f }))
}

func (h history) String() string {
	var b strings.Builder
	for _, kind := range kinds {
		fmt.Fprintf(&b, "%6d %s\n", len(h.ops(kind)), kind)
	}
	fmt.Fprintf(&b, "%6d events\n%6d failed attempts and lost connections\n", len(h.Events), len(h.Failures))
	for _, f := range everyFault() {
		fmt.Fprintf(&b, "%6d %s\n", h.times(f), f)
	}
	return b.String()
}

func where[T any](all []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !wanted(item) })
}

// A recorder lets many add to a history.
type recorder struct {
	start time.Time
	mu    sync.Mutex
	all   history
}

func newRecorder() *recorder { return &recorder{start: time.Now()} }

func (r *recorder) now() time.Duration { return time.Since(r.start) }

func (r *recorder) note(add func(*history)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	add(&r.all)
}

func (r *recorder) snapshot() history {
	r.mu.Lock()
	defer r.mu.Unlock()
	h := r.all
	return history{slices.Clone(h.Crews), slices.Clone(h.Ops), slices.Clone(h.Events), slices.Clone(h.Failures), slices.Clone(h.Outages)}
}

// save puts the history beside the logs, which `go test -artifacts` keeps.
func (r *recorder) save(t *testing.T) {
	t.Helper()
	text := must(json.MarshalIndent(r.snapshot(), "", "\t"))(t)
	check(t, os.WriteFile(filepath.Join(t.ArtifactDir(), "history.json"), text, 0o600))
}
