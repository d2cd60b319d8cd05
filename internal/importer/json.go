package importer

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
)

// listNames are the keys under which an object may wrap its rows, folded.
var listNames = []string{"results", "memories", "entries", "entities", "relations", "items", "data", "notes", "records", "rows"}

func isListName(name string) bool { return slices.Contains(listNames, fold(name)) }

// marksRow reports whether a member, given the first byte of its value, makes an object a row whatever
// lists it has. The other names of content, such as "message", are as common in a wrapper.
func marksRow(name string, first byte) bool {
	return fold(name) == "content" || first == '"' && slices.Contains([]string{"memory", "text", "body"}, fold(name))
}

// errEnough ends a walk whose rows are no longer wanted.
var errEnough = errors.New("no more rows are wanted")

// jsonDocument reads a list of rows, an object that wraps such lists, one row, or several of these
// in turn. It holds one row in memory at a time.
func (p *parser) jsonDocument(text *bufio.Reader) Rows {
	return func(yield func(Row, error) bool) {
		d := &document{parser: p, scanner: scanner{r: text, line: 1}, yield: yield}
		err := d.walk()
		if errors.Is(err, io.EOF) {
			err = errors.New("a quote or a bracket from here on is never closed; the file may be cut short")
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield(Row{}, fmt.Errorf("line %d: %w", d.start, err))
		}
	}
}

type document struct {
	*parser
	scanner
	yield func(Row, error) bool
	start int // The line of the last row begun.
}

func (d *document) walk() error {
	for {
		next, err := d.peek()
		d.start = d.line
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
		case next == '[':
			err = d.list()
		case next == '{':
			err = d.object()
		default:
			err = fmt.Errorf("not valid JSON: %q can't start a list or an object", rune(next))
		}
		if err != nil {
			return err
		}
	}
}

func (d *document) list() error {
	d.skip()
	for item := 1; ; item++ {
		next, err := d.peek()
		if err != nil {
			return err
		}
		if next == ']' {
			d.skip()
			return nil
		}
		d.start = d.line
		text, err := d.value()
		if err != nil {
			return err
		}
		if text[0] == '"' {
			text = fmt.Appendf(nil, `{"content":%s}`, text)
		}
		if err := d.row(Place{Line: d.start, Item: item}, text); err != nil {
			return err
		}
	}
}

// object reads the lists that an object wraps, and takes one that wraps none for a row.
func (d *document) object() error {
	at, text, wraps, isRow := Place{Line: d.line}, []byte("{"), false, false
	for d.skip(); ; {
		key, next, err := d.key()
		if err != nil {
			return err
		}
		if key == nil {
			break
		}
		name, _ := parseText(key) // A broken key is reported with its row.
		if isRow = isRow || marksRow(name, next); next == '[' && !isRow && isListName(name) {
			wraps, err = true, d.list()
		} else {
			text, err = d.appendMember(text, key)
		}
		if err != nil {
			return err
		}
	}
	if text = append(text, '}'); !wraps || isRow {
		return d.row(at, text)
	}
	fields, _ := parseObject(text) // What is broken there is no row's.
	for _, name := range usualNames[content] {
		if fields.text(name) != "" {
			d.notice(fmt.Sprintf("An object has a list of rows, so its %q is not imported. If the object is the row, give --format jsonl.", name))
		}
	}
	return nil
}

// key returns an object's next key and the first byte of its value, or nil at the object's end.
func (d *document) key() (key []byte, next byte, err error) {
	if next, err = d.peek(); err != nil || next == '}' {
		d.skip()
		return nil, 0, err
	}
	if key, err = d.value(); err != nil {
		return nil, 0, err
	}
	next, err = d.peek()
	return key, next, err
}

func (d *document) appendMember(object, key []byte) ([]byte, error) {
	value, err := d.value()
	if len(object) > maxRowBytes {
		return object, err
	}
	if len(object) > 1 {
		object = append(object, ',')
	}
	return fmt.Appendf(object, "%s:%s", key, value), err
}

func (d *document) row(at Place, text []byte) error {
	if rows, err := d.jsonRows(text); !emit(d.yield, at, rows, err) {
		return errEnough
	}
	return nil
}
