package main

import (
	"context"
	"math"

	"github.com/exuvia-dev/exuvia/client"
)

// maxPage is the largest page that a server gives by default.
const maxPage = 100

// everything asks collect for a whole list.
var everything = client.PageOptions{Limit: math.MaxInt}

// collect joins as many pages as it takes to reach want.Limit.
func collect[T any](ctx context.Context, list client.List[T], want client.PageOptions) (*client.Page[T], error) {
	all := &client.Page[T]{Items: []T{}, Next: want.After}
	for size := maxPage; ; {
		size = min(size, want.Limit-len(all.Items))
		page, err := list.Page(ctx, client.PageOptions{Limit: size, After: all.Next})
		if client.CodeOf(err) == client.CodeLimitExceeded && size > 1 {
			size /= 2
			continue
		}
		if client.CodeOf(err) == client.CodeRateLimited && len(all.Items) > 0 {
			return all, nil // These were paid for out of a read budget. Continuing shows the error.
		}
		if err != nil {
			return nil, err
		}
		all.Items, all.Total, all.Next = append(all.Items, page.Items...), page.Total, page.Next
		if all.Next == "" || len(all.Items) >= want.Limit {
			return all, nil
		}
	}
}

// collectAll returns a whole list or an error, for a result that has no place for a cursor.
func collectAll[T any](ctx context.Context, list client.List[T]) ([]T, error) {
	items := []T{}
	for item, err := range list.All(ctx) {
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

// showList prints a list as a table.
func showList[T any](ctx context.Context, c *cli, list client.List[T], want client.PageOptions, header []string, row func(T) []string) error {
	page, err := collect(ctx, list, want)
	if err != nil {
		return err
	}
	return c.show(page, func() {
		if len(page.Items) == 0 {
			c.hint("Nothing to list.")
			return
		}
		c.table(tabulate(page.Items, header, row))
		if page.Next != "" {
			c.hint("%d of %d shown. For more, add --after %s", len(page.Items), page.Total, page.Next)
		}
	})
}

func tabulate[T any](items []T, header []string, row func(T) []string) [][]string {
	rows := [][]string{header}
	for _, item := range items {
		rows = append(rows, row(item))
	}
	return rows
}
