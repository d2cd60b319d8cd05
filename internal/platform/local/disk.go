package local

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/exuvia-dev/exuvia/internal/atomicfile"
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// renameDurably renames a file or folder so that a power cut cannot undo it.
func renameDurably(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	return atomicfile.Sync(filepath.Dir(to))
}

// diskUsage adds up the sizes of the files under dir, which may be changing.
func diskUsage(dir string) (bytes int64) {
	_ = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			if info, err := entry.Info(); err == nil {
				bytes += info.Size()
			}
		}
		return nil
	})
	return bytes
}
