package textfile

import (
	"errors"
	"strings"
	"unicode"
)

// Delimiters are the characters that may separate cells.
const Delimiters = ",;\t|"

// ErrOpenQuote means that the text ends inside a quoted cell. More text may complete the row.
var ErrOpenQuote = errors.New("a quote is never closed")

// CutRow takes the first row off delimited text whose lines end in LF. Cells lose the spaces outside
// their quotes.
//
// It stands in for encoding/csv, which either refuses a space after a closing quote or lets an open
// quote swallow the rows below.
func CutRow(text string, delimiter rune) (cells []string, rest string, err error) {
	c := cutter{text, delimiter}
	for more := true; more; {
		cell, err := c.cell()
		if err != nil {
			return nil, "", err
		}
		cells = append(cells, cell)
		more = c.text != "" && c.text[0] != '\n'
		c.text = c.text[min(1, len(c.text)):]
	}
	return cells, c.text, nil
}

// Filled leaves off the blank cells at the end of a row.
func Filled(cells []string) []string {
	for len(cells) > 0 && Trim(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

type cutter struct {
	text      string
	delimiter rune
}

// cell reads up to the next delimiter or line break that is outside quotes.
func (c *cutter) cell() (string, error) {
	c.skipPadding()
	if !strings.HasPrefix(c.text, `"`) {
		end := strings.IndexFunc(c.text, c.endsCell)
		if end < 0 {
			end = len(c.text)
		}
		cell := c.text[:end]
		c.text = c.text[end:]
		return Trim(cell), nil
	}
	var parts []string
	for strings.HasPrefix(c.text, `"`) {
		part, rest, closed := strings.Cut(c.text[1:], `"`)
		if !closed {
			return "", ErrOpenQuote
		}
		parts, c.text = append(parts, part), rest
	}
	if c.skipPadding(); c.text != "" && !c.endsCell(rune(c.text[0])) {
		return "", errors.New(`text follows a closing quote; close each quote, and write one inside a cell as ""`)
	}
	return strings.Join(parts, `"`), nil
}

func (c *cutter) endsCell(r rune) bool { return r == c.delimiter || r == '\n' }

func (c *cutter) skipPadding() {
	c.text = strings.TrimLeftFunc(c.text, func(r rune) bool { return IsPadding(r) && !c.endsCell(r) })
}

// Trim removes the padding around text.
func Trim(text string) string { return strings.TrimFunc(text, IsPadding) }

// IsPadding takes in white space, the byte-order marks inside files that were joined, zero-width
// spaces, and the Ctrl-Z that ends a DOS file.
func IsPadding(r rune) bool {
	return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\x1A'
}
