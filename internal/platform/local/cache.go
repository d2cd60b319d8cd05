package local

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/exuvia-dev/exuvia/internal/atomicfile"
)

// A Cache is a folder of downloads and of files made from them. It is safe for
// use by several goroutines and processes at once.
type Cache struct {
	// Dir is the folder. Empty means [DefaultCacheDir].
	Dir string
	// Bundle is a filled cache that is only read, and is looked in first. It may be empty.
	Bundle string
	// Progress receives lines of text while something is fetched. It may be nil.
	Progress io.Writer
}

// publicMode lets every user read a folder or run a program. Nothing in the
// cache is secret, and root runs PostgreSQL from it as another user.
const publicMode fs.FileMode = 0o755

// Folder returns the absolute path of the cache's folder with the given name.
// If it is missing, Folder announces the activity ("Fetching Valkey") and calls
// fill with an empty folder, which gets the name only if fill succeeds. One
// caller fills at a time, and the others wait for its result.
//
// A folder that exists costs no write, so a full cache may be read-only.
func (c Cache) Folder(ctx context.Context, name, activity string, fill func(dir string) error) (string, error) {
	if bundled := filepath.Join(c.Bundle, name); c.Bundle != "" && exists(bundled) {
		return filepath.Abs(bundled)
	}
	dir, err := filepath.Abs(filepath.Join(cmp.Or(c.Dir, DefaultCacheDir()), name))
	if err != nil {
		return "", fmt.Errorf("find the cache folder: %w", err)
	}
	if exists(dir) {
		return dir, nil
	}
	lock, err := c.lock(ctx, dir, activity)
	if err != nil {
		return "", err
	}
	defer lock.Close()
	if exists(dir) {
		return dir, nil
	}
	if err := c.build(dir, activity, fill); err != nil {
		return "", err
	}
	return dir, nil
}

func (c Cache) lock(ctx context.Context, dir, activity string) (*flock.Flock, error) {
	if err := makePublicDir(filepath.Dir(dir)); err != nil {
		return nil, fmt.Errorf("create the cache folder: %w; name another with --cache", err)
	}
	lock := flock.New(dir + ".lock")
	locked, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("write to the cache folder: %w; name another with --cache", err)
	}
	if !locked {
		c.report("%s: waiting for another process to finish it", activity)
		if _, err := lock.TryLockContext(ctx, 20*time.Millisecond); err != nil {
			return nil, fmt.Errorf("wait for %s: %w", lock.Path(), err)
		}
	}
	return lock, nil
}

func (c Cache) build(dir, activity string, fill func(dir string) error) error {
	// The name is fixed so that each attempt clears what a killed one left.
	partial := dir + ".partial"
	if err := os.RemoveAll(partial); err != nil {
		return err
	}
	if err := os.Mkdir(partial, 0o700); err != nil {
		return err
	}
	defer os.RemoveAll(partial)

	started := time.Now()
	c.report("%s...", activity)
	stopWatching := c.watch(partial, activity)
	err := fill(partial)
	stopWatching()
	if err != nil {
		return err
	}
	if err := seal(partial); err != nil {
		return err
	}
	if err := renameDurably(partial, dir); err != nil {
		return err
	}
	c.report("%s: done in %.1f s", activity, time.Since(started).Seconds())
	return nil
}

// watch reports the growth of dir until stop is called.
func (c Cache) watch(dir, activity string) (stop func()) {
	done := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for tick := time.Tick(2 * time.Second); ; {
			select {
			case <-tick:
				c.report("%s: %d MB on disk", activity, diskUsage(dir)/1e6)
			case <-done:
				return
			}
		}
	})
	return func() {
		close(done)
		watcher.Wait()
	}
}

// progressMu lets concurrent fetches share a writer that has no lock of its own.
var progressMu sync.Mutex

func (c Cache) report(format string, args ...any) {
	if c.Progress == nil {
		return
	}
	progressMu.Lock()
	defer progressMu.Unlock()
	_, _ = fmt.Fprintf(c.Progress, format+"\n", args...)
}

// makePublicDir creates dir whatever the umask. An existing folder keeps its mode.
func makePublicDir(dir string) error {
	if exists(dir) {
		return nil
	}
	if err := os.MkdirAll(dir, publicMode); err != nil {
		return err
	}
	return os.Chmod(dir, publicMode)
}

// seal makes a tree readable by all, whatever the umask, and flushes it.
func seal(dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	return fs.WalkDir(root.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		mode := publicMode
		if info.Mode()&0o100 == 0 {
			mode &^= 0o111
		}
		if err := root.Chmod(name, mode); err != nil {
			return err
		}
		return atomicfile.Sync(filepath.Join(dir, name))
	})
}
