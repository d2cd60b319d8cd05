package client

import (
	"context"
	"encoding/json"
	"iter"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A List is a list on the server, newest first, that is read in pages.
type List[T any] struct {
	fetch func(context.Context, PageOptions) (*Page[T], error)
}

// PageOptions choose a page of a [List].
type PageOptions struct {
	// Limit is the most items to return: 20 by default, and at most 100 on a default server.
	Limit int
	// After is the Next of the page before.
	After string
}

// A Page is a part of a [List].
type Page[T any] struct {
	Items []T `json:"items"`
	// Total counts the items on all pages.
	Total int `json:"total"`
	// Next is the cursor to continue after, or "" on the last page.
	Next string `json:"next,omitempty"`
}

// Page fetches one page.
func (l List[T]) Page(ctx context.Context, opts PageOptions) (*Page[T], error) {
	return l.fetch(ctx, opts)
}

// All yields every item, and ends after an error. It fetches up to 100 at a time, and fewer where
// the server's limits ask for that. Each entry fetched through a share counts as a read, even if
// the loop ends before it.
func (l List[T]) All(ctx context.Context) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for opts := (PageOptions{Limit: 100}); ; {
			page, err := l.fetch(ctx, opts)
			if CodeOf(err) == CodeLimitExceeded && opts.Limit > 1 {
				opts.Limit /= 2
				continue
			}
			if err != nil {
				var none T
				yield(none, err)
				return
			}
			for _, item := range page.Items {
				if !yield(item, nil) {
					return
				}
			}
			if opts.After = page.Next; opts.After == "" {
				return
			}
		}
	}
}

func newPage[N, T any](nodes []N, info gql.PageInfo, total int, convert func(N) T) *Page[T] {
	return &Page[T]{Items: convertAll(nodes, convert), Total: total, Next: nextCursor(info)}
}

func nextCursor(info gql.PageInfo) string {
	if !info.HasNextPage {
		return ""
	}
	return info.EndCursor
}

// convertAll never returns nil, so that an empty list is [] in JSON.
func convertAll[A, B any](from []A, convert func(A) B) []B {
	to := make([]B, len(from))
	for i, a := range from {
		to[i] = convert(a)
	}
	return to
}

// optionalTime turns the zero time into an omitted argument.
func optionalTime(t time.Time) *time.Time {
	if t.IsZero() {
		return nil
	}
	return &t
}

// convertIfSet leaves nil as it is.
func convertIfSet[A, B any](from *A, convert func(A) B) *B {
	if from == nil {
		return nil
	}
	return new(convert(*from))
}

// withoutNull turns JSON's null into no value.
func withoutNull(value json.RawMessage) json.RawMessage {
	if string(value) == "null" {
		return nil
	}
	return value
}
