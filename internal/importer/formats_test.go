package importer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/exuvia-dev/exuvia/internal/importer"
	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// spell writes a row as content|title|tags|date|metadata, and a refused one as its place and cause.
func spell(rows []importer.Row) (lines []string) {
	for _, row := range rows {
		date := ""
		if !row.CreatedAt.IsZero() {
			date = row.CreatedAt.Format(time.DateTime)
		}
		line := fmt.Sprintf("%s|%s|%s|%s|%s", row.Content, row.Title, strings.Join(row.Tags, "+"), date, row.Metadata)
		if row.Err != nil {
			line = fmt.Sprintf("%s: %v", row.Place, row.Err)
		}
		lines = append(lines, line)
	}
	return lines
}

// expect takes "..." in a wanted line for any text.
func expect(t *testing.T, name string, rows []importer.Row, want ...string) {
	t.Helper()
	got := spell(rows)
	if !slices.EqualFunc(got, want, func(got, want string) bool {
		start, end, loose := strings.Cut(want, "...")
		return got == want || loose && strings.HasPrefix(got, start) && strings.Contains(got, end)
	}) {
		t.Errorf("%s:\n got %q\nwant %q", name, got, want)
	}
}

func TestARowWithAListIsNoWrapper(t *testing.T) {
	for _, text := range []string{`{"text":"Shopping","items":["milk"]}`, "{\n\"text\":\"Shopping\",\"items\":[\"milk\"]\n}"} {
		expect(t, text, readAll(t, text), `Shopping||||{"items":["milk"]}`)
	}
	expect(t, "a reply", readAll(t, `{"message":"ok","items":["milk"]}`), "milk||||")
}

func TestAMistypedColumnIsNamed(t *testing.T) {
	for _, part := range []string{"content", "createdAt"} {
		_, err := importer.Read(strings.NewReader("content,When\na,2024-01-31\n"), "", importer.Hints{Fields: map[string]string{part: "wen"}})
		if err == nil || !strings.Contains(err.Error(), "wen") {
			t.Errorf("--field %s=wen: %v", part, err)
		}
	}
}

func TestOneTableSavedInManyWays(t *testing.T) {
	const (
		table = "id,content,tags,created_at\n007,\"Café, \"\"so\"\"\nnice\",\"a,b\",2024-01-31\n8,two,,2024-02-03\n"
		first = `{"id":"007","content":"Café, \"so\"\nnice","tags":["a","b"],"createdAt":"2024-01-31"}`
		other = `{"id":"8","content":"two","createdAt":"2024-02-03"}`
	)
	semicolons := "ID;Text;Labels;Date;\n007;\"Café, \"\"so\"\"\nnice\";a, b;31.01.2024;\n;;;;\n8;two;;3 Feb 2024;\n"
	dates := func(a, b string) string { return strings.NewReplacer("2024-01-31", a, "2024-02-03", b).Replace(table) }
	for name, file := range map[string]struct {
		text  string
		hints importer.Hints
	}{
		"CSV":            {text: table},
		"CRLF and a BOM": {text: "\uFEFF" + strings.ReplaceAll(table, "\n", "\r\n")},
		"semicolons":     {text: "sep=;\n" + semicolons},
		"tabs":           {text: strings.ReplaceAll(semicolons, ";", "\t")},
		"a title":        {text: "Notes\nExported: 2024-03-01, by \"me\n\n" + table},
		"a code fence":   {text: "```csv\n" + table + "```\n"},
		"joined files":   {text: strings.Replace(table, "\n8,", "\n\uFEFFid,content,tags,created_at\n8,", 1)},
		"pandas' lists":  {text: strings.Replace(table, "a,b", "['a', 'b']", 1)},
		"a code page":    {strings.Replace(table, "é", "\xe9", 1), importer.Hints{Encoding: must(textfile.Encoding("cp1252"))}},
		"not in it":      {table, importer.Hints{Encoding: must(textfile.Encoding("cp1252"))}},
		"GBK":            {strings.Replace(table, "é", "\xa8\xa6", 1), importer.Hints{Encoding: must(textfile.Encoding("cp936"))}},
		"day first":      {dates("31/01/24", "03/02/24"), importer.Hints{Dates: importer.DateStyle{Order: importer.DayFirst}}},
		"month first":    {dates("1/31/2024", "2/3/2024"), importer.Hints{Dates: importer.DateStyle{Order: importer.MonthFirst}}},
		"serial days":    {dates("45322", "45325.0"), importer.Hints{Dates: importer.DateStyle{Order: importer.Serial}}},
		"a time zone":    {dates("2024-01-31 01:00", "2024-02-03 00:00 UTC"), importer.Hints{Dates: importer.DateStyle{Zone: time.FixedZone("", 3600)}}},
		"another name":   {strings.Replace(table, "content", "My Summary", 1), importer.Hints{Fields: map[string]string{"content": "my summary"}}},
		"a JSON list":    {text: "// saved by hand\n[" + first + ",\r\n" + other + ",]"},
		"a wrapped list": {text: `{"count":2,"next":{"a":[]},"entries":[` + first + "," + other + "]}"},
		"indented JSON":  {text: strings.ReplaceAll(first+"\n"+other, `{"id"`, "{\n  \"id\"")},
		"fenced lines":   {text: "```json\n" + first + "\n" + other + "\n```"},
	} {
		expect(t, name, readWith(t, file.text, file.hints),
			"Café, \"so\"\nnice||a+b|2024-01-31 00:00:00|"+`{"id":"007"}`, `two|||2024-02-03 00:00:00|{"id":"8"}`)
	}
}

