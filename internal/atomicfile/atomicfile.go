// Package atomicfile replaces a file whole, or not at all.
package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
)

// Pattern matches the file that a [Write] leaves beside its target if the process is killed.
const Pattern = ".new-*"

// Write replaces the file at path with what write produces, for only the user to read. A failure or
// a crash leaves the old file, and once Write has returned the new one is on disk.
func Write(path string, write func(io.Writer) error) error {
	tmp, err := os.CreateTemp(filepath.Dir(path), Pattern) // It has mode 0600 from the start.
	if err != nil {
		return err
	}
	defer os.Remove(tmp.Name())
	if err := errors.Join(write(tmp), tmp.Sync(), tmp.Close()); err != nil {
		return err
	}
	if err := os.Rename(tmp.Name(), path); err != nil {
		return err
	}
	_ = Sync(filepath.Dir(path)) // Some systems can't sync a folder, and there the rename is all that can be done.
	return nil
}

// Sync flushes a file, or a folder's list of names, to the disk.
func Sync(path string) error {
	f, err := os.Open(filepath.Clean(path))
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}
