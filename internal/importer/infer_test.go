package importer_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/exuvia-dev/exuvia/internal/importer"
	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

func TestACodePageIsReadRightOrRefused(t *testing.T) {
	for codePage, texts := range map[string][]string{
		"cp1252": {
			"Größe: 5 € – „gut“", "Déjà vu à l’été, « sœur »", "¿Mañana?", "Informação", "Blåbær", "It’s “so”…", "café señor",
		},
		"cp1250":    {"Zażółć gęślą jaźń", "Příliš žluťoučký kůň", "Dobrý večer", "Jövő hét", "Mulţumesc, ţară"},
		"cp1251":    {"Привет", "и я"},
		"cp1253":    {"Καλημέρα"},
		"cp1254":    {"Teşekkürler", "ılık"},
		"cp850":     {"café", "Grüße", "schön"},
		"macintosh": {"café", "It’s", "Grüße"},
		"cp932":     {"今日は晴れ"},
		"cp936":     {"明天"},
	} {
		for _, text := range texts {
			var notices []string
			file := must(must(textfile.Encoding(codePage)).NewEncoder().String("content\r\n" + text))
			rows := readWith(t, file, importer.Hints{Notice: func(text string) { notices = append(notices, text) }})
			want, wantNotices := "line 2: ...--encoding", 0
			if codePage == "cp1252" {
				want, wantNotices = text+"||||", 1
			}
			if expect(t, codePage+" "+text, rows, want); len(notices) != wantNotices {
				t.Errorf("%s %s: the notices are %q", codePage, text, notices)
			}
		}
	}
}

func TestDatesSpeakForEachOther(t *testing.T) {
	const february, january, refused = "a|||2024-02-01 00:00:00|...", "a|||2024-01-02 00:00:00|...", "...--dates dmy"
	for dates, want := range map[string]string{
		"01/02/2024 NULL 31/01/2024":       february,
		"01/02/24 1/31/24":                 january,
		"01.02.24":                         february,
		"01.02.2024 01.31.2024":            january,
		"01/02/2024 02/02/2024":            refused,
		"01/02/24 24/01/31":                refused,
		"01/02/2024 31/01/2024 01/31/2024": refused,
	} {
		folder := fstest.MapFS{}
		for i, date := range strings.Fields(dates) {
			folder[strings.Repeat("n", i+1)+".md"] = &fstest.MapFile{Data: []byte("---\ntitle:\ndate: " + date + "\n---\na")}
		}
		expect(t, dates, collect(t, must(importer.ReadFolder(folder, importer.Hints{})))[:1], want)
		expect(t, dates, readAll(t, "Content *,Created (UTC)\na,"+strings.ReplaceAll(dates, " ", "\nb,"))[:1], want)
	}
}
