// Package rest serves the routes of the MolTrust registry.
//
// A route only translates, like a resolver. It has no access rule of its own:
// it names the GraphQL field that does the same job, and takes its callers, its
// scope and its cost from the schema, so that the two can't drift apart.
package rest

import (
	"context"
	"fmt"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/x402"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/resolvers"
)

// Server is the handler of the registry's routes.
type Server struct {
	*resolvers.Domain
	Door *door.Door
	// AnchorInterval is the longest that a record waits for its batch.
	AnchorInterval time.Duration
	// Till is nil where the paid routes are free.
	Till *x402.Till
	// FreeScores is how often in an hour a caller may read /agent/score unpaid.
	FreeScores int
}

// Mount claims the registry's prefixes whole, so that no request under them gets
// a page where its sender expects JSON.
func (s *Server) Mount(mux *http.ServeMux) {
	for _, prefix := range []string{"/health", "/info", "/openapi.json", "/agent/", "/skill/", "/swarm/", "/vc/", "/guard/"} {
		mux.Handle(prefix, s)
	}
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c := &call{Request: r, w: w}
	reply, err := s.answer(c)
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(s.Limits.Transfer))
	if err != nil {
		s.refuse(c, err)
		return
	}
	if reply.Receipt != "" {
		w.Header().Set(x402.HeaderResponse, reply.Receipt)
	}
	write(w, "application/json", reply.Status, reply.Body)
}

// answer takes the same steps as a GraphQL request: sign in, charge, read the
// body, apply the rule, and only then do the work, within the time limit.
func (s *Server) answer(c *call) (_ x402.Reply, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	route, err := c.match()
	if err != nil {
		_ = s.Door.Charge(c.Context(), door.RefusalCost) // The request is refused either way.
		return x402.Reply{}, err
	}
	ctx, err := s.signIn(c, route)
	if err != nil {
		return x402.Reply{}, err
	}
	if err := s.Door.Charge(ctx, route.rule.cost+route.lists); err != nil {
		return x402.Reply{}, err
	}
	if route.method == http.MethodPost {
		if err := c.readBody(s.Limits.BodyBytes); err != nil {
			return x402.Reply{}, err
		}
	}
	ctx, cancel := door.WithTimeout(ctx, s.Limits.Timeout)
	defer cancel()
	if ctx, err = s.admit(ctx, route.rule); err != nil {
		return x402.Reply{}, err
	}
	if route.price != nil && s.Till != nil {
		return s.sell(ctx, c, route)
	}
	return s.run(ctx, c, route)
}

func (s *Server) signIn(c *call, route *route) (context.Context, error) {
	credentials := door.Credentials(c.Header)
	if route.takesVoucher {
		credentials.APIKey = ""
	}
	return s.Door.SignIn(c.Context(), credentials)
}

func (s *Server) run(ctx context.Context, c *call, route *route) (x402.Reply, error) {
	result, err := route.serve(s, ctx, c)
	if err != nil {
		return x402.Reply{}, err
	}
	reply := x402.Reply{Status: http.StatusOK}
	if made, ok := result.(created); ok {
		reply.Status, result = http.StatusCreated, made.body
	}
	reply.Body, err = encode(result)
	return reply, err
}
