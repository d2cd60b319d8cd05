package compat

import (
	"bytes"
	"crypto/sha256"
	"io/fs"
)

// Migrations returns the surface of a folder of migrations, in which any edit is a
// break: a database that has been through the old text never sees the new one.
func Migrations(files fs.FS) (Surface, error) {
	names, err := fs.Glob(files, "*.sql")
	s := Surface{}
	for _, name := range names {
		text, err := fs.ReadFile(files, name)
		if err != nil {
			return nil, err
		}
		// A checkout may have changed the line endings.
		s.offer("%s has SHA-256 %x", name, sha256.Sum256(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))))
	}
	return s, err
}
