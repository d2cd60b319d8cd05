package ory_test

// The stack is tested here, beside its clients, because each test binary pays
// for one round of Ory's migrations.

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack/stacktest"
)

func TestStackKeepsTokensAcrossRestarts(t *testing.T) {
	t.Parallel()
	cfg := stacktest.Config(t)
	cfg.Dir = filepath.Join(cfg.Dir, "Application Support")
	cfg.PostgresURL += "&pool_max_conns=3"
	start := func() hydraFixture {
		s := stacktest.StartWith(t, cfg)
		h, err := ory.NewHydra(s.HydraPublicURL, s.HydraAdminURL)
		check(t, err)
		return hydraFixture{h, s, cfg}
	}
	before := start()
	token := before.token(t, before.put(t, "ada"))
	// The two overlap, so their ports are sure to differ.
	after := start()
	check(t, before.stack.Stop())
	check(t, after.verifyErr(t, token))

	// Both of these load a file from the folder with a space in its name.
	permissions, err := keto.New(after.stack.KetoReadURL, after.stack.KetoWriteURL)
	check(t, err)
	check(t, permissions.Verify(t.Context()))
	kratos, err := ory.NewKratos(after.stack.KratosAdminURL)
	check(t, err)
	_, err = kratos.PutIdentity(t.Context(), ory.Identity{DID: "did:test:ada", PublicKey: publicKey(1)})
	check(t, err)
}

func TestStackExplainsWhatIsWrong(t *testing.T) {
	t.Parallel()
	good := stacktest.Config(t)
	taken, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	check(t, err)
	defer taken.Close()
	for want, spoil := range map[string]func(*stack.Config){
		"tools/ory/build.sh": func(c *stack.Config) { c.Bin = t.TempDir() },
		"are required":       func(c *stack.Config) { c.HookKey = "" },
		"must have the form": func(c *stack.Config) { c.PostgresURL = "host=localhost" },
		"too long":           func(c *stack.Config) { c.PostgresURL = "postgres:///" + strings.Repeat("x", 60) },
		"is not free":        func(c *stack.Config) { c.Ports.HydraAdmin = taken.Addr().(*net.TCPAddr).Port },
		"hydra.log ends":     func(c *stack.Config) { c.HookURL = "not a URL" },
		"secret of its":      func(c *stack.Config) { c.Secret = "another" },
	} {
		cfg := good
		spoil(&cfg)
		s, err := stack.Start(t.Context(), cfg)
		if err == nil {
			check(t, s.Stop())
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want one with %q", err, want)
		}
	}
}

func TestStackEndsWithItsParent(t *testing.T) {
	t.Parallel()
	const variable = "EXUVIA_TEST_STACK"
	if settings := os.Getenv(variable); settings != "" {
		runParent(t, settings)
		return
	}
	settings, err := json.Marshal(stacktest.Config(t)) //nolint:gosec // The secret is this test's own.
	check(t, err)
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$") //nolint:gosec // It is this test binary.
	parent.Env = append(os.Environ(), variable+"="+string(settings))
	_, err = parent.StdinPipe()
	check(t, err)
	stdout, err := parent.StdoutPipe()
	check(t, err)
	check(t, parent.Start())
	line, err := bufio.NewReader(stdout).ReadString('\n')
	check(t, err)

	urls := strings.Fields(line)
	for _, url := range urls {
		if !listening(t, url) {
			t.Fatalf("the parent printed %q, but nothing listens at %s", line, url)
		}
	}
	check(t, parent.Process.Kill())
	_ = parent.Wait()
	for _, url := range urls {
		for tick, deadline := time.Tick(10*time.Millisecond), time.After(time.Minute); listening(t, url); {
			select {
			case <-tick:
			case <-deadline:
				t.Fatalf("the server at %s outlived its parent", url)
			}
		}
	}
}

// runParent starts a stack, prints where it listens and waits to be killed.
func runParent(t *testing.T, settings string) {
	var cfg stack.Config
	check(t, json.Unmarshal([]byte(settings), &cfg))
	s := stacktest.StartWith(t, cfg)
	fmt.Println(s.KetoReadURL, s.HydraPublicURL, s.KratosPublicURL)
	_, _ = io.Copy(io.Discard, os.Stdin)
}

func listening(t *testing.T, url string) bool {
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(url, "http://"))
	return err == nil && conn.Close() == nil
}

func BenchmarkStackStart(b *testing.B) {
	stacktest.Config(b)
	for b.Loop() {
		check(b, stacktest.Start(b, "", "", false).Stop())
	}
}
