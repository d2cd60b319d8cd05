package gql

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/lexer"
)

// decodeJSON reads one JSON value, keeping its numbers digit for digit.
func decodeJSON(raw []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(markInvalidText(raw)))
	decoder.UseNumber()
	if err := decoder.Decode(into); err != nil {
		return err
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the first value")
	}
	return nil
}

// markInvalidText turns invalid UTF-8 and unpaired surrogates into U+0000.
// encoding/json would silently turn them into U+FFFD, and the server would store
// text that nobody wrote. U+0000 is refused later, by the name of its field.
func markInvalidText(raw []byte) []byte {
	const mark = `\u0000`
	if !utf8.Valid(raw) {
		// The question mark keeps a stray backslash from escaping the mark's own.
		raw = bytes.ToValidUTF8(raw, []byte("?"+mark))
	}
	for i := 0; i < len(raw); i += 2 {
		skipped := bytes.IndexByte(raw[i:], '\\')
		if skipped < 0 {
			break
		}
		i += skipped
		first := escapedRune(raw[i:])
		switch {
		case !utf16.IsSurrogate(first):
		case utf16.DecodeRune(first, escapedRune(raw[i+len(mark):])) != utf8.RuneError:
			i += len(mark)
		default:
			copy(raw[i:], mark)
		}
	}
	return raw
}

// markInvalidStrings does the same for the strings written in a query, whose
// unpaired surrogates gqlparser would turn into U+FFFD. It takes a lexer to tell
// them from block strings, where a backslash escapes nothing.
func markInvalidStrings(query string, mostTokens int) string {
	if !strings.Contains(query, `\u`) || !utf8.ValidString(query) {
		return query
	}
	text, tokens := []rune(query), lexer.New(&ast.Source{Input: query})
	for range mostTokens {
		token, err := tokens.ReadToken()
		if err != nil || token.Kind == lexer.EOF {
			break
		}
		if token.Kind == lexer.String && strings.ContainsRune(token.Value, utf8.RuneError) {
			literal := text[token.Pos.Start:token.Pos.End]
			copy(literal, bytes.Runes(markInvalidText([]byte(string(literal)))))
		}
	}
	return string(text)
}

// escapedRune reads the \uXXXX that raw starts with, or else returns 0.
func escapedRune(raw []byte) rune {
	if len(raw) < 6 || raw[0] != '\\' || raw[1] != 'u' {
		return 0
	}
	code, _ := strconv.ParseUint(string(raw[2:6]), 16, 16)
	return rune(code) //nolint:gosec // It has 16 bits.
}
