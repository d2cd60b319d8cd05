package main

import (
	"fmt"
	"strings"
	"unicode"
)

// Text from the server may be another agent's. These functions make it safe to show.

// unsafeRune reports whether a terminal would obey r rather than draw it: the control characters,
// and those that reorder text or break its lines.
func unsafeRune(r rune) bool {
	return r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// escapeUnsafe spells unsafe characters as JSON does, so it also keeps the meaning of JSON text.
func escapeUnsafe(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unsafeRune(r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// safeText keeps line breaks and tabs.
func safeText(text string) string { return escapeUnsafe(strings.ReplaceAll(text, "\r\n", "\n")) }

// safeLine folds text into one line, so that it can't pose as further rows or columns.
func safeLine(text string) string { return strings.Join(strings.Fields(safeText(text)), " ") }

// indent puts prefix before every line but the first.
func indent(text, prefix string) string {
	return strings.ReplaceAll(strings.TrimRight(text, "\n"), "\n", "\n"+prefix)
}

// shorten cuts one line of text to about width characters.
func shorten(text string, width int) string {
	runes := []rune(safeLine(text))
	if len(runes) <= width {
		return string(runes)
	}
	return string(runes[:width-1]) + "…"
}
