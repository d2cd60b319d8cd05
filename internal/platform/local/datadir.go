package local

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"github.com/exuvia-dev/exuvia/internal/atomicfile"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
)

// What a data folder holds.
const (
	LockFile = "exuvia.lock"
	// AdminKeyFile is where a server that was given no admin key keeps its own.
	AdminKeyFile = "admin.key"
	// OryKeyFile has the secret from which those of a private Hydra and Kratos derive.
	OryKeyFile     = "ory.key"
	ChainFolder    = "chain"
	PostgresFolder = "postgres"
)

// A DataDir is the folder with a server's state, locked against other servers.
type DataDir struct {
	// Path is absolute.
	Path string

	lock *flock.Flock
}

// OpenDataDir creates the folder if it is missing and locks it until Close.
func OpenDataDir(path string) (*DataDir, error) {
	if path == "" {
		return nil, errors.New("the data folder's name is empty: name a folder with --data")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, fmt.Errorf("find the data folder: %w", err)
	}
	if err := os.MkdirAll(path, 0o700); err != nil {
		return nil, fmt.Errorf("create the data folder: %w; name another with --data", err)
	}
	lock, err := lockNow(filepath.Join(path, LockFile))
	if err != nil {
		return nil, err
	}
	return &DataDir{Path: path, lock: lock}, nil
}

// Close releases the folder.
func (d *DataDir) Close() error { return d.lock.Close() }

// Secret returns the text of a file in the data folder without surrounding
// space. If there is no such file, it first creates one of mode 0600 with 32
// random bytes in hex. It needs no lock: servers that race get the same secret.
func Secret(dataDir, name string) (string, error) {
	if !filepath.IsLocal(name) {
		return "", fmt.Errorf("the secret %q would lie outside the data folder", name)
	}
	path := filepath.Join(dataDir, name)
	if !exists(path) {
		if err := createSecret(path); err != nil {
			return "", fmt.Errorf("create the secret %s: %w; name another folder with --data", name, err)
		}
	}
	text, err := os.ReadFile(filepath.Clean(path))
	if err != nil {
		return "", fmt.Errorf("read the secret %s: %w", name, err)
	}
	kept := strings.TrimSpace(string(text))
	if kept == "" {
		return "", fmt.Errorf("%s is empty: restore it, or delete it to have a new secret made", path)
	}
	return kept, nil
}

func createSecret(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	f, err := os.CreateTemp(filepath.Dir(path), ".secret-")
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())

	_, err = f.WriteString(secret.New("") + "\n")
	if err := errors.Join(err, f.Sync(), f.Close()); err != nil {
		return err
	}
	// A link, unlike a rename, never replaces a secret that is already in use.
	if err := os.Link(f.Name(), path); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return atomicfile.Sync(filepath.Dir(path))
}

// lockNow locks a file of the data folder, or explains who is in the way.
func lockNow(path string) (*flock.Flock, error) {
	lock := flock.New(path)
	locked, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("lock the data folder: %w; run as its owner, or name another with --data", err)
	}
	if !locked {
		return nil, fmt.Errorf("another Exuvia server is using %s: stop it, or name another folder with --data", filepath.Dir(path))
	}
	return lock, nil
}
