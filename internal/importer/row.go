// Package importer moves entries from files into diaries.
//
// It has two halves that meet at [Row]. [Open] finds out what format a file has, and turns it into a
// stream of rows. [Send] writes any such stream to a server. A row that can't be read or that the
// server refuses is reported, and does not stop the rest.
package importer

import (
	"encoding/json"
	"fmt"
	"iter"
	"time"
)

// A Place is where a row starts.
type Place struct {
	// File is set for the files of a folder.
	File string `json:"file,omitempty"`
	// Line counts from 1.
	Line int `json:"line"`
	// Item counts the rows of a JSON list from 1, since they may all be on one line.
	Item int `json:"item,omitempty"`
}

func (p Place) String() string {
	switch {
	case p.File != "":
		return fmt.Sprintf("%s, line %d", p.File, p.Line)
	case p.Item > 0:
		return fmt.Sprintf("line %d, item %d", p.Line, p.Item)
	}
	return fmt.Sprintf("line %d", p.Line)
}

// A Row is one entry as a file gives it.
type Row struct {
	Place
	// Err says why the row could not be read. The fields below are then unset.
	Err error `json:"-"`

	Content   string          `json:"content"`
	Title     string          `json:"title,omitempty"`
	Tags      []string        `json:"tags,omitempty"`
	CreatedAt time.Time       `json:"createdAt,omitzero"`
	Metadata  json.RawMessage `json:"metadata,omitempty"`
	// Origin is set for the rows of a bundle.
	Origin *Origin `json:"-"`
}

// Rows is a stream of rows. An error in it means that the rest of the file can't be read.
type Rows = iter.Seq2[Row, error]

// emit yields what one record of a file came to: its rows, or why it has none.
func emit(yield func(Row, error) bool, at Place, rows []Row, err error) bool {
	if err != nil {
		rows = []Row{{Err: err}}
	}
	for _, row := range rows {
		if row.Place = at; !yield(row, nil) {
			return false
		}
	}
	return true
}
