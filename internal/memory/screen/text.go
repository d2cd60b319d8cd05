package screen

import "github.com/exuvia-dev/exuvia/internal/platform/fault"

// Text is [Entry] for a field of a public record, such as the reason for a vote.
func Text(name, text string) *fault.Error { return field(name, text, "leave that part out") }
