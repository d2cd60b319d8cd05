package importer

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// oneColumn is the delimiter of a table that needs none, so that a comma in a cell is just text.
const oneColumn = '\n'

// A header names a table's columns.
type header struct {
	names     []string
	delimiter rune
	parts     map[string]part
	line      int
	// rank says how much the line looks like a header. It is zero if it names no content.
	rank int
}

// findHeader reads up to the line, among the first, that looks most like a header.
func (p *parser) findHeader(lines *lineReader) (best header, err error) {
	var head []string
	for len(head) < maxTitleLines {
		line, err := lines.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return best, err
		}
		head = append(head, line)
	}
	for i, line := range head {
		for _, delimiter := range textfile.Delimiters {
			if h := p.asHeader(line, delimiter); h.rank > best.rank {
				best, best.line = h, i+1
			}
		}
	}
	if best.rank == 0 {
		return best, noHeader(head, cmp.Or(p.chosen[content], "content"))
	}
	if !utf8.ValidString(head[best.line-1]) {
		return best, fmt.Errorf("line %d: %w", best.line, errCodePage)
	}
	for _, name := range slices.Sorted(maps.Values(p.chosen)) {
		if best.parts[name] == "" {
			return best, fmt.Errorf("--field: no column is named %.40q; the header has %.200s", name, strings.Join(best.names, ", "))
		}
	}
	if len(firstLines(strings.Join(head[:best.line-1], "\n"))) > 0 {
		p.notice(fmt.Sprintf("The header is on line %d. What is above it is left out.", best.line))
	}
	lines.unread(head[best.line:])
	return best, nil
}

func (p *parser) asHeader(line string, delimiter rune) header {
	cells, _, _ := textfile.CutRow(line, delimiter) // With the wrong delimiter a line may not parse.
	var fields record
	h := header{delimiter: delimiter}
	for _, cell := range textfile.Filled(cells) {
		h.names = append(h.names, textfile.Trim(cell))
		fields = fields.with(textfile.Trim(cell), "")
	}
	if len(cells) == 1 {
		h.delimiter = oneColumn
	}
	h.parts = p.assign(fields, usualNames)
	for name, part := range h.parts {
		// A title such as "Notes" must lose to the header below it, and so must a row with that word.
		if part == content {
			h.rank = 4*len(h.parts) + min(len(h.names), 2)
			if name == string(content) {
				h.rank += 2
			}
		}
	}
	return h
}

func noHeader(head []string, wanted string) error {
	if slices.ContainsFunc(head, func(line string) bool { return !utf8.ValidString(line) }) {
		return fmt.Errorf("no column is named %.40s, and %w", wanted, errCodePage)
	}
	first := append(firstLines(strings.Join(head, "\n")), "")[0]
	return fmt.Errorf("this is not JSON, nor a table with a column named %.40s: it starts with %.80q; "+
		"name the column with the text by --field content=NAME, or give --format", wanted, first)
}
