package importer

import (
	"bufio"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// A Format is a way to lay rows out. What a JSON row means shows in its keys, so the exports of other
// memory stores need no format of their own.
type Format string

// The formats.
const (
	JSONLines Format = "jsonl"
	JSON      Format = "json"
	CSV       Format = "csv"
	Markdown  Format = "markdown"
	// Bundle is what `exuvia export` writes.
	Bundle Format = "bundle"
)

// Hints settle what a file leaves open. All are optional.
type Hints struct {
	Format   Format
	Encoding encoding.Encoding
	Dates    DateStyle
	// Fields maps a part of an entry, such as "content", to the column or key that holds it.
	Fields map[string]string
	// OldKeys open the encrypted entries of a bundle, which are then sealed to the importer's key.
	OldKeys []protocol.PrivateKey
	// Notice is told, once each, of things that the user may not expect.
	Notice func(string)
}

// A Source is an open file or folder. Its rows can be read once.
type Source struct {
	Format Format
	Rows   Rows
	// Diaries are those of a bundle, as far as it has been read.
	Diaries []*bundle.Diary

	file *os.File
}

// Close closes the file, if [Open] opened one.
func (s *Source) Close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}

// Open opens a file or a folder of Markdown, or standard input for "-".
func Open(path string, hints Hints) (*Source, error) {
	if path == "-" {
		return Read(os.Stdin, "", hints)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return ReadFolder(os.DirFS(path), hints)
	}
	file, err := os.Open(path) //nolint:gosec // The user names the file.
	if err != nil {
		return nil, err
	}
	source, err := Read(file, filepath.Base(path), hints)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	source.file = file
	return source, nil
}

// Read reads a file whose name may be empty. It fails at once if the file has no format that it knows.
func Read(r io.Reader, name string, hints Hints) (*Source, error) {
	p, err := newParser(hints)
	if err != nil {
		return nil, err
	}
	text, head, err := p.decode(r)
	if err != nil {
		return nil, err
	}
	format, err := p.detect(name, head)
	if err != nil {
		return nil, err
	}
	p.surveyDates(func(scout *parser) Rows {
		ahead, err := scout.source(format, bufio.NewReader(strings.NewReader(head)), name)
		if err != nil {
			return func(func(Row, error) bool) {}
		}
		return ahead.Rows
	})
	return p.source(format, text, name)
}

func (p *parser) source(format Format, text *bufio.Reader, name string) (s *Source, err error) {
	s = &Source{Format: format}
	switch format {
	case JSONLines:
		s.Rows = p.jsonLines(&lineReader{r: text})
	case Bundle:
		s.Rows, err = p.bundle(&lineReader{r: text}, func(d *bundle.Diary) { s.Diaries = append(s.Diaries, d) })
	case JSON:
		s.Rows = p.jsonDocument(text)
	case CSV:
		s.Rows, err = p.table(&lineReader{r: text})
	case Markdown:
		s.Rows = func(yield func(Row, error) bool) { p.note(text, name, yield) }
	}
	return s, err
}

// A parser turns records into rows.
type parser struct {
	Hints
	chosen  map[part]string // Fields, checked and folded.
	noticed map[string]bool
	// orders has a date for each order that the rows so far have shown, and shownOrders for all rows.
	orders      map[DateOrder]string
	shownOrders func() map[DateOrder]string
}

func newParser(hints Hints) (*parser, error) {
	chosen, err := chooseFields(hints.Fields)
	return &parser{Hints: hints, chosen: chosen, noticed: map[string]bool{}, orders: map[DateOrder]string{}}, err
}

func (p *parser) notice(text string) {
	if p.Notice != nil && !p.noticed[text] {
		p.noticed[text] = true
		p.Notice(text)
	}
}
