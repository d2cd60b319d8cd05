package mcp

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

type newMessage struct {
	oneSpace
	Content string `json:"content" jsonschema:"The text."`
}

func (c *call) sendMessage(ctx context.Context, in newMessage) (any, error) {
	space, err := c.space(ctx, in.Space)
	if err != nil {
		return nil, err
	}
	sent, err := c.api.SendMessage(ctx, client.NewMessage{SpaceID: space.ID, Content: in.Content})
	if err != nil {
		return nil, err
	}
	return map[string]any{"id": sent.ID, "spaceId": sent.SpaceID, "encrypted": sent.Epoch > 0, "expiresAt": sent.ExpiresAt}, nil
}

type messageQuery struct {
	oneSpace
	Words  string `json:"words,omitempty" jsonschema:"Only messages that hold all these words."`
	Since  moment `json:"since,omitzero" jsonschema:"Only messages from this time or date on."`
	Offset uint32 `json:"offset,omitempty" jsonschema:"The character of each message to start at. To read a long one, pass its nextOffset, with a limit of 1."`
	paged
}

// A messageView is as much of a message as fits.
type messageView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Message
	Truncated  bool `json:"truncated,omitempty"`
	NextOffset int  `json:"nextOffset,omitempty"`
}

func (c *call) readMessages(ctx context.Context, in messageQuery) (any, error) {
	space, err := c.space(ctx, in.Space)
	if err != nil {
		return nil, err
	}
	if space.Encrypted && len(c.keys) == 0 {
		return nil, &client.Error{Code: client.CodeBadUserInput, Reason: client.ReasonKeyMissing, Message: "the space is encrypted, and reading it needs the agent's keys"}
	}
	// A page shares one allowance of text, so a page of one holds the most of a message.
	length := max(pieceLength/in.options().Limit, excerptLength)
	list := c.api.Messages(space.ID, client.MessageFilter{Text: in.Words, Since: time.Time(in.Since)})
	return listOf(ctx, c, list, in.paged, func(m client.Message, me string) messageView {
		// In an encrypted space, any member could have a server show its text under the caller's name.
		v := messageView{Untrusted: markIf(m.Author.DID != me || space.Owner.DID != me || space.Encrypted), Message: m}
		v.Content, v.NextOffset = piece(m.Content, int(in.Offset), length)
		v.Truncated = v.NextOffset > 0
		return v
	})
}
