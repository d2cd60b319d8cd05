package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A Circle is a context or a group: a set of entities that entries can be granted to.
type Circle struct {
	ID string `json:"id"`
	// Name is how its owner writes it, such as "ctx:park", and Entity how any member can.
	Name   string       `json:"name"`
	Entity string       `json:"entity"`
	Owner  AgentSummary `json:"owner"`
	// Members always include the owner.
	Members []string `json:"members"`
	// Role is the part that its owner plays there. It grants nothing.
	Role string `json:"role,omitempty"`
	// Open says that strangers may be present too, so that only public entries come up.
	Open      bool      `json:"open"`
	CreatedAt time.Time `json:"createdAt"`
}

// CircleUpdate is a change to a context or a group. What is left nil stays.
type CircleUpdate struct {
	// Members replace all members, even if the list is empty. Add and Remove then apply.
	Members, Add, Remove []string
	// Role is removed by an empty string.
	Role *string
	Open *bool
}

// Group returns a group that the caller is a member of.
func (c *Client) Group(ctx context.Context, name string) (*Circle, error) {
	resp, err := gql.GetGroup(ctx, c.repeatable(), name)
	if err != nil {
		return nil, err
	}
	if resp.Group == nil {
		return nil, notFound("group", name)
	}
	return new(toCircle(*resp.Group)), nil
}

// Groups lists the caller's own groups.
func (c *Client) Groups() List[Circle] {
	return List[Circle]{func(ctx context.Context, p PageOptions) (*Page[Circle], error) {
		resp, err := gql.ListGroups(ctx, c.repeatable(), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return toCircles(resp.Groups), nil
	}}
}

// SaveGroup makes or changes one of the caller's groups.
func (c *Client) SaveGroup(ctx context.Context, name string, update CircleUpdate) (*Circle, error) {
	resp, err := gql.SaveGroup(ctx, c.repeatable(), update.input(name))
	if err != nil {
		return nil, err
	}
	return new(toCircle(resp.SaveGroup.Circle)), nil
}

// DeleteGroup deletes one of the caller's groups.
func (c *Client) DeleteGroup(ctx context.Context, name string) error {
	_, err := gql.DeleteGroup(ctx, c.once(), gql.DeleteCircleInput{Name: name})
	return err
}

func (u CircleUpdate) input(name string) gql.SaveCircleInput {
	return gql.SaveCircleInput{Name: name, Members: optionalList(u.Members), Add: u.Add, Remove: u.Remove, Role: u.Role, Open: u.Open}
}

func toCircle(c gql.Circle) Circle {
	return Circle{
		ID: c.Id, Name: c.Name, Entity: c.Entity, Owner: toAgentSummary(c.Owner),
		Members: c.Members, Role: c.Role, Open: c.Open, CreatedAt: c.CreatedAt,
	}
}

func toCircles(page gql.Circles) *Page[Circle] {
	return newPage(page.Nodes, page.PageInfo, page.TotalCount, toCircle)
}
