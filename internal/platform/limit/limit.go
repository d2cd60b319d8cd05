// Package limit holds the bounds on what a caller may send or ask for, and the
// checks that every piece of text goes through.
package limit

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// NameLength bounds, in characters, names and idempotency keys.
const NameLength = 255

// Limits are the operator's settings. Lengths count characters.
type Limits struct {
	ContentLength int
	TitleLength   int
	TagLength     int
	Tags          int
	MetadataBytes int
	SearchLength  int
	Page          int
	Batch         int

	BodyBytes   int
	ReplyBytes  int
	QueryDepth  int
	QueryTokens int
	QueryCost   int
	// Rate is the cost that one caller may spend in a minute. Zero lifts it.
	Rate int
	// Subscriptions bounds the operations that run at once on one socket.
	Subscriptions int
	// Sockets bounds those that one caller has open on one replica. Zero lifts it.
	Sockets int
	Timeout time.Duration
	// Transfer is how long a peer may take to send or to read one message.
	Transfer time.Duration
}

// Defaults suit a server that strangers can reach.
func Defaults() Limits {
	return Limits{
		ContentLength: 100_000,
		TitleLength:   255,
		TagLength:     128,
		Tags:          50,
		MetadataBytes: 64 << 10,
		SearchLength:  4_000,
		Page:          100,
		Batch:         250,
		BodyBytes:     8 << 20,
		ReplyBytes:    64 << 20,
		QueryDepth:    15,
		QueryTokens:   20_000,
		QueryCost:     50_000,
		Rate:          600_000,
		Subscriptions: 100,
		Sockets:       256,
		Timeout:       30 * time.Second,
		Transfer:      30 * time.Second,
	}
}

// First checks the size asked of a page.
func (l Limits) First(first int) error {
	switch {
	case first < 0:
		return fault.Invalid("first", "first must not be negative")
	case first > l.Page:
		return fault.TooMuch("first", "first is %d, and a page holds at most %d; ask for the rest with after", first, l.Page)
	}
	return nil
}

// Encoding checks that PostgreSQL can hold text unchanged.
func Encoding(field, text string) error {
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return fault.Invalid(field, "%s holds U+0000 or invalid UTF-8; remove it, or send binary data as base64", field).
			Because("INVALID_TEXT")
	}
	return nil
}

// Text checks text that may be empty.
func Text(field, text string, most int) error {
	if err := Encoding(field, text); err != nil {
		return err
	}
	if n := utf8.RuneCountInString(text); n > most {
		return fault.TooMuch(field, "%s has %d characters, and the limit is %d", field, n, most)
	}
	return nil
}

// Required checks text that must say something.
func Required(field, text string, most int) error {
	if strings.TrimSpace(text) == "" {
		return fault.Invalid(field, "%s must not be blank", field)
	}
	return Text(field, text, most)
}

// Name checks a one-line name that people will type.
func Name(field, name string) error {
	if err := Required(field, name, NameLength); err != nil {
		return err
	}
	if name != strings.TrimSpace(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return fault.Invalid(field, "%s must be one line, with no control characters and no spaces at its ends", field)
	}
	return nil
}
