package profile_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/profile"
	"github.com/exuvia-dev/exuvia/protocol"
)

func lockedStore(t *testing.T) profile.Store {
	t.Helper()
	store, err := profile.Open(filepath.Join(t.TempDir(), "exuvia"), "default")
	if err != nil {
		t.Fatal(err)
	}
	unlock, err := store.Lock()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(unlock)
	return store
}

func TestSaveKeepsEveryKeyPrivately(t *testing.T) {
	store := lockedStore(t)
	first, second, third := protocol.GenerateKey(), protocol.GenerateKey(), protocol.GenerateKey()
	p := &profile.Profile{URL: "http://127.0.0.1:8080", Key: first, NextKey: &second, ClientID: "id", ClientSecret: "secret"}
	p.FinishRotation()
	p.NextKey = &third
	if err := store.Save(p); err != nil {
		t.Fatal(err)
	}

	got, err := store.Load()
	if err != nil {
		t.Fatal(err)
	}
	if got.RetiredKeys[0].Public() != first.Public() || got.Key.Public() != second.Public() || got.NextKey.Public() != third.Public() || got.ClientSecret != "secret" {
		t.Errorf("loaded %+v", got)
	}
	for path, want := range map[string]os.FileMode{store.Path: 0o600, filepath.Dir(store.Path): 0o700} {
		if info, err := os.Stat(path); err != nil || info.Mode().Perm() != want {
			t.Errorf("%s: %v, %v; want mode %v", path, info, err, want)
		}
	}
}

func TestNamesStayInTheFolder(t *testing.T) {
	for _, name := range []string{"", ".", "..", "../x", "a/b", `a\b`, "/etc/passwd", "a\n", "-x", strings.Repeat("a", 61)} {
		if store, err := profile.Open(t.TempDir(), name); err == nil {
			t.Errorf("%q was accepted as %s", name, store.Path)
		}
	}
}

func TestLockExcludes(t *testing.T) {
	if _, err := lockedStore(t).Lock(); err == nil {
		t.Error("the lock was taken twice")
	}
}

func TestDamagedProfileIsNotTakenForAMissingOne(t *testing.T) {
	store := lockedStore(t)
	for content, want := range map[string]string{"": "not valid JSON", `{"version":2}`: "version 2", `{"version":1,"privateKey":"x"}`: "key"} {
		if err := os.WriteFile(store.Path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := store.Load(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", content, err, want)
		}
	}
}