func TestFormats(t *testing.T) {
	for text, want := range map[string][]string{
		"content,date\na,01/02/2024\nb,45322\nma\xb3y,\nc,d,e\n\"open,\nmiddle\nok,\n,2024-01-31": {
			"line 2: date...--dates dmy", "line 3: date...--dates serial", "line 4: ...--encoding", "line 5: there are 3 cells...",
			"line 6: a quote is never closed", "line 7: ...broken cell above", "ok||||", "line 9: ...missing",
		},
		"Content\nOne, with a comma\n\"Two\nlines\"":   {"One, with a comma||||", "Two\nlines||||"},
		"content,notes,,metadata\n,a\nb,c,d,{\"n\":1}": {"line 2: ...missing", `b||||{"column 3":"d","n":1,"notes":"c"}`},
		"[\"a\",\n{\"content\":NaN}, 7,\n{\"content\":\"]\\\"}\"}]": {
			"a||||", "line 2, item 2: not valid JSON...", "line 2, item 3: not a JSON object...", `]"}||||`,
		},
		`{"kind":"entry","diary":"d","author":"did:moltrust:1","content":"a"}`: {"line 1: ...lost its header"},
		`{"kind":"header","format":"exuvia-bundle","version":1}
		 {"kind":"diary","id":"d"}
		 {"kind":"entry","id":"2","diary":"d","content":"answer"}
		 {"kind":"entry","id":"1","diary":"d","content":"question"}
		 {"kind":"entry","id":"0","diary":"other","content":"stray"}
		 {"kind":"end","records":5}`: {"question||||", "answer||||", "line 5: ...not in the bundle"},
		// What an earlier release imported must come to the same row.
		`{"items":[{}],"content":"a","date":"2024-01-31","text":"b"}`: {`a||||{"date":"2024-01-31","items":[{}],"text":"b"}`},

		`{"results":[{"id":"m","memory":"Likes tea","categories":["food"],"metadata":{"k":1},"created_at":"2024-07-20T01:30:36.275141-07:00","user_id":"u"}],
		  "relations":[{"source":"u","relationship":"lives_in","target":"Oslo"}]}`: {
			`Likes tea||food|2024-07-20 08:30:36|{"id":"m","k":1,"user_id":"u"}`, "u lives in Oslo||relation||...",
		},
		`{"type":"entity","name":"Ada","entityType":"person","observations":["Writes Go",{},"Has a dog"]}
		 {"type":"entity","name":"Acme","entityType":"firm","observations":[]}
		 {"type":"relation","from":"Ada","to":"Acme","relationType":"works_at"}`: {
			`Writes Go|Ada|person||{"entityType":"person","name":"Ada","type":"entity"}`, `line 1: an observation of "Ada"...`,
			"Has a dog|Ada|person||...", "Acme|Acme|firm||...",
			`Ada works at Acme||relation||{"from":"Ada","relationType":"works_at","to":"Acme","type":"relation"}`,
		},
		`{"entities":[{"name":"Ada","entityType":"person","observations":["Writes Go"]}],"relations":[]}`: {"Writes Go|Ada|person||..."},
	} {
		expect(t, text, readAll(t, text), want...)
	}
}

func TestFolderOfMarkdown(t *testing.T) {
	folder := fstest.MapFS{}
	for name, text := range map[string]string{
		"a.md":                "\uFEFF---\r\ntitle: T\r\ntags: [x, 2024]\r\ndate: 2024-01-31 09:30\r\nzip: 007\r\nn: {m: 1.10}\r\n---\r\n\r\n# H\r\nBody\r\n",
		"b/2024-02-03 day.MD": "---\n---\nPlain",
		"c.md":                "# Heading\n\nText\n---\nMore",
		"d.md":                "---\nA rule, not front matter.\n---\n",
		"e.md":                "---\ntitle: a: b\n---\nText",
		"f.md":                "ok\nma\xb3y",
		"g.md":                "---\na: &a [*a]\n---\nText",
		"empty.md":            "\n",
		".trash/old.md":       "Deleted",
		"photo.png":           "\x89PNG",
	} {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	expect(t, "the folder", collect(t, must(importer.ReadFolder(folder, importer.Hints{}))),
		"# H\nBody|T|x+2024|2024-01-31 09:30:00|"+`{"file":"a.md","n":{"m":1.10},"zip":"007"}`,
		`Plain|2024-02-03 day||2024-02-03 00:00:00|{"file":"b/2024-02-03 day.MD"}`,
		"# Heading\n\nText\n---\nMore|Heading|||...", "---\nA rule, not front matter.\n---|d|||...",
		"e.md, line 1: the front matter...line 2", "f.md, line 2: ...--encoding", "g.md, line 1: the front matter...")
}

func FuzzEveryRowHasContentOrACause(f *testing.F) {
	for _, seed := range []string{clean, "t\ncontent;tags\n\"a\n;b", `{"results":[{"memory":"a"},]}`, "---\na: [1]\n---\nb", `[}`, `{]:}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		source, err := importer.Read(strings.NewReader(text), "", importer.Hints{})
		if err != nil {
			return
		}
		for row, err := range source.Rows {
			if err == nil && (row.Line < 1 || row.Err == nil && row.Origin == nil && strings.TrimSpace(row.Content) == "") {
				t.Errorf("got %+v", row)
			}
		}
	})
}
