package anchor_test

import (
	"crypto/rand"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestMain(m *testing.M) { localtest.Main(m) }

// settings say what a worker connects to. Without an RPC URL that is the local chain.
type settings struct{ PostgresURL, RPCURL, Key, Dir string }

// worker is a ledger whose jobs a test runs by hand.
type worker struct {
	*anchor.Ledger
	settings
	t   *testing.T
	log *strings.Builder
}

func (s settings) start(t *testing.T) *worker {
	t.Helper()
	db := must(store.Open(t.Context(), s.PostgresURL, time.Now, nil))
	w := &worker{settings: s, t: t, log: new(strings.Builder)}
	w.Ledger = &anchor.Ledger{
		DB: db, Logger: slog.New(slog.NewTextHandler(w.log, nil)), Local: &devnet.Folder{DB: db, Dir: s.Dir, Retired: s.RPCURL != ""},
	}
	if s.RPCURL != "" {
		w.Public, w.Ledger.Key = must(chain.Dial(s.RPCURL)), must(chain.ParseKey(s.Key))
	}
	t.Cleanup(func() {
		check(w.Local.Close())
		check(db.Close())
	})
	return w
}

// batch makes a batch of some IPRs' hashes, and returns the first.
func (w *worker) batch(size int) protocol.Hash {
	first := w.add(leaf.KindIPR, size)[0]
	must(w.Gather(w.t.Context()))
	return first
}

func (w *worker) add(kind leaf.Kind, count int) (hashes []protocol.Hash) {
	for range count {
		hash := protocol.HashOf([]byte(rand.Text()))
		check(anchor.Add(w.t.Context(), w.DB, kind, uuid.New(), hash))
		hashes = append(hashes, hash)
	}
	return hashes
}

func (w *worker) anchorOf(hash protocol.Hash) *anchor.Anchor {
	return must(w.Find(w.t.Context(), hash.String()))
}

func (w *worker) check(hash protocol.Hash) *anchor.Check {
	return must(w.Check(w.t.Context(), w.anchorOf(hash), hash))
}

func (w *worker) send() { must(w.Send(w.t.Context())) }

// pending fails unless the hash is pending, for a reason with these words.
func (w *worker) pending(hash protocol.Hash, words string) {
	w.t.Helper()
	a := w.anchorOf(hash)
	if a.Status() != anchor.Pending || a.Transaction() != nil {
		w.t.Fatalf("it is anchored, and should be pending with %q", words)
	}
	if !strings.Contains(*a.Reason(), words) {
		w.t.Fatalf("it is pending because %q, want %q", *a.Reason(), words)
	}
}

// confirmed sends until the hashes are anchored, and fails unless the chain agrees.
func (w *worker) confirmed(hashes ...protocol.Hash) {
	w.t.Helper()
	w.until("no batch is pending", func() bool { return must(w.Send(w.t.Context())) == 0 })
	for _, hash := range hashes {
		w.says(hash, anchor.Confirmed, false, "")
	}
}

func (w *worker) says(hash protocol.Hash, status anchor.ChainStatus, discrepancy bool, words string) {
	w.t.Helper()
	got, details := w.check(hash), ""
	if got.Details != nil {
		details = *got.Details
	}
	if got.ChainStatus != status || got.Discrepancy != discrepancy || !strings.Contains(details, words) {
		w.t.Errorf("the check gives %s, discrepancy %t, %q; want %s, %t, %q", got.ChainStatus, got.Discrepancy, details, status, discrepancy, words)
	}
}

// until polls, since a node indexes its transactions in the background.
func (w *worker) until(what string, holds func() bool) {
	w.t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.t.Fatalf("gave up waiting until %s; the log has:\n%s", what, w.log)
		}
	}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
