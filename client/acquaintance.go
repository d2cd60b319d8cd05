package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// An Acquaintance is what the caller has recorded of an entity, for its own entries.
type Acquaintance struct {
	Entity string `json:"entity"`
	// Names are what it is called. A generalisation that uses one is refused.
	Names []string `json:"names"`
	// Guardians consent in its place. Any one suffices.
	Guardians []string `json:"guardians"`
}

// DescribeEntity records an entity's names and guardians. A nil list stays as it is, any other
// replaces the old one, and a record with neither names nor guardians is deleted.
func (c *Client) DescribeEntity(ctx context.Context, a Acquaintance) (*Acquaintance, error) {
	input := gql.DescribeEntityInput{Entity: a.Entity, Names: optionalList(a.Names), Guardians: optionalList(a.Guardians)}
	resp, err := gql.DescribeEntity(ctx, c.repeatable(), input)
	if err != nil {
		return nil, err
	}
	return new(Acquaintance(resp.DescribeEntity.Acquaintance)), nil
}

// Acquaintances lists the entities that the caller has described.
func (c *Client) Acquaintances() List[Acquaintance] {
	return List[Acquaintance]{func(ctx context.Context, p PageOptions) (*Page[Acquaintance], error) {
		resp, err := gql.Acquaintances(ctx, c.repeatable(), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.Acquaintances
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, func(a gql.Acquaintance) Acquaintance { return Acquaintance(a) }), nil
	}}
}
