package importer_test

import (
	"encoding/json"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/exuvia-dev/exuvia/internal/importer"
)

func readAll(t *testing.T, text string) []importer.Row { return readWith(t, text, importer.Hints{}) }

func readWith(t *testing.T, text string, hints importer.Hints) []importer.Row {
	t.Helper()
	source, err := importer.Read(strings.NewReader(text), "", hints)
	if err != nil {
		t.Fatalf("%.80q: %v", text, err)
	}
	return collect(t, source)
}

func collect(t *testing.T, source *importer.Source) (all []importer.Row) {
	t.Helper()
	for row, err := range source.Rows {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, row)
	}
	return all
}

const clean = `{"id":7,"content":"Café 明天 🦀","tags":["a","b"],"createdAt":"2024-01-31T09:30:00Z"}

{"content":"two","title":"T","metadata":{"n":12345678901234567890}}
`

func TestSavedInOtherWays(t *testing.T) {
	want := []importer.Row{
		{Place: importer.Place{Line: 1}, Content: "Café 明天 🦀", Tags: []string{"a", "b"}, CreatedAt: time.Date(2024, 1, 31, 9, 30, 0, 0, time.UTC), Metadata: json.RawMessage(`{"id":7}`)},
		{Place: importer.Place{Line: 3}, Content: "two", Title: "T", Metadata: json.RawMessage(`{"n":12345678901234567890}`)},
	}
	files := map[string]string{
		"clean":          clean,
		"CRLF":           strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(clean, "\n", "\r"),
		"no final LF":    strings.TrimSpace(clean),
		"joined files":   strings.ReplaceAll(clean, "\n{", "\n\uFEFF{"),
		"other keys":     strings.NewReplacer("createdAt", "Created_At", "content", "CONTENT", `"id"`, `"ID"`).Replace(clean),
		"tags as a text": strings.Replace(clean, `["a","b"]`, `"a, b"`, 1),
	}
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8 BOM":        unicode.UTF8BOM,
		"UTF-16LE":         unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, no BOM": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, no BOM": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":         utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":         utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		var err error
		if files[name], err = enc.NewEncoder().String(clean); err != nil {
			t.Fatal(err)
		}
	}
	for name, text := range files {
		if diff := cmp.Diff(want, readAll(t, text)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestBadRowSparesTheNext(t *testing.T) {
	for line, want := range map[string]string{
		"{\"content\":\"ma\xb3y\"}":                  "code page",
		`{"content":"a","createdAt":"01/02/2024"}`:   "ambiguous",
		`{"content":"a","createdAt":"last week"}`:    "not a date",
		`{"content":"a","Content":"b"}`:              "twice",
		`{"content":"\ud83d"}`:                       "surrogate",
		`{"content":{"a":1}}`:                        "must be text",
		`{"content":" "}`:                            "blank",
		`{"other":"a"}`:                              "missing",
		`{"content":"a"} {"content":"b"}`:            "not valid JSON",
		`Exported memories`:                          "not a JSON object",
		`{"content":"` + strings.Repeat("a", 33<<20): "longer than",
	} {
		rows := readAll(t, line+"\n"+`{"content":"next"}`)
		if len(rows) != 2 || rows[0].Err == nil || !strings.Contains(rows[0].Err.Error(), want) || rows[1].Content != "next" || rows[1].Line != 2 {
			t.Errorf("%.50s: got %+v, want an error with %q and then the next row", line, rows, want)
		}
	}
}

func TestOtherFieldsAreKept(t *testing.T) {
	for fields, want := range map[string]string{
		`"metadata":null`:                    ``,
		`"metadata":[1]`:                     `[1]`,
		`"id":"x","Mood":1e400`:              `{"Mood":1e400,"id":"x"}`,
		`"id":"x","metadata":{"a":1}`:        `{"a":1,"id":"x"}`,
		`"id":"x","metadata":{"id":"other"}`: `{"id":"x","metadata":{"id":"other"}}`,
		`"id":"x","metadata":"note"`:         `{"id":"x","metadata":"note"}`,
	} {
		if row := readAll(t, `{"content":"a",`+fields+`}`)[0]; row.Err != nil || string(row.Metadata) != want {
			t.Errorf("%s: got %s, %v; want %s", fields, row.Metadata, row.Err, want)
		}
	}
}

func TestUnreadableFilesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "\n \n": "empty", "\x1f\x8b\x08": "compressed", "PK\x03\x04": "save it as CSV",
		"who,what\na,b": "--field content=NAME", "content,\xb3f\na,b": "--encoding",
		"[\n{\"format\": \"exuvia-bundle\"}]": "reformatted",
	} {
		if _, err := importer.Read(strings.NewReader(text), "", importer.Hints{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}

func TestAnEarlyEndIsAnError(t *testing.T) {
	broken := func(text string) io.Reader {
		return io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrClosedPipe))
	}
	for name, r := range map[string]io.Reader{
		"JSON Lines": broken(clean),
		"CSV":        broken("content\n" + strings.Repeat("a\n", 50)),
		"JSON":       strings.NewReader(`[{"content":"a"},{"content":"b`),
	} {
		var last error
		for _, last = range must(importer.Read(r, "", importer.Hints{})).Rows {
		}
		if last == nil {
			t.Errorf("%s: the rows ended without an error", name)
		}
	}
}

func TestParseTime(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2024-01-31T09:30:00Z": {
			"2024-01-31T10:30:00+01:00", "2024-01-31t09:30:00z", "2024-01-31 09:30", "2024-01-31 04:30:00-05", "2024/1/31 9:30 am",
			"31.01.2024 09:30:00", "1/31/2024, 9:30:00 AM", "Wed, 31 Jan 2024 09:30:00 GMT", "20240131T093000Z", "202401310930", "20240131093000",
			"1706693400", "1706693400000",
			"January 31st, 2024 at 9:30am", "Wed Jan 31 2024 10:30:00 GMT+0100 (Central European Standard Time)",
			"Wed Jan 31 09:30:00 +0000 2024", "Wed Jan 31 09:30:00 UTC 2024", "January 31, 2024 10:30 AM (GMT+1)", "31. 1. 2024 9:30 a.m.",
			"2024-01-31T10:30:00+01:00[Europe/Paris]", "2024-01-31 10:30:00 +0100 CET", "2024-01-31 09:30:00 +0000 UTC",
		},
		"2024-01-31T09:30:00.25Z": {"2024-01-31T09:30:00.250", "1706693400.25", "1706693400250"},
		"2024-02-02T00:00:00Z":    {"2024-02-02", " 02/02/2024 ", "February 2, 2024", "2 Feb 2024", "20240202", "Feb. 2, 2024", "2nd of February 2024"},
	} {
		for _, text := range spellings {
			if got, err := importer.ParseTime(text); err != nil || got.Format(time.RFC3339Nano) != want {
				t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
			}
		}
	}
	for _, text := range []string{"01/02/2024", "1.2.2024", "01/02/24", "2024", "45322", "2024-02-30", "2024-01-31 09:30 CST"} {
		if got, err := importer.ParseTime(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}
