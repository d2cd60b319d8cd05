// Package localtest gives tests a real PostgreSQL and a real Valkey, with no
// set-up beyond one function in the package under test:
//
//	func TestMain(m *testing.M) { localtest.Main(m) }
//
// The programs are fetched on first use into the cache that servers use too.
package localtest

import (
	"cmp"
	"os"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// Cache returns the cache that EXUVIA_CACHE names, or else the default one.
func Cache() local.Cache { return local.Cache{Dir: cacheDir} }

// cacheDir is read once, before a test can change the environment.
var cacheDir = cmp.Or(os.Getenv("EXUVIA_CACHE"), local.DefaultCacheDir())

// TempDir returns a folder for private servers that is removed after the test.
// Its path is short, unlike that of t.TempDir, so sockets keep their real names.
func TempDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "exuvia-test-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	return dir
}

// Valkey returns the URL of a new Valkey that is stopped after the test.
func Valkey(t testing.TB) string {
	t.Helper()
	server, err := local.StartValkey(t.Context(), Cache(), TempDir(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := server.Stop(); err != nil {
			t.Error(err)
		}
	})
	return server.URL
}
