package local

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		check(t, err)
		return value
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Fatalf("got error %v, want one that says %q", err, phrase)
		}
	}
}

func TestDataDirAdmitsOneServer(t *testing.T) {
	t.Chdir(t.TempDir())
	first := must(OpenDataDir("a/b"))(t)
	if !filepath.IsAbs(first.Path) {
		t.Errorf("Path = %q, want an absolute path", first.Path)
	}
	_, err := OpenDataDir(first.Path)
	wantError(t, err, "another Exuvia server", first.Path)
	check(t, first.Close())
	check(t, must(OpenDataDir("a/b"))(t).Close())
}

func TestSecret(t *testing.T) {
	dir := must(OpenDataDir(t.TempDir()))(t)
	defer dir.Close()
	path := filepath.Join(dir.Path, "admin.key")

	secret := must(Secret(dir.Path, "admin.key"))(t)
	if !regexp.MustCompile(`^[0-9a-f]{64}$`).MatchString(secret) {
		t.Errorf("secret = %q, want 64 hex digits", secret)
	}
	if mode := must(os.Stat(path))(t).Mode(); mode != 0o600 {
		t.Errorf("mode = %v, want 0600", mode)
	}
	if must(Secret(dir.Path, "admin.key"))(t) != secret {
		t.Error("the secret changed")
	}
	if must(Secret(dir.Path, "other.key"))(t) == secret {
		t.Error("two secrets are equal")
	}

	check(t, os.WriteFile(path, []byte("\n"), 0o600))
	_, err := Secret(dir.Path, "admin.key")
	wantError(t, err, "is empty")
	_, err = Secret(dir.Path, "../admin.key")
	wantError(t, err, "outside")
}
