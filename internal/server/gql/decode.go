package gql

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/lexer"

	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// markInvalidStrings is [door.MarkInvalidText] for the strings written in a query,
// whose unpaired surrogates gqlparser would turn into U+FFFD. It takes a lexer to
// tell them from block strings, where a backslash escapes nothing.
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
			copy(literal, bytes.Runes(door.MarkInvalidText([]byte(string(literal)))))
		}
	}
	return string(text)
}
