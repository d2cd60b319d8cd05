package bundle

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
)

// A Writer writes a bundle. What it wrote is one only after [Writer.Close].
type Writer struct {
	out     *bufio.Writer
	records int
}

// NewWriter writes the header, with Format and Version filled in.
func NewWriter(out io.Writer, header Header) (*Writer, error) {
	header.Format, header.Version = Format, Version
	w := &Writer{out: bufio.NewWriter(out)}
	return w, w.Write(&header)
}

// Write adds a record.
func (w *Writer) Write(record Record) error {
	var object bytes.Buffer
	encoder := json.NewEncoder(&object)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(record); err != nil {
		return fmt.Errorf("write a bundle's %s: %w", record.Kind(), err)
	}
	line := object.Bytes()
	if _, hasKind := record.(*Unknown); !hasKind {
		line = fmt.Appendf(nil, `{"kind":%q,%s`, record.Kind(), line[1:])
	}
	w.records++
	_, err := w.out.Write(line)
	return err
}

// Close writes the closing record, with what the export had to leave out. It does
// not close the underlying writer.
func (w *Writer) Close(omissions ...string) error {
	if err := w.Write(&End{Records: w.records, Omissions: omissions}); err != nil {
		return err
	}
	return w.out.Flush()
}
