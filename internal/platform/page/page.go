// Package page cuts lists into Relay pages. A cursor is a place in the list's
// order, so rows that come or go never make a reader skip or repeat another.
package page

import (
	"context"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// Request names a page.
type Request struct {
	First int
	After *string
	// Peek says that the caller wants the count or the page info but no rows,
	// so nothing is to be charged or recorded as read.
	Peek bool
}

// Edge is a row and its cursor.
type Edge[T any] struct {
	Cursor string
	Node   T
}

// Info says where a page lies in its list.
type Info struct {
	HasNextPage     bool
	HasPreviousPage bool
	StartCursor     *string
	EndCursor       *string
}

// Page is a part of a list.
type Page[T any] struct {
	Edges    []*Edge[T]
	PageInfo Info
	// Err is set where one parent's page is refused and the others' are not.
	Err error

	count func(context.Context) (int, error)
}

// Nodes returns the rows alone.
func (p *Page[T]) Nodes() []T {
	nodes := make([]T, len(p.Edges))
	for i, edge := range p.Edges {
		nodes[i] = edge.Node
	}
	return nodes
}

// TotalCount counts the whole list.
func (p *Page[T]) TotalCount(ctx context.Context) (int, error) {
	return p.count(ctx)
}

// Cut shortens the page to n rows at most.
func (p *Page[T]) Cut(n int) {
	if len(p.Edges) > n {
		p.Edges, p.PageInfo.HasNextPage = p.Edges[:n], true
	}
	p.PageInfo.StartCursor, p.PageInfo.EndCursor = nil, nil
	if len(p.Edges) > 0 {
		p.PageInfo.StartCursor, p.PageInfo.EndCursor = &p.Edges[0].Cursor, &p.Edges[len(p.Edges)-1].Cursor
	}
}

// BadCursor is the answer to a cursor that the server did not make.
func BadCursor() error {
	return fault.Invalid("after", "after is not a cursor of this list; pass one that it returned, unchanged")
}

// New makes a page of a list that has an order of its own. The edges include
// one more than was asked for, if there is one.
func New[T any](edges []*Edge[T], request Request, count func(context.Context) (int, error)) *Page[T] {
	page := &Page[T]{Edges: edges, PageInfo: Info{HasPreviousPage: request.After != nil}, count: count}
	page.Cut(request.First)
	return page
}

// Convert returns the page with each row replaced by one that it stands for.
func Convert[From, To any](p *Page[From], convert func(From) To) *Page[To] {
	converted := &Page[To]{Edges: make([]*Edge[To], len(p.Edges)), PageInfo: p.PageInfo, Err: p.Err, count: p.count}
	for i, edge := range p.Edges {
		converted.Edges[i] = &Edge[To]{Cursor: edge.Cursor, Node: convert(edge.Node)}
	}
	return converted
}
