package bundle

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// maxLine is far above what a server accepts in one request.
const maxLine = 64 << 20

// ErrNotBundle means that the input does not start with a [Header].
var ErrNotBundle = errors.New("this is not an Exuvia bundle: its first line is not a bundle's header")

// ErrIncomplete means that records are missing or were added: the input has no
// [End], or not as many records as that counts. Those already read are intact.
var ErrIncomplete = errors.New("the bundle is not as it was exported")

// A LineError is a line that is no valid record. Reading can go on after it.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

func (e *LineError) Unwrap() error { return e.Err }

// A Reader reads a bundle one record at a time. It takes a byte order mark, CRLF
// and blank lines in its stride.
type Reader struct {
	Header Header

	lines         *bufio.Scanner
	line, records int
	end           *End
}

// IsBundle reports whether the first bytes of a file are those of a bundle. Give
// it at least the first line.
func IsBundle(start []byte) bool {
	_, err := NewReader(bytes.NewReader(start))
	return !errors.Is(err, ErrNotBundle)
}

// NewReader reads the header, and returns [ErrNotBundle] if there is none.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{lines: bufio.NewScanner(in)}
	r.lines.Buffer(nil, maxLine)
	line, err := r.nextLine()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	var stated struct {
		Format  string
		Version int
	}
	line = bytes.TrimPrefix(line, []byte("\uFEFF"))
	if json.Unmarshal(line, &stated) != nil || stated.Format != Format {
		return nil, ErrNotBundle
	}
	if stated.Version != Version {
		return nil, fmt.Errorf("the bundle has version %d, and this exuvia reads version %d; use the exuvia that wrote it", stated.Version, Version)
	}
	if err := json.Unmarshal(line, &r.Header); err != nil {
		return nil, &LineError{r.line, err}
	}
	return r, nil
}

// Line returns the number of the line that was read last, from 1.
func (r *Reader) Line() int { return r.line }

// Next returns the next record, the [End] included, and then [io.EOF] if the
// bundle was whole. Any error but a [*LineError] is final.
func (r *Reader) Next() (Record, error) {
	line, err := r.nextLine()
	switch {
	case errors.Is(err, io.EOF):
		return nil, r.finish()
	case err != nil:
		return nil, err
	case r.end != nil:
		return nil, fmt.Errorf("%w: line %d comes after its closing record", ErrIncomplete, r.line)
	}
	record, err := decode(line)
	if err != nil {
		return nil, &LineError{r.line, err}
	}
	r.end, _ = record.(*End)
	return record, nil
}

func (r *Reader) finish() error {
	switch {
	case r.end == nil:
		return fmt.Errorf("%w: it was cut short at line %d, before its closing record", ErrIncomplete, r.line)
	case r.end.Records != r.records-1:
		return fmt.Errorf("%w: it has %d records, and its closing record counts %d", ErrIncomplete, r.records-1, r.end.Records)
	}
	return io.EOF
}

func (r *Reader) nextLine() ([]byte, error) {
	for r.lines.Scan() {
		r.line++
		if line := bytes.TrimSpace(r.lines.Bytes()); len(line) > 0 {
			r.records++
			return line, nil
		}
	}
	if errors.Is(r.lines.Err(), bufio.ErrTooLong) {
		return nil, fmt.Errorf("line %d is over %d MiB, which no record is", r.line+1, maxLine>>20)
	}
	return nil, cmp.Or(r.lines.Err(), io.EOF)
}
