package rest

import (
	"context"

	"github.com/exuvia-dev/exuvia/internal/platform/page"
)

func (s *Server) longestPage() int { return min(s.Limits.Page, mostListed) }

// paging reads the parameters limit and after.
func (s *Server) paging(c *call, byDefault int) (request page.Request, err error) {
	if after := c.URL.Query().Get("after"); after != "" {
		request.After = &after
	}
	request.First, err = c.number("limit", byDefault, s.longestPage())
	return request, err
}

// paged adds to a reply the length of its whole list, and where that goes on.
func paged[T any](ctx context.Context, p *page.Page[T], reply object) (_ any, err error) {
	reply["next"] = nil
	if p.PageInfo.HasNextPage {
		reply["next"] = p.PageInfo.EndCursor
	}
	reply["total"], err = p.TotalCount(ctx)
	return reply, err
}
