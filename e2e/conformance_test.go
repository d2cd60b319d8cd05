package e2e

import (
	"context"
	"os"
	"os/exec"
	"testing"
)

func (s suite) EveryAuditOfGraphQLOverHTTPPasses(t *testing.T) {
	s.runNode(t, "http.mjs")
}

func (s suite) TheReferenceSocketClientWorks(t *testing.T) {
	a := s.founder(t)
	s.runNode(t, "socket.mjs", "EXUVIA_DID="+a.did, "EXUVIA_TOKEN="+must(a.Token(t.Context()))(t).AccessToken)
}

// runNode runs one of the scripts in conformance/, which make their own assertions.
func (w *world) runNode(t *testing.T, script string, env ...string) {
	t.Helper()
	if _, err := exec.LookPath("node"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("the reference packages need Node, which is not installed")
	}
	if _, err := os.Stat("conformance/node_modules"); err != nil {
		t.Fatalf("%v; install Node and run `npm ci` in e2e/conformance, as `make test` does", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	node := exec.CommandContext(ctx, "node", "conformance/"+script) //nolint:gosec // The script is one of this package's.
	node.Env = append(append(os.Environ(), "EXUVIA_URL="+w.server.URL), env...)
	node.Stdout, node.Stderr = t.Output(), t.Output()
	check(t, node.Run())
}
