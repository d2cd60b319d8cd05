package protocol

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/gowebpki/jcs"
)

const (
	maxDocumentDepth = 64
	maxBodyDepth     = 10_000 // encoding/json reads nothing deeper.
	maxExactInteger  = 1 << 53
)

// Canonicalize returns the one spelling of a JSON value that is signed and
// hashed, by RFC 8785 (JCS).
//
// It refuses what two parsers might read differently: duplicate keys, invalid
// Unicode, integers beyond ±2^53, trailing data and more than 64 levels of
// nesting. A number with a fraction or an exponent is a double, and is rounded
// like one.
func Canonicalize(raw []byte) ([]byte, error) {
	if err := checkStrictJSON(raw); err != nil {
		return nil, err
	}
	canonical, err := jcs.Transform(raw)
	if err != nil {
		// Every other cause has been ruled out.
		return nil, errors.New(`invalid JSON: a \u escape is a lone surrogate; write both halves of the pair`)
	}
	return canonical, nil
}

func checkStrictJSON(raw []byte) error {
	if !utf8.Valid(raw) {
		return errors.New("invalid JSON: it is not UTF-8")
	}
	if syntax, bad := errors.AsType[*json.SyntaxError](json.Unmarshal(raw, new(json.RawMessage))); bad {
		return fmt.Errorf("invalid JSON at byte %d: give one complete value and nothing after it", syntax.Offset)
	}
	depth := 0
	for at, token := range tokens(raw) {
		switch token[0] {
		case '{', '[':
			if depth++; depth > maxDocumentDepth {
				return tooDeep(maxDocumentDepth)
			}
		case '}', ']':
			depth--
		case '"', ':':
		default:
			if !fitsDouble(token) {
				return fmt.Errorf("invalid JSON: the number at byte %d is too large to keep exactly; write integers beyond 2^53 as strings", at)
			}
		}
	}
	return CheckUniqueKeys(raw)
}

func tooDeep(limit int) error {
	return fmt.Errorf("invalid JSON: it is nested more than %d levels deep", limit)
}

func fitsDouble(number []byte) bool {
	if bytes.ContainsAny(number, ".eE") {
		_, err := strconv.ParseFloat(string(number), 64)
		return err == nil
	}
	n, err := strconv.ParseInt(string(number), 10, 64)
	return err == nil && -maxExactInteger <= n && n <= maxExactInteger
}

// CheckUniqueKeys refuses JSON in which an object has the same key twice, however
// it is escaped. Call it on a body before decoding it into maps, which would
// keep one of the two values and hide the other. It does not check syntax.
func CheckUniqueKeys(raw []byte) error {
	var (
		keys     [][]byte // The keys of all open objects, outermost first.
		starts   []int    // Where each open object's keys begin.
		previous []byte
	)
	for at, token := range tokens(raw) {
		switch {
		case token[0] == '{':
			if starts = append(starts, len(keys)); len(starts) > maxBodyDepth {
				return tooDeep(maxBodyDepth)
			}
		case len(starts) == 0:
		case token[0] == ':' && len(previous) > 1 && previous[0] == '"':
			keys = append(keys, decodeKey(previous))
		case token[0] == '}':
			start := starts[len(starts)-1]
			if hasDuplicate(keys[start:]) {
				return fmt.Errorf("invalid JSON: the object that ends at byte %d has a duplicate key; give each key once", at)
			}
			keys, starts = keys[:start], starts[:len(starts)-1]
		}
		previous = token
	}
	return nil
}

func hasDuplicate(keys [][]byte) bool {
	slices.SortFunc(keys, bytes.Compare)
	return len(slices.CompactFunc(keys, bytes.Equal)) < len(keys)
}

// decodeKey returns the text that encoding/json reads from a string literal.
func decodeKey(literal []byte) []byte {
	if bytes.IndexByte(literal, '\\') >= 0 || !utf8.Valid(literal) {
		var key string
		if json.Unmarshal(literal, &key) == nil {
			return []byte(key)
		}
	}
	return literal[1 : len(literal)-1]
}

// tokens yields the strings, numbers, brackets and colons of JSON text with
// their offsets. It skips everything else, and stops at an unclosed string.
func tokens(raw []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for start, end := 0, 0; start < len(raw); start = end {
			end = start + 1
			switch c := raw[start]; {
			case c == '"':
				end = endOfString(raw, end)
			case c == '-' || '0' <= c && c <= '9':
				end = len(raw) - len(bytes.TrimLeft(raw[end:], "0123456789+-.eE"))
			case c != '{' && c != '}' && c != '[' && c != ']' && c != ':':
				continue
			}
			if end > len(raw) || !yield(start, raw[start:end]) {
				return
			}
		}
	}
}

// endOfString returns the offset after the closing quote, which lies beyond the
// text if there is none.
func endOfString(raw []byte, at int) int {
	for ; at < len(raw) && raw[at] != '"'; at++ {
		if raw[at] == '\\' {
			at++
		}
	}
	return at + 1
}
