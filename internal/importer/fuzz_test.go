package importer_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/internal/importer"
	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// A date that is read can be written down, and then reads as the same moment.
func FuzzParseTime(f *testing.F) {
	for _, seed := range []string{"2024-01-31T09:30:00.5+01:00", "Jan 31st, 2024 at 9:30 p.m. (GMT+1)", "31/01/24", "9999-12-31T23:00:00-05:00", "1706693400123", "45322,5", "Wed Jan 31 09:30:00 +0000 2024"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, order := range []importer.DateOrder{importer.DayFirst, importer.Serial} {
			read, err := importer.DateStyle{Order: order}.Parse(text)
			if err != nil {
				continue
			}
			if again, err := importer.ParseTime(read.Format(time.RFC3339Nano)); err != nil || !again.Equal(read) {
				t.Errorf("%q is %v, and then %v: %v", text, read, again, err)
			}
		}
	})
}

// Nothing in an entry's text can mislead the guess of its file's format, delimiter or header.
func FuzzEveryFormatGivesBackWhatWasSaved(f *testing.F) {
	f.Add("Rex", "Adopted a dog.")
	f.Add("a;b|c", "one, \"two\"\n---\n{three]")
	f.Fuzz(func(t *testing.T, title, content string) {
		for _, text := range []string{title, content} {
			// Formats may trim text, and unify its line ends.
			if text == "" || !utf8.ValidString(text) || text != textfile.Trim(text) || strings.ContainsAny(text, "\r\x00") {
				return
			}
		}
		for format, file := range savedInEachFormat(title, content) {
			if rows := readAll(t, file); len(rows) != 1 || rows[0].Err != nil || rows[0].Title != title || rows[0].Content != content {
				t.Errorf("%s: %q gave %+v", format, file, rows)
			}
		}
	})
}

func savedInEachFormat(title, content string) map[string]string {
	row := map[string]string{"id": "7", "title": title, "content": content}
	files := map[string]string{
		"JSON Lines": string(must(json.Marshal(row))),
		"JSON":       string(must(json.MarshalIndent(map[string]any{"results": []any{row}}, "", " "))),
		"Markdown":   fmt.Sprintf("---\ntitle: %+q\n---\n%s\n", title, content),
	}
	for _, delimiter := range textfile.Delimiters {
		var table strings.Builder
		w := csv.NewWriter(&table)
		w.Comma = delimiter
		_ = w.WriteAll([][]string{{"id", "title", "content"}, {"7", title, content}}) // A builder takes all.
		files[fmt.Sprintf("CSV with %q", delimiter)] = table.String()
	}
	return files
}

// Front matter either gives metadata that is JSON, or a cause.
func FuzzFrontMatter(f *testing.F) {
	f.Add("title: T\ntags: [a, 1]\nn: {m: 1.10, z: 007}\ndate: 2024-01-31")
	f.Add("a: &x [1, ~]\nb: *x\nc: {<<: {d: !!int 1}}")
	f.Fuzz(func(t *testing.T, yaml string) {
		source, err := importer.Read(strings.NewReader("---\n"+yaml+"\n---\nText"), "a.md", importer.Hints{})
		if err != nil {
			return
		}
		for row, err := range source.Rows {
			if err == nil && row.Err == nil && row.Metadata != nil && !json.Valid(row.Metadata) {
				t.Errorf("the metadata is %s", row.Metadata)
			}
		}
	})
}
