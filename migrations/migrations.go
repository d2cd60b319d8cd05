// Package migrations holds the versioned SQL that the server applies at start.
// A released file is never edited: change the ent schema and run
// `make migration NAME=...`, or write the next file by hand.
package migrations

import "embed"

// Files are in goose's format.
//
//go:embed *.sql
var Files embed.FS
