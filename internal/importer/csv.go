package importer

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// table reads delimited text with a header.
func (p *parser) table(lines *lineReader) (Rows, error) {
	h, err := p.findHeader(lines)
	if err != nil {
		return nil, err
	}
	t := &table{parser: p, header: h, lines: lines}
	return func(yield func(Row, error) bool) {
		for {
			line, err := lines.next()
			if err != nil {
				lines.stopped(err, yield)
				return
			}
			at := Place{Line: lines.number}
			if rows, err := t.rowsFrom(line); !emit(yield, at, rows, err) {
				return
			}
		}
	}, nil
}

type table struct {
	*parser
	header
	lines *lineReader
	// suspectUntil is the last line that a broken quote took in. Such a line may be a row, or the
	// middle of a cell.
	suspectUntil int
}

// rowsFrom returns the row that starts on a line, or none if the line holds no data.
func (t *table) rowsFrom(line string) ([]Row, error) {
	suspect := t.lines.number <= t.suspectUntil
	cells, err := t.cells(line)
	filled := textfile.Filled(cells)
	switch {
	case err != nil:
		return nil, err
	// Files that were joined repeat their header.
	case len(filled) == 0 || fence.MatchString(line) || slices.Equal(filled, t.names):
		return nil, nil
	case slices.ContainsFunc(cells, func(cell string) bool { return !utf8.ValidString(cell) }):
		return nil, errCodePage
	case len(filled) > len(t.names):
		return nil, fmt.Errorf("there are %d cells, and the header names %d; put a cell that holds %q in quotes", len(filled), len(t.names), t.delimiter)
	case suspect && len(cells) < len(t.names):
		return nil, errors.New("this seems to be part of the broken cell above")
	}
	return t.rows(t.record(filled), t.vocabulary())
}

// cells reads on while a quote is open. If that does not end well only the first line is lost, and
// the others are read again.
func (t *table) cells(first string) ([]string, error) {
	if len(first) > maxRowBytes {
		return nil, errTooLong
	}
	lines, size := []string{first}, len(first)
	cells, _, err := textfile.CutRow(first, t.delimiter)
	for errors.Is(err, textfile.ErrOpenQuote) && size <= maxRowBytes {
		line, readErr := t.lines.next()
		if readErr != nil {
			if !errors.Is(readErr, io.EOF) {
				err = readErr
			}
			break
		}
		lines, size = append(lines, line), size+len(line)+1
		if strings.Contains(strings.ReplaceAll(line, `""`, ""), `"`) {
			cells, _, err = textfile.CutRow(strings.Join(lines, "\n"), t.delimiter)
		}
	}
	if err != nil {
		t.suspectUntil = max(t.suspectUntil, t.lines.number)
		t.lines.unread(lines[1:])
	}
	return cells, err
}

// vocabulary holds every row to the header's choice, so that no column stands in for an empty cell.
func (t *table) vocabulary() vocabulary {
	names := vocabulary{}
	for name, part := range t.parts {
		names[part] = []string{name}
	}
	return names
}

// record keeps cells as text, since 007 or 1.10 would not survive as numbers.
func (t *table) record(cells []string) (fields record) {
	for i, cell := range cells {
		if textfile.Trim(cell) == "" {
			continue
		}
		f := field{t.names[i], quote(cell)}
		if f.name == "" {
			f.name = fmt.Sprintf("column %d", i+1)
		}
		switch part := t.parts[fold(f.name)]; {
		case (part == tags && cell[0] == '[' || part == metadata && cell[0] == '{') && json.Valid([]byte(cell)):
			f.value = json.RawMessage(cell)
		case part == tags:
			f.value = quote(plainTags(cell))
		}
		fields = append(fields, f)
	}
	return fields
}

// plainTags respells ['a', 'b'], as pandas writes a list, and a;b or a|b, with commas.
func plainTags(cell string) string {
	if strings.HasPrefix(cell, "['") && strings.HasSuffix(cell, "']") {
		return strings.ReplaceAll(cell[2:len(cell)-2], "', '", ",")
	}
	if strings.Contains(cell, ",") {
		return cell
	}
	return strings.NewReplacer(";", ",", "|", ",").Replace(cell)
}
