// Package importer moves entries from files into a diary.
//
// It has two halves that meet at [Row]. A reader, such as [ReadJSONLines], turns one format into a
// stream of rows. [Send] writes any such stream to a server. A row that can't be read or that the
// server refuses is reported, and does not stop the rest.
package importer

import (
	"encoding/json"
	"iter"
	"time"
)

// A Row is one entry as a file gives it.
type Row struct {
	// Line is where the row starts in its file, from 1.
	Line int
	// Err says why the row could not be read. The fields below are then unset.
	Err error

	Content   string
	Title     string
	Tags      []string
	CreatedAt time.Time
	Metadata  json.RawMessage
}

// Rows is a stream of rows. An error in it means that the rest of the file can't be read.
type Rows = iter.Seq2[Row, error]
