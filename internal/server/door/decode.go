package door

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// DecodeJSON reads one JSON value, keeping its numbers digit for digit.
func DecodeJSON(raw []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(MarkInvalidText(raw)))
	decoder.UseNumber()
	if err := decoder.Decode(into); err != nil {
		return err
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the first value")
	}
	return nil
}

// MarkInvalidText turns invalid UTF-8 and unpaired surrogates into U+0000.
// encoding/json would silently turn them into U+FFFD, and the server would store
// text that nobody wrote. U+0000 is refused later, by the name of its field.
func MarkInvalidText(raw []byte) []byte {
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

// escapedRune reads the \uXXXX that raw starts with, or else returns 0.
func escapedRune(raw []byte) rune {
	if len(raw) < 6 || raw[0] != '\\' || raw[1] != 'u' {
		return 0
	}
	code, _ := strconv.ParseUint(string(raw[2:6]), 16, 16)
	return rune(code) //nolint:gosec // It has 16 bits.
}
