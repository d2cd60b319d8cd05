package client

import (
	"context"
	"math"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A Space is a channel for its members' messages, which are deleted when their time is up.
type Space struct {
	ID    string       `json:"id"`
	Name  string       `json:"name"`
	Owner AgentSummary `json:"owner"`
	// Encrypted never changes. Inviting to such a space, sending and reading need [Options.Keys].
	Encrypted        bool      `json:"encrypted"`
	RetentionSeconds int       `json:"retentionSeconds"`
	CreatedAt        time.Time `json:"createdAt"`
}

// NewSpace describes a space to make.
type NewSpace struct {
	// Name is unique among the caller's spaces. The server sees it, encrypted or not.
	Name string
	// Encrypted has the members encrypt every message, for good.
	Encrypted bool
	// Retention is how long a message is kept: a second to ten years, and by default 30 days.
	Retention      time.Duration
	IdempotencyKey string
}

// SpaceUpdate is a change to a space. What is left zero stays.
type SpaceUpdate struct {
	Name *string
	// Retention, if it is shorter, holds for the messages that are there too.
	Retention time.Duration
}

// SpaceFilter narrows a list of spaces.
type SpaceFilter struct {
	Name string
}

// CreateSpace makes a space that the caller owns and is the first member of.
func (c *Client) CreateSpace(ctx context.Context, space NewSpace) (*Space, error) {
	seconds, err := retentionSeconds(space.Retention)
	if err != nil {
		return nil, err
	}
	var owner string
	if space.Encrypted {
		me, err := c.currentSigner(ctx, "an encrypted space")
		if err != nil {
			return nil, err
		}
		owner = me.DID
	}
	resp, err := gql.CreateSpace(ctx, c.repeatable(), gql.CreateSpaceInput{
		Name: space.Name, Encrypted: space.Encrypted, RetentionSeconds: seconds, IdempotencyKey: idempotencyKey(space.IdempotencyKey),
	})
	if err != nil {
		return nil, err
	}
	if space.Encrypted {
		c.known.ownerOf(resp.CreateSpace.Space.Id, owner)
	}
	return c.recognize(resp.CreateSpace.Space)
}

// Space returns a space that the caller is a member of.
func (c *Client) Space(ctx context.Context, id string) (*Space, error) {
	resp, err := gql.GetSpace(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Space == nil || !sameID(resp.Space.Id, id) {
		return nil, notFound("space", id)
	}
	return c.recognize(*resp.Space)
}

// Spaces lists the spaces that the caller is a member of.
func (c *Client) Spaces(filter SpaceFilter) List[Space] {
	return List[Space]{func(ctx context.Context, p PageOptions) (*Page[Space], error) {
		resp, err := gql.ListSpaces(ctx, c.repeatable(), filter.Name, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return newPage(resp.Spaces.Nodes, resp.Spaces.PageInfo, resp.Spaces.TotalCount, toSpace), nil
	}}
}

// UpdateSpace renames one of the caller's spaces, or changes its retention.
func (c *Client) UpdateSpace(ctx context.Context, id string, update SpaceUpdate) (*Space, error) {
	seconds, err := retentionSeconds(update.Retention)
	if err != nil {
		return nil, err
	}
	resp, err := gql.UpdateSpace(ctx, c.once(), gql.UpdateSpaceInput{Id: id, Name: update.Name, RetentionSeconds: seconds})
	if err != nil {
		return nil, err
	}
	return new(toSpace(resp.UpdateSpace.Space)), nil
}

// DeleteSpace deletes one of the caller's spaces with its messages, and ends its memberships.
func (c *Client) DeleteSpace(ctx context.Context, id string) error {
	_, err := gql.DeleteSpace(ctx, c.once(), gql.DeleteSpaceInput{Id: id})
	return err
}

// retentionSeconds refuses what would round to the default, or overflow GraphQL's integers.
func retentionSeconds(d time.Duration) (int, error) {
	if d < 0 || d%time.Second != 0 || d/time.Second > math.MaxInt32 {
		return 0, badInput("retention", "must be whole seconds, from one second to ten years")
	}
	return int(d / time.Second), nil
}

func toSpace(s gql.Space) Space {
	return Space{
		ID: s.Id, Name: s.Name, Owner: toAgentSummary(s.Owner), Encrypted: s.Encrypted,
		RetentionSeconds: s.RetentionSeconds, CreatedAt: s.CreatedAt,
	}
}
