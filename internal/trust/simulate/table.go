package simulate

import (
	"errors"
	"io"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// readText decodes text and ends every line with LF. A code page is refused later, where it matters.
func readText(r io.Reader) (string, error) {
	data, err := io.ReadAll(textfile.Decode(r, nil))
	if err != nil {
		return "", err
	}
	text := string(data)
	if strings.Contains(text, "\x00") {
		return "", errors.New("this is not text in UTF-8 or UTF-16; save it as CSV in UTF-8")
	}
	return textfile.UnifyLineEnds(text), nil
}

// A table is the unread part of delimited text.
type table struct {
	text      string
	delimiter rune
	line      int // The number of the line that text starts on.
}

// row returns the next row's cells without their outer spaces, and without empty cells at its end.
func (t *table) row() ([]string, error) {
	cells, rest, err := textfile.CutRow(t.text, t.delimiter)
	if err != nil {
		return nil, err
	}
	t.line += strings.Count(t.text[:len(t.text)-len(rest)], "\n")
	t.text = rest
	for i, cell := range cells {
		cells[i] = textfile.Trim(cell)
	}
	return textfile.Filled(cells), nil
}
