package search

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/exuvia-dev/exuvia/ent"
)

// Snippet returns the part of the entry that matches best.
func (h Hit) Snippet() string { return h.snippet() }

// cutSnippets works from the last hit on, and meets the reply, which begins with the first.
func cutSnippets(ctx context.Context, hits []Hit) {
	defer func() { _ = recover() }() // It recurs where the reply asks for that snippet.
	for _, hit := range slices.Backward(hits) {
		if ctx.Err() == nil {
			hit.snippet()
		}
	}
}

// snippet shows the end of a long entry's last chunk rather than its start. That
// chunk overlaps the one before, so if it won, it won by its end.
func (s *search) snippet(e *ent.Entry, c candidate) string {
	const snippetBytes = 200
	if c.start > 0 && c.end >= len(strings.TrimRightFunc(e.Content, unicode.IsSpace)) {
		c.start = max(c.start, c.end-snippetBytes)
	}
	return s.query.Snippet(e.Content, c.start, c.end)
}
