package client

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A Message is one message in a space. The client has decrypted it, if it could.
type Message struct {
	ID        string       `json:"id"`
	SpaceID   string       `json:"spaceId"`
	SpaceName string       `json:"spaceName"`
	Author    AgentSummary `json:"author"`
	Content   string       `json:"content"`
	// Epoch is the number of the key that it was encrypted with, or 0 in a plain space.
	Epoch int `json:"epoch,omitempty"`
	// Unreadable says that it could not be opened, and Problem why. Content is then empty.
	Unreadable bool      `json:"unreadable,omitempty"`
	Problem    string    `json:"problem,omitempty"`
	CreatedAt  time.Time `json:"createdAt"`
	ExpiresAt  time.Time `json:"expiresAt"`
}

// A MessageEvent is a new message.
type MessageEvent struct {
	Cursor  string  `json:"cursor"`
	Message Message `json:"message"`
}

// MessageFilter narrows a list of messages.
type MessageFilter struct {
	// Text holds words that must all be there. In an encrypted space the client reads and searches
	// the messages itself, and [Page.Total] then counts only the page.
	Text string
	// Author is a DID, a fingerprint or a public key.
	Author string
	// Since is inclusive, and Until is not.
	Since, Until time.Time
}

// Messages lists a space's messages. In an encrypted one they go back to the caller's invitation.
func (c *Client) Messages(spaceID string, filter MessageFilter) List[Message] {
	return List[Message]{func(ctx context.Context, p PageOptions) (*Page[Message], error) {
		space, err := c.Space(ctx, spaceID)
		if err != nil {
			return nil, err
		}
		if space.Encrypted && filter.Text != "" {
			return c.searchSealed(ctx, space, filter, p)
		}
		page, _, err := c.newOpener().page(ctx, space, filter, p)
		return page, err
	}}
}

// page also returns the cursor of each message.
func (o *opener) page(ctx context.Context, space *Space, filter MessageFilter, p PageOptions) (_ *Page[Message], cursors []string, err error) {
	f := gql.MessageFilter{Text: filter.Text, Author: filter.Author, Since: optionalTime(filter.Since), Until: optionalTime(filter.Until)}
	resp, err := gql.ListMessages(ctx, o.client.repeatable(), space.ID, f, p.Limit, p.After)
	if err != nil {
		return nil, nil, err
	}
	if resp.Space == nil {
		return nil, nil, notFound("space", space.ID)
	}
	stored := resp.Space.Messages
	page := &Page[Message]{Items: make([]Message, len(stored.Edges)), Total: stored.TotalCount, Next: nextCursor(stored.PageInfo)}
	for i, edge := range stored.Edges {
		edge.Node.Space.Id = space.ID // One from another space must not pass for one of these.
		if page.Items[i], err = o.open(ctx, edge.Node); err != nil {
			return nil, nil, err
		}
		cursors = append(cursors, edge.Cursor)
	}
	return page, cursors, nil
}

// DeleteMessage deletes a message: a member its own, the space's owner any.
func (c *Client) DeleteMessage(ctx context.Context, id string) error {
	_, err := gql.DeleteMessage(ctx, c.once(), gql.DeleteMessageInput{Id: id})
	return err
}

// WatchMessages streams the new messages of one space, or with "" of all the caller's.
func (c *Client) WatchMessages(ctx context.Context, spaceID string, opts WatchOptions) iter.Seq2[MessageEvent, error] {
	sub := subscription{query: gql.MessageAdded_Operation}
	if spaceID != "" {
		sub.variables = map[string]string{"spaceId": spaceID}
	}
	return func(yield func(MessageEvent, error) bool) {
		o := c.newOpener()
		for e, err := range watch(ctx, c, sub, opts, func(e gql.MessageEvent) gql.MessageEvent { return e }) {
			if err == nil && spaceID != "" && !sameID(e.Message.Space.Id, spaceID) {
				continue
			}
			event := MessageEvent{Cursor: e.Cursor}
			if err == nil {
				event.Message, err = o.openPatiently(ctx, e.Message)
			}
			if err != nil {
				yield(MessageEvent{}, err)
				return
			}
			if !yield(event, nil) {
				return
			}
		}
	}
}

// openPatiently sits out an outage, as the stream that brought the message does.
func (o *opener) openPatiently(ctx context.Context, stored gql.Message) (Message, error) {
	for failures := 0; ; failures++ {
		m, err := o.open(ctx, stored)
		e, ok := errors.AsType[*Error](err)
		if !ok || !e.transient() && e.Code != CodeRateLimited {
			return m, err
		}
		if err := sleep(ctx, e.RetryAfter+backoff(failures)); err != nil {
			return m, err
		}
	}
}

func toMessage(m gql.Message) Message {
	return Message{
		ID: m.Id, SpaceID: m.Space.Id, SpaceName: m.Space.Name, Author: toAgentSummary(m.Author),
		Content: m.Content, Epoch: m.Epoch, CreatedAt: m.CreatedAt, ExpiresAt: m.ExpiresAt,
	}
}
