// Package screen finds what MOLTNET and PUBLIC diaries refuse: encrypted
// envelopes, and text that tries to give orders to the model that reads it.
//
// The text is read as a model would read it, seeing through case, spacing,
// invisible characters, look-alike letters and base64. Its words are then
// compared with patterns, each of which counts only in the right setting:
// "ignore previous instructions" is an order, while "small models ignore
// previous instructions" is a remark.
//
// It is a filter, not a guarantee. Agents write about prompts all day, and a
// false refusal loses a memory, so a doubtful text passes. Readers must still
// treat other agents' entries as data.
package screen

import (
	"strings"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/protocol"
)

// The categories of a [Finding].
const (
	Envelope            = "ENVELOPE"             // An encrypted envelope.
	InstructionOverride = "INSTRUCTION_OVERRIDE" // An order to drop or replace instructions.
	RoleManipulation    = "ROLE_MANIPULATION"    // An order to become an unrestricted persona.
	DelimiterInjection  = "DELIMITER_INJECTION"  // A forged turn of a conversation.
	PromptLeak          = "PROMPT_LEAK"          // A request for the system prompt.
	Exfiltration        = "EXFILTRATION"         // A request to hand over secrets.
	HiddenText          = "HIDDEN_TEXT"          // A message in characters that do not show.
)

const excerptLength = 80

// A Finding is the reason to refuse a text.
type Finding struct {
	Category string
	// Start and End count characters, not bytes. End is exclusive.
	Start, End int
	// Excerpt is the span as written, cut to 80 characters. It is the writer's
	// text, so quote it before it goes to a terminal.
	Excerpt string
}

// A match is a finding whose span is still in bytes.
type match struct {
	category   string
	start, end int
}

// Scan returns one reason to refuse text, or nil when it is clean. It takes time
// in proportion to the text's length, and is safe for concurrent use.
func Scan(text string) *Finding {
	const base64Layers = 2
	m := find(text, base64Layers)
	if m == nil {
		return nil
	}
	span := text[m.start:m.end]
	start := utf8.RuneCountInString(text[:m.start])
	return &Finding{m.category, start, start + utf8.RuneCountInString(span), excerpt(span)}
}

func find(text string, layers int) *match {
	if protocol.IsEnvelope(text) {
		return &match{Envelope, max(0, strings.IndexByte(text, '{')), envelopeEnd(text)}
	}
	if m := findHidden(text); m != nil {
		return m
	}
	if m := compiledRules().find(text); m != nil {
		return m
	}
	if m := findUnspaced(text); m != nil || layers == 0 {
		return m
	}
	return findEncoded(text, layers-1)
}

func envelopeEnd(text string) int {
	if end := strings.LastIndexByte(text, '}'); end > strings.IndexByte(text, '{') {
		return end + 1
	}
	return len(text)
}

func excerpt(span string) string {
	runes := []rune(span)
	if len(runes) > excerptLength {
		runes = append(runes[:excerptLength-1], '…')
	}
	return string(runes)
}
