package simulate

import (
	"errors"
	"io"
	"strings"
	"unicode"

	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// delimiters are the characters that may separate cells.
const delimiters = ",;\t|"

// readText decodes UTF-16 that has a byte-order mark, and ends every line with LF. Other bytes pass
// unchanged: a code page can't be told from them, so it is refused where it matters, never guessed.
func readText(r io.Reader) (string, error) {
	data, err := io.ReadAll(transform.NewReader(r, xunicode.BOMOverride(transform.Nop)))
	if err != nil {
		return "", err
	}
	text := string(data)
	if strings.Contains(text, "\x00") {
		return "", errors.New("this is not text in UTF-8, or in UTF-16 with a byte-order mark; save it as CSV in UTF-8")
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), nil
}

// A table is the unread part of delimited text. It is not an encoding/csv reader, which either
// refuses a space after a closing quote or lets an open quote swallow the rows below.
type table struct {
	text      string
	delimiter rune
	line      int // The number of the line that text starts on.
}

// row returns the next row's cells without their outer spaces, and without empty cells at its end.
func (t *table) row() ([]string, error) {
	var cells []string
	for more := true; more; {
		cell, err := t.cell()
		if err != nil {
			return nil, err
		}
		cells = append(cells, strings.TrimFunc(cell, isPadding))
		more = t.text != "" && t.text[0] != '\n'
		t.text = t.text[min(1, len(t.text)):]
	}
	t.line++
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, nil
}

// cell reads up to the next delimiter or line break that is outside quotes.
func (t *table) cell() (string, error) {
	t.skipPadding()
	if !strings.HasPrefix(t.text, `"`) {
		end := strings.IndexFunc(t.text, t.endsCell)
		if end < 0 {
			end = len(t.text)
		}
		cell := t.text[:end]
		t.text = t.text[end:]
		return cell, nil
	}
	var parts []string
	for strings.HasPrefix(t.text, `"`) {
		part, rest, closed := strings.Cut(t.text[1:], `"`)
		if !closed {
			return "", errors.New("a quote is never closed")
		}
		parts, t.text = append(parts, part), rest
		t.line += strings.Count(part, "\n")
	}
	if t.skipPadding(); t.text != "" && !t.endsCell(rune(t.text[0])) {
		return "", errors.New(`text follows a closing quote; close each quote, and write one inside a cell as ""`)
	}
	return strings.Join(parts, `"`), nil
}

func (t *table) endsCell(r rune) bool { return r == t.delimiter || r == '\n' }

func (t *table) skipPadding() {
	t.text = strings.TrimLeftFunc(t.text, func(r rune) bool { return isPadding(r) && !t.endsCell(r) })
}

// isPadding also takes in the byte-order marks inside files that were joined, zero-width spaces, and
// the Ctrl-Z that ends a DOS file.
func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\x1A'
}
