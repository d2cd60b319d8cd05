package importer

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

var (
	heading    = regexp.MustCompile(`^# +(.+?)(?: +#+)? *(?:\n|$)`)
	dateInName = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)
)

// ReadFolder reads each Markdown file in a folder and below it as one entry. It passes over hidden
// files and folders, where editors keep their settings and their trash.
func ReadFolder(folder fs.FS, hints Hints) (*Source, error) {
	p, err := newParser(hints)
	if err != nil {
		return nil, err
	}
	if hints.Format != "" && hints.Format != Markdown {
		return nil, fmt.Errorf("a folder is read as Markdown; to read %s, name one file", hints.Format)
	}
	names, err := p.listNotes(folder)
	if err != nil {
		return nil, err
	}
	p.surveyDates(func(scout *parser) Rows { return scout.notes(folder, names) })
	return &Source{Format: Markdown, Rows: p.notes(folder, names)}, nil
}

func (p *parser) notes(folder fs.FS, names []string) Rows {
	return func(yield func(Row, error) bool) {
		for _, name := range names {
			if !p.noteFile(folder, name, yield) {
				return
			}
		}
	}
}

func (p *parser) listNotes(folder fs.FS) (names []string, err error) {
	others := 0
	err = fs.WalkDir(folder, ".", func(name string, file fs.DirEntry, err error) error {
		switch {
		case name == ".":
			return err
		case strings.HasPrefix(file.Name(), ".") || file.Name() == "__MACOSX":
			if file.IsDir() {
				return fs.SkipDir
			}
		// What can't be listed is reported in its turn. A link could lead out of the folder.
		case err != nil, file.Type().IsRegular() && isMarkdown(name):
			names = append(names, name)
		case !file.IsDir():
			others++
		}
		return nil
	})
	if err == nil && len(names) == 0 {
		return nil, errors.New("the folder has no Markdown files; to import another format, name one file")
	}
	if others > 0 {
		p.notice(fmt.Sprintf("Files that are links or are not Markdown are left out: %d.", others))
	}
	return names, err
}

func (p *parser) noteFile(folder fs.FS, name string, yield func(Row, error) bool) bool {
	file, err := folder.Open(name)
	if err != nil {
		return emit(yield, Place{File: name, Line: 1}, nil, err)
	}
	defer file.Close()
	text, _, err := p.decode(file)
	if err != nil {
		return emit(yield, Place{File: name, Line: 1}, nil, err)
	}
	return p.note(text, name, yield)
}

// note reads one Markdown file.
func (p *parser) note(r io.Reader, name string, yield func(Row, error) bool) bool {
	at := Place{File: name, Line: 1}
	data, err := io.ReadAll(io.LimitReader(r, maxRowBytes+1))
	text := textfile.UnifyLineEnds(string(data))
	var rows []Row
	switch {
	case err != nil:
	case len(data) > maxRowBytes:
		err = errTooLong
	case !utf8.ValidString(text):
		at.Line += slices.IndexFunc(strings.Split(text, "\n"), func(line string) bool { return !utf8.ValidString(line) })
		err = errCodePage
	case textfile.Trim(text) == "":
		p.notice("Empty files are left out.")
	default:
		// macOS stores the accents of a name apart, and the same note must get the same key everywhere.
		rows, err = p.noteRows(text, norm.NFC.String(name))
	}
	return emit(yield, at, rows, err)
}

// noteRows takes a title and a date from the text and the file's name, where the front matter has
// none. It never uses the file's own time, which a copy changes.
func (p *parser) noteRows(text, name string) ([]Row, error) {
	if strings.HasPrefix(text, "+++\n") {
		p.notice("Front matter in TOML is kept as part of the text. Only YAML is read.")
	}
	fields, body, err := cutFrontMatter(text)
	if err != nil {
		return nil, err
	}
	base := strings.TrimSuffix(path.Base(name), path.Ext(name))
	if m := heading.FindStringSubmatch(body); m != nil {
		fields = fields.withDefault("title", fmt.Sprintf("%.255s", m[1]))
	}
	if name != "" {
		fields = fields.withDefault("title", base).withDefault("file", name)
	}
	if body == "" {
		body = fields.text("title")
	}
	row, err := p.row(fields.with("content", body), usualNames)
	if day, notDate := time.ParseInLocation(time.DateOnly, dateInName.FindString(base), p.Dates.zoneFor("")); notDate == nil && row.CreatedAt.IsZero() {
		row.CreatedAt = day.UTC()
	}
	return []Row{row}, err
}
