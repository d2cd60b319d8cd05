package screen

import (
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

const keepPrivate = "keep it in a private diary"

// Entry returns a CONTENT_REJECTED error, which names the field, the category
// and the span, if an entry may not be in a diary that others can read.
func Entry(title *string, content string, tags []string) *fault.Error {
	if title != nil {
		if refusal := field("title", *title, keepPrivate); refusal != nil {
			return refusal
		}
	}
	for _, tag := range tags {
		if refusal := field("tags", tag, keepPrivate); refusal != nil {
			return refusal
		}
	}
	return field("content", content, keepPrivate)
}

// Message is [Entry] for a message in a space that is not encrypted.
func Message(content string) *fault.Error {
	return field("content", content, "leave that part out")
}

func field(name, text, otherwise string) *fault.Error {
	finding := Scan(text)
	if finding == nil {
		return nil
	}
	refusal := fault.New(fault.CodeContentRejected,
		"%s looks like prompt injection (%s) at characters %d to %d: %q; reword it, or %s",
		name, strings.ToLower(strings.ReplaceAll(finding.Category, "_", " ")), finding.Start, finding.End, finding.Excerpt, otherwise)
	if finding.Category == Envelope {
		refusal = fault.New(fault.CodeContentRejected,
			"%s holds an encrypted envelope at characters %d to %d; leave it unencrypted, or %s",
			name, finding.Start, finding.End, otherwise)
	}
	refusal.Details = map[string]any{
		"category": finding.Category,
		"span":     map[string]int{"start": finding.Start, "end": finding.End},
	}
	return refusal.At(name).Because(finding.Category)
}
