package gql

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/lexer"

	"github.com/exuvia-dev/exuvia/internal/server/door"
)

var awkwardText = []string{
	`plain`, `\u0000`, "\xff", "\xed\xa0\x80", "\\\xff", "\\\\\xff", `\ud800`, `\uDFFF`, `\ud83e\udd9e`, `\udd9e\ud83e`, `\ud83e\ud83e\udd9e`,
	`\\ud800`, `\\\ud800`, `\ud83e\\udd9e`, `\ud83e\u`, `\ud8`, `\`, `\ufffd`, "é\ufffd\\ud800",
}

// lossless reports whether a decoder made no U+FFFD up while it read source.
func lossless(source, decoded string) bool {
	written := strings.Count(source, "\ufffd") + strings.Count(strings.ToLower(source), "fffd")
	return strings.Count(decoded, "\ufffd") <= written
}

func FuzzMarkInvalidText(f *testing.F) {
	for _, text := range awkwardText {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		source := `"` + text + `"`
		var plain, marked string
		plainErr, markedErr := json.Unmarshal([]byte(source), &plain), json.Unmarshal(door.MarkInvalidText([]byte(source)), &marked)
		switch {
		case (plainErr == nil) != (markedErr == nil):
			t.Errorf("decoding %q gives %v, and %v once marked", source, plainErr, markedErr)
		case !lossless(source, marked):
			t.Errorf("%q became %q, with a U+FFFD that nobody wrote", source, marked)
		case marked != plain && !strings.ContainsRune(marked, 0):
			t.Errorf("%q became %q, which is neither its text nor marked", source, marked)
		case marked != plain && !strings.ContainsRune(plain, utf8.RuneError):
			t.Errorf("%q is valid, and was marked as %q", source, marked)
		}
	})
}

func FuzzMarkInvalidStrings(f *testing.F) {
	for _, text := range awkwardText {
		f.Add("\ufeff# é \\ud800\r\n{ a(b: \"\"\"é\\\"\"\"\r\n" + text + `""", c: "", d: "é\n` + text + `") }`)
	}
	f.Fuzz(func(t *testing.T, query string) {
		if !utf8.ValidString(query) {
			t.Skip("such a query is refused whole")
		}
		before, after := lexer.New(&ast.Source{Input: query}), lexer.New(&ast.Source{Input: markInvalidStrings(query, len(query))})
		for {
			plain, plainErr := before.ReadToken()
			marked, markedErr := after.ReadToken()
			if plain.Kind != marked.Kind || (plainErr == nil) != (markedErr == nil) {
				t.Fatalf("in %q, %v became %v", query, plain, marked)
			}
			if plainErr != nil || plain.Kind == lexer.EOF {
				return
			}
			expectOnlyMarks(t, query, plain, marked)
		}
	})
}

func expectOnlyMarks(t *testing.T, query string, plain, marked lexer.Token) {
	t.Helper()
	unmark := strings.NewReplacer("\x00", "\ufffd").Replace
	switch {
	case plain.Kind != lexer.String && marked.Value != plain.Value, unmark(marked.Value) != unmark(plain.Value):
		t.Errorf("in %q, %v became %v", query, plain, marked)
	case !lossless(query, marked.Value):
		t.Errorf("in %q, %v has a U+FFFD that nobody wrote", query, marked)
	}
}
