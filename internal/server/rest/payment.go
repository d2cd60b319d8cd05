package rest

import (
	"context"
	"fmt"
	"net/http"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/x402"
)

// sell answers a request to a paid route. The operator need not pay itself.
func (s *Server) sell(ctx context.Context, c *call, route *route) (x402.Reply, error) {
	who, payment := caller.From(ctx), c.Header.Get(x402.HeaderSignature)
	if who.Operator {
		return s.run(ctx, c, route)
	}
	// A reply to HEAD has no body, so it is never worth a payment.
	if payment != "" && c.Method != http.MethodHead {
		request := fmt.Appendf(nil, "%s %s\n%s", who.AgentID, c.URL.EscapedPath(), c.body)
		return s.Till.Sell(ctx, payment, request, func() (x402.Reply, error) {
			reply, err := s.run(ctx, c, route)
			// A write that made nothing is a repeat of one that was paid for.
			reply.Free = route.method == post && reply.Status != http.StatusCreated
			return reply, err
		})
	}
	switch due, err := route.price(s, ctx, c); {
	case err != nil:
		return x402.Reply{}, err
	case due:
		return x402.Reply{}, x402.Required()
	}
	return s.run(ctx, c, route)
}

func always(*Server, context.Context, *call) (bool, error) { return true, nil }

func (s *Server) pastFreeScores(ctx context.Context, _ *call) (bool, error) {
	return !s.Door.Spend(ctx, "scores", s.FreeScores), nil
}

// unrecorded lets an issuer that lost its reply ask again without paying again.
func (s *Server) unrecorded(ctx context.Context, c *call) (bool, error) {
	document, _, err := c.credential()
	if err != nil {
		return false, err
	}
	recorded, err := s.Vault.Recorded(ctx, document)
	return !recorded, err
}
