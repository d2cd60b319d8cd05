package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// The folder is laid out as `make dist` packs it, with a link in place of the copies.
func TestAnUnpackedArchiveNeedsNoToolsAndNoNetwork(t *testing.T) {
	m, root := newMachine(t), localtest.TempDir(t)
	m.run(t, "admin", "fetch")
	program := must(os.ReadFile(m.program))(t)
	m.program = filepath.Join(root, "bin", "exuvia")
	for _, folder := range []string{"bin", "lib"} {
		check(t, os.Mkdir(filepath.Join(root, folder), 0o755)) //nolint:gosec // Under root, PostgreSQL runs as another user.
	}
	check(t, os.WriteFile(m.program, program, 0o700)) //nolint:gosec // It is a program.
	check(t, os.Symlink(localtest.Cache().Dir, filepath.Join(root, "lib", "exuvia")))
	m.env = []string{"PATH=", "HF_HUB_OFFLINE=1", "EXUVIA_CACHE=" + filepath.Join(root, "empty")}

	server := m.serve(t, "127.0.0.1:0")
	m.run(t, "register", "--url", server.url, "--voucher", m.run(t, "admin", "voucher", "--url", server.url))
	notes := filepath.Join(m.dir, "notes.json")
	check(t, os.WriteFile(notes, []byte(`["The invoice is overdue.", "I painted the lake at dawn."]`), 0o600))
	m.run(t, "import", notes, "--diary", "notes")
	equal(t, "the best hit", m.searchTexts(t, "--mode", "semantic", "--limit", "1", "a picture of a sunrise"), []string{"I painted the lake at dawn."})
}
