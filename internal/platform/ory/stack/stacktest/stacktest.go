// Package stacktest gives tests a real Keto, Hydra and Kratos. The package under
// test needs the TestMain that localtest asks for.
package stacktest

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/gofrs/flock"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
)

// secret is shared by the stacks of a test binary, as are their signing keys.
var secret = rand.Text()

// Start returns a stack with no data in it, which is stopped after the test.
// With an empty hookURL, Hydra calls the hook of [Config].
// Parallel tests may call it.
func Start(t testing.TB, hookURL, hookKey string, opaque bool) *stack.Stack {
	t.Helper()
	cfg := Config(t)
	cfg.OpaqueTokens = opaque
	if hookURL != "" {
		cfg.HookURL, cfg.HookKey = hookURL, hookKey
	}
	return StartWith(t, cfg)
}

// Config returns the settings of a stack whose databases are migrated already,
// and are dropped after the test. Its token hook allows all and adds no claims.
func Config(t testing.TB) stack.Config {
	t.Helper()
	hook := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusNoContent)
	}))
	t.Cleanup(hook.Close)
	cfg := stack.Config{
		Bin: Bin(t), Dir: t.TempDir(), PostgresURL: localtest.Postgres(t),
		Secret: secret, HookURL: hook.URL, HookKey: rand.Text(),
	}
	cloneTemplates(t, cfg)
	return cfg
}

// StartWith is like [Start], for a test that needs to know or change the settings.
func StartWith(t testing.TB, cfg stack.Config) *stack.Stack {
	t.Helper()
	s, err := stack.Start(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := s.Stop(); err != nil {
			t.Error(err)
		}
	})
	return s
}

// Bin returns the folder with the three programs, and builds them first if they
// are missing or out of date, which takes minutes.
func Bin(t testing.TB) string {
	t.Helper()
	dir, err := build()
	if err != nil {
		t.Fatalf("build the Ory servers: %v", err)
	}
	return dir
}

var build = sync.OnceValues(func() (string, error) {
	ctx := context.Background()
	goMod, err := exec.CommandContext(ctx, "go", "env", "GOMOD").Output()
	if err != nil {
		return "", err
	}
	script := filepath.Join(filepath.Dir(strings.TrimSpace(string(goMod))), "tools", "ory", "build.sh")

	dir := filepath.Join(localtest.Cache().Dir, "ory")
	if err := os.MkdirAll(dir, 0o755); err != nil { //nolint:gosec // The cache is public, and PostgreSQL's user must enter it.
		return "", err
	}
	// Test binaries run side by side, and one build will do for all of them.
	lock := flock.New(filepath.Join(dir, "build.lock"))
	if err := lock.Lock(); err != nil {
		return "", err
	}
	defer lock.Close()
	if output, err := exec.CommandContext(ctx, script, dir).CombinedOutput(); err != nil { //nolint:gosec // The script is this module's.
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return dir, nil
})
