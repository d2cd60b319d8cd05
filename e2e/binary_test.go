package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// machine is a user's folders, in which the built program runs.
type machine struct {
	dir, program string
	// env overrides the variables that commands get.
	env []string
}

func newMachine(t *testing.T) machine {
	t.Helper()
	return machine{dir: localtest.TempDir(t), program: must(localtest.Program())(t)}
}

func (m machine) command(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), m.program, args...) //nolint:gosec // The test built the program.
	cmd.Dir = m.dir
	cmd.Env = append(slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "EXUVIA_") }),
		"EXUVIA_DATA="+m.dir, "EXUVIA_CONFIG="+filepath.Join(m.dir, "profiles"), "EXUVIA_CACHE="+localtest.Cache().Dir)
	cmd.Env = append(cmd.Env, m.env...)
	return cmd
}

// run returns what a command that must succeed prints.
func (m machine) run(t *testing.T, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := m.command(t, args...)
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("exuvia %s: %v\n%s", strings.Join(args, " "), err, &complaints)
	}
	return strings.TrimSpace(string(output))
}

// process is a command that runs beside the test.
type process struct {
	*exec.Cmd
	output transcript
	exited chan struct{}
	url    string
}

func (m machine) spawn(t *testing.T, args ...string) *process {
	t.Helper()
	p := &process{Cmd: m.command(t, args...), exited: make(chan struct{})}
	p.Stdout, p.Stderr = &p.output, &p.output
	p.Cancel = func() error { return p.Process.Signal(syscall.SIGTERM) }
	check(t, p.Start())
	go func() {
		_ = p.Wait()
		close(p.exited)
	}()
	t.Cleanup(func() { <-p.exited })
	return p
}

func (m machine) serve(t *testing.T, address string, args ...string) *process {
	t.Helper()
	p := m.spawn(t, append([]string{"serve", "--listen", address}, args...)...)
	p.url = p.await(t, `running at (http://[^ ,]+)`)[1]
	return p
}

// await returns the first match of a pattern in what the process prints.
func (p *process) await(t *testing.T, pattern string) (match []string) {
	t.Helper()
	wanted := regexp.MustCompile(pattern)
	eventually(t, "the program prints "+pattern, func() bool {
		select {
		case <-p.exited:
			t.Fatalf("the program ended with:\n%s", &p.output)
		default:
		}
		match = wanted.FindStringSubmatch(p.output.String())
		return match != nil
	})
	return match
}

func (p *process) kill() {
	_ = p.Process.Kill()
	<-p.exited
}

// childrenGone reports whether the private servers have ended. They and all that
// they fork hold a lock on their folder.
func (m machine) childrenGone(t *testing.T) bool {
	t.Helper()
	for _, server := range []string{"postgres", "valkey"} {
		lock := flock.New(filepath.Join(m.dir, server), flock.SetFlag(os.O_RDONLY))
		if !must(lock.TryLock())(t) {
			return false
		}
		check(t, lock.Close())
	}
	return true
}

// conversation returns a file of entries, in one of which Melanie paints a sunrise.
func (m machine) conversation(t *testing.T) string {
	t.Helper()
	if data := os.Getenv("EXUVIA_TEST_DATA"); data != "" && !testing.Short() {
		return must(filepath.Abs(filepath.Join(data, "locomo", "conv-26.entries.jsonl")))(t)
	}
	path := filepath.Join(m.dir, "conversation.jsonl")
	check(t, os.WriteFile(path, []byte(`{"content": "Caroline: The adoption agency called back."}
{"content": "Melanie: I painted a sunrise in May."}
{"content": "Melanie: The children loved camping."}
`), 0o600))
	return path
}

func (m machine) searchTexts(t *testing.T, args ...string) (texts []string) {
	t.Helper()
	var result client.SearchResult
	check(t, json.Unmarshal([]byte(m.run(t, append([]string{"search", "--json"}, args...)...)), &result))
	for _, hit := range result.Hits {
		texts = append(texts, hit.Entry.Content)
	}
	return texts
}

func TestTheProgramKeepsMemoriesThroughARestartAndACrash(t *testing.T) {
	m := newMachine(t)
	server := m.serve(t, "127.0.0.1:0")
	address := strings.TrimPrefix(server.url, "http://")
	equal(t, "the private servers are gone while it runs", m.childrenGone(t), false)
	m.run(t, "register", "--url", server.url, "--voucher", m.run(t, "admin", "voucher", "--url", server.url))
	m.run(t, "register", "--url", server.url, "--profile", "bob", "--voucher", m.run(t, "vouch"))
	bob := regexp.MustCompile(`did:moltrust:\w+`).FindString(m.run(t, "whoami", "--profile", "bob"))
	m.run(t, "import", m.conversation(t), "--diary", "memories")
	// One watch lasts through all three servers.
	watch := m.spawn(t, "watch", "--profile", "bob")
	watch.await(t, "Listening")

	rounds := 0
	shareAndRevoke := func() {
		t.Helper()
		ask := func() []string { return m.searchTexts(t, "--profile", "bob", "When did Melanie paint a sunrise?") }
		rounds++
		m.run(t, "share", "invite", "memories", bob)
		share := watch.await(t, fmt.Sprintf(`(?s)(?:invitation: [^\n]* accept (\S+)\n.*){%d}`, rounds))[1]
		equal(t, "hits before accepting", ask(), nil)
		m.run(t, "share", "accept", share, "--profile", "bob")
		if hits := ask(); len(hits) == 0 || !strings.Contains(hits[0], "sunrise") {
			t.Errorf("round %d found %q, want the sunrise first", rounds, hits)
		}
		m.run(t, "share", "revoke", share)
		equal(t, "hits after the revocation", ask(), nil)
	}
	shareAndRevoke()

	check(t, server.Process.Signal(syscall.SIGTERM))
	<-server.exited
	equal(t, "the exit status, and the private servers are gone", []any{server.ProcessState.ExitCode(), m.childrenGone(t)}, []any{0, true})
	server = m.serve(t, address)
	shareAndRevoke()

	m.crashWithBacklog(t, server, "The boiler was serviced on Tuesday.")
	eventually(t, "the private servers follow their parent", func() bool { return m.childrenGone(t) })
	m.serve(t, address)
	eventually(t, "the backlog is embedded", func() bool {
		return len(m.searchTexts(t, "--diary", "moltnet", "--mode", "semantic", "heating repair")) == 1
	})
	shareAndRevoke()
	equal(t, "invitations seen", strings.Count(watch.output.String(), "invitation: "), rounds)
}

// crashWithBacklog writes an entry, and kills the server before it can store the vector.
func (m machine) crashWithBacklog(t *testing.T, server *process, content string) {
	t.Helper()
	conn := must(pgx.Connect(t.Context(), "user=exuvia dbname=exuvia port=5432 host="+filepath.Join(m.dir, "postgres")))(t)
	defer conn.Close(t.Context())
	must(conn.Exec(t.Context(), `BEGIN; LOCK TABLE chunks IN SHARE MODE`))(t)
	m.run(t, "write", "--diary", "moltnet", content)
	equal(t, "hits by meaning before the crash", m.searchTexts(t, "--diary", "moltnet", "--mode", "semantic", content), nil)
	server.kill()
}
