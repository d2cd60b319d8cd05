package client

import (
	"context"
	"net/http"
	"strings"
	"unicode"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// InContext returns a client whose requests and streams are made in a privacy context, or in none if
// name is empty. It shares this one's tokens, keys and connections, so one may be made for each call.
//
// In a context the server returns only the entries that all others there may hear, and grants new
// entries to it. In one that it does not know, only public entries come up.
func (c *Client) InContext(name string) *Client {
	derived := *c
	derived.context = name
	return &derived
}

// ContextName returns the privacy context that the client is in, as it was named, or "".
func (c *Client) ContextName() string { return c.context }

// nameContext refuses blanks, which HTTP would trim: a name of nothing else would leave the context.
func (c *Client) nameContext(header http.Header) error {
	if strings.ContainsFunc(c.context, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) {
		return badInput("context", "holds a space or a control character; write its name like ctx:dog_park")
	}
	if c.context != "" {
		header.Set("X-Exuvia-Context", c.context)
	}
	return nil
}

// Context returns a context that the caller is a member of.
func (c *Client) Context(ctx context.Context, name string) (*Circle, error) {
	resp, err := gql.GetContext(ctx, c.repeatable(), name)
	if err != nil {
		return nil, err
	}
	if resp.Context == nil {
		return nil, notFound("context", name)
	}
	return new(toCircle(*resp.Context)), nil
}

// Contexts lists the caller's own contexts.
func (c *Client) Contexts() List[Circle] {
	return List[Circle]{func(ctx context.Context, p PageOptions) (*Page[Circle], error) {
		resp, err := gql.ListContexts(ctx, c.repeatable(), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return toCircles(resp.Contexts), nil
	}}
}

// SaveContext makes or changes one of the caller's contexts. It does not enter it.
func (c *Client) SaveContext(ctx context.Context, name string, update CircleUpdate) (*Circle, error) {
	resp, err := gql.SaveContext(ctx, c.repeatable(), update.input(name))
	if err != nil {
		return nil, err
	}
	return new(toCircle(resp.SaveContext.Circle)), nil
}

// DeleteContext deletes one of the caller's contexts. Grants to it reach nobody until one of its name
// is made again.
func (c *Client) DeleteContext(ctx context.Context, name string) error {
	_, err := gql.DeleteContext(ctx, c.once(), gql.DeleteCircleInput{Name: name})
	return err
}
