package backup

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/exuvia-dev/exuvia/internal/atomicfile"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// unfinishedFile marks a folder while it is being restored. The folder could
// not be built elsewhere and renamed, because it may be a mount point.
const unfinishedFile = "restore.unfinished"

// restored matches all that a restore makes in a data folder.
var restored = []string{
	local.AdminKeyFile, local.OryKeyFile, local.ChainFolder, local.PostgresFolder,
	local.PostgresFolder + ".lock", local.PostgresFolder + ".log*", local.PostgresFolder + ".pid", atomicfile.Pattern,
}

// CheckFinished refuses a data folder that a restore has begun and not finished.
// A server would take that for a new, empty installation.
func CheckFinished(dataDir string) error {
	if isUnfinished(dataDir) {
		return fmt.Errorf("a restore into %s has not finished; if it was cut short, run `exuvia admin restore` again", dataDir)
	}
	return nil
}

func isUnfinished(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, unfinishedFile))
	return err == nil
}

// fillFolder runs fill on a locked folder that holds no data, and takes back its work if it fails.
func fillFolder(dir string, fill func() error) error {
	if isUnfinished(dir) {
		if err := undo(dir); err != nil {
			return err
		}
	}
	if err := checkEmpty(dir); err != nil {
		return err
	}
	marker := filepath.Join(dir, unfinishedFile)
	if err := atomicfile.Write(marker, func(io.Writer) error { return nil }); err != nil {
		return err
	}
	if err := fill(); err != nil {
		return errors.Join(err, undo(dir))
	}
	if err := os.Remove(marker); err != nil {
		return err
	}
	// If a power cut brought the marker back, the next restore would delete data in use.
	return atomicfile.Sync(dir)
}

func checkEmpty(dir string) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if !matches(entry.Name(), local.LockFile, "lost+found", atomicfile.Pattern) {
			return fmt.Errorf("%s is not empty: it holds %s; move the folder aside, or name a new one with --data", dir, entry.Name())
		}
	}
	return err
}

func undo(dir string) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if matches(entry.Name(), restored...) {
			err = errors.Join(err, os.RemoveAll(filepath.Join(dir, entry.Name())))
		}
	}
	if err != nil {
		return err
	}
	return os.Remove(filepath.Join(dir, unfinishedFile))
}

func matches(name string, patterns ...string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		matched, _ := filepath.Match(pattern, name) // The patterns are constants.
		return matched
	})
}
