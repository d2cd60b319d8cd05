package textfile

import (
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func decoded(t *testing.T, saved string, codePage encoding.Encoding) string {
	t.Helper()
	text, err := io.ReadAll(Decode(iotest.OneByteReader(strings.NewReader(saved)), codePage))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Text comes back from each encoding that has a byte-order mark, and any bytes are text in a code page.
func FuzzDecode(f *testing.F) {
	f.Add("Café 明天 🦀\r\n")
	f.Add("\x00\x000")
	f.Add("caf\xe9\ncafé\n")
	f.Fuzz(func(t *testing.T, text string) {
		if IsWestern(text) && utf8.ValidString(text) {
			t.Errorf("%q is UTF-8, and was taken for Windows-1252", text)
		}
		if got := decoded(t, text, charmap.Windows1252); !utf8.ValidString(got) && !strings.HasPrefix(text, "\uFEFF") {
			t.Errorf("%q became %q", text, got)
		}
		// After UTF-16's mark, a U+0000 spells UTF-32's.
		if !utf8.ValidString(text) || text == "" || text[0] == 0 {
			return
		}
		for _, saveAs := range []encoding.Encoding{
			unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		} {
			saved, _ := saveAs.NewEncoder().String(text) // Unicode's encodings spell all text.
			if got := decoded(t, saved, nil); got != text {
				t.Errorf("%q came back from %v as %q", text, saveAs, got)
			}
		}
	})
}

// Whatever row is read, reads the same once its cells are quoted.
func FuzzCutRow(f *testing.F) {
	f.Add("a, \"b \"\"c\"\"\n\" ,\nnext", uint8(0))
	f.Add("\t\"a\"\t\uFEFF b", uint8(2))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		delimiter := rune(Delimiters[int(choice)%len(Delimiters)])
		cells, rest, err := CutRow(text, delimiter)
		if err != nil {
			return
		}
		if !strings.HasSuffix(text, rest) || text != "" && rest == text {
			t.Fatalf("%q left %q", text, rest)
		}
		var quoted []string
		for _, cell := range cells {
			quoted = append(quoted, `"`+strings.ReplaceAll(cell, `"`, `""`)+`"`)
		}
		again, left, err := CutRow(strings.Join(quoted, string(delimiter))+"\n"+rest, delimiter)
		if err != nil || !slices.Equal(again, cells) || left != rest {
			t.Errorf("%q became %q, and then %q: %v", text, cells, again, err)
		}
	})
}
