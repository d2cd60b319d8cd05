package client

import (
	"context"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// NewMessage describes a message to send.
type NewMessage struct {
	SpaceID string
	Content string
	// IdempotencyKey makes a repeat of the call return the first message, for as long as that is kept.
	IdempotencyKey string
}

// maxKeyRaces bounds how often one send starts again because the members or the key moved on.
const maxKeyRaces = 8

var keyRaces = []string{"KEY_DUE", "STALE_EPOCH", "STALE_RECIPIENTS"}

// SendMessage sends a message. In an encrypted space it encrypts it, and first makes a new key if
// the members or their keys have changed.
func (c *Client) SendMessage(ctx context.Context, message NewMessage) (*Message, error) {
	space, err := c.Space(ctx, message.SpaceID)
	if err != nil {
		return nil, err
	}
	input := gql.SendMessageInput{SpaceId: space.ID, Content: message.Content, IdempotencyKey: idempotencyKey(message.IdempotencyKey)}
	if !space.Encrypted {
		resp, err := gql.SendMessage(ctx, c.repeatable(), input)
		if err != nil {
			return nil, err
		}
		return new(toMessage(resp.SendMessage.Message)), nil
	}
	// The server can no longer make these checks.
	if err := checkString(message.Content, "content"); err != nil {
		return nil, err
	}
	if strings.TrimSpace(message.Content) == "" {
		return nil, badInput("content", "is empty")
	}
	for races := 0; ; races++ {
		sent, err := c.sendSealed(ctx, input)
		if races == maxKeyRaces || !slices.Contains(keyRaces, reasonOf(err)) {
			return sent, err
		}
		if err := sleep(ctx, backoff(races)/4); err != nil {
			return nil, err
		}
	}
}

func (c *Client) sendSealed(ctx context.Context, input gql.SendMessageInput) (*Message, error) {
	me, err := c.currentSigner(ctx, "sending to an encrypted space")
	if err != nil {
		return nil, err
	}
	key, err := c.presentKey(ctx, me, input.SpaceId)
	if err != nil {
		return nil, err
	}
	secret, err := key.Open(me.DID, me.Key)
	if err != nil {
		return nil, err
	}
	text := input.Content
	input.Content, input.Epoch = secret.Seal(me.DID, []byte(text)).String(), key.Epoch
	resp, err := gql.SendMessage(ctx, c.repeatable(), input)
	if err != nil {
		return nil, err
	}
	if stored := resp.SendMessage.Message; stored.Content == input.Content {
		stored.Content = text
		return new(toMessage(stored)), nil
	}
	// It is the message of an earlier call, and the server can't tell whether the text is the same.
	first, err := c.newOpener().open(ctx, resp.SendMessage.Message)
	if err != nil {
		return nil, err
	}
	if !first.Unreadable && first.Content != text {
		return nil, &Error{Code: CodeConflict, Field: "idempotencyKey", Message: "this idempotency key was used for another message; use a new one"}
	}
	return &first, nil
}

// presentKey returns a key that just the space's proved members can open. If the present one is not
// such a key, whatever the server says of it, it makes the next.
func (c *Client) presentKey(ctx context.Context, me protocol.Signer, spaceID string) (*protocol.SpaceKey, error) {
	resp, err := gql.PresentKey(ctx, c.repeatable(), spaceID)
	if err != nil {
		return nil, err
	}
	state := resp.Space
	if state == nil {
		return nil, notFound("space", spaceID)
	}
	gate, err := c.gateOf(spaceID, state.Owner)
	if err != nil {
		return nil, err
	}
	recipients, err := gate.recipients(state.Recipients)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(recipients, func(r protocol.SpaceRecipient) bool { return r.DID == me.DID }) {
		return nil, &Error{Code: CodeForbidden, Message: "you may no longer send to this space"}
	}
	if key, err := gate.key(state.Epoch, state.Key); err == nil && !state.KeyDue && sealedToJust(key, recipients) {
		if _, err := key.Open(me.DID, me.Key); err == nil {
			return key, nil
		}
	}
	key, err := me.SpaceKey(spaceID, state.Epoch+1, recipients)
	if err != nil {
		return nil, unsigned(err)
	}
	_, err = gql.RekeySpace(ctx, c.repeatable(), gql.DocumentInput{Document: key.Bytes()})
	return key, err
}
