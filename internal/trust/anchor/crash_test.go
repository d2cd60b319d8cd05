package anchor_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
)

const workerVariable = "ANCHOR_TEST_WORKER"

// TestWorkerProcess is the body of the processes that other tests start. It
// sends once and is then killed, unless something kills it sooner.
func TestWorkerProcess(t *testing.T) {
	var s settings
	if json.Unmarshal([]byte(os.Getenv(workerVariable)), &s) != nil {
		t.Skip("other tests run this")
	}
	s.start(t).send()
	check(must(os.FindProcess(os.Getpid())).Kill())
	select {}
}

// crash runs a worker in a process of its own, until that is killed.
func (s settings) crash(t *testing.T, started chan<- *os.Process) {
	t.Helper()
	process := exec.CommandContext(t.Context(), must(os.Executable()), "-test.run=^TestWorkerProcess$") //nolint:gosec // It is this test.
	process.Env = append(os.Environ(), workerVariable+"="+string(must(json.Marshal(s))))
	process.Stdout, process.Stderr = t.Output(), t.Output()
	check(process.Start())
	if started != nil {
		started <- process.Process
	}
	_ = process.Wait()
	equal(t, "the worker's end", process.ProcessState.String(), "signal: killed")
}

func TestAWorkerKilledAsItSendsAnchorsOnce(t *testing.T) {
	t.Parallel()
	n, w := newNetwork(t)
	for i, heard := range []bool{false, true} {
		hash, started := w.batch(2), make(chan *os.Process, 1)
		n.on("eth_sendRawTransaction", func(ask func() []byte) []byte {
			if heard {
				ask()
			}
			check((<-started).Kill())
			return nil
		})
		w.crash(t, started)
		n.heal()
		n.Commit()
		w.pending(hash, "waits to be sent")
		stored := w.anchorOf(hash).Edges.Batch.Signed
		equal(t, "transactions stored before the crash", len(stored), 1)

		w.send()
		n.Commit()
		w.confirmed(hash)
		equal(t, "the transaction is the stored one", string(w.anchorOf(hash).Edges.Batch.Signed[0]), string(stored[0]))
		equal(t, "transactions", n.mined(n.rich), uint64(i)+1)
	}
}

func TestTheLocalChainSurvivesAKillInTheOneFolderThatHasIt(t *testing.T) {
	t.Parallel()
	home := settings{PostgresURL: localtest.Postgres(t), Dir: t.TempDir()}
	away := settings{PostgresURL: home.PostgresURL, Dir: t.TempDir()}.start(t)
	first := away.batch(3)
	home.crash(t, nil)
	second := away.batch(1)
	home.crash(t, nil)

	third := away.batch(1)
	away.send()
	away.pending(third, "another replica's data folder")
	away.says(first, anchor.Unreachable, false, "another replica's data folder")
	equal(t, "files in the other folder", len(must(os.ReadDir(away.Dir))), 0)

	w := home.start(t)
	w.confirmed(first, second, third)
	where := w.anchorOf(third).Transaction()
	equal(t, "local, and the block", [2]any{where.Local, where.BlockNumber}, [2]any{true, uint64(3)})
	home.start(t).says(first, anchor.Unreachable, false, "another replica")

	// A server that has moved to a public chain still answers for its old anchors.
	check(w.Local.Close())
	public := httptest.NewServer(http.NotFoundHandler())
	defer public.Close()
	home.RPCURL, home.Key = public.URL, newKey()
	home.start(t).confirmed(first)
}
