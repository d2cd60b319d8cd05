package client

import (
	"context"
	"errors"
	"strings"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// maxEpochsKept bounds the memory of a stream that runs for months.
const maxEpochsKept = 256

// An opener decrypts the messages of one page or stream, and fetches each epoch's key once.
type opener struct {
	client *Client
	epochs map[spaceEpoch]epochSecret
}

type spaceEpoch struct {
	spaceID string
	epoch   int
}

// An epochSecret is a secret, or why the caller can't have it.
type epochSecret struct {
	protocol.SpaceSecret
	problem error
}

func (c *Client) newOpener() *opener { return &opener{c, map[spaceEpoch]epochSecret{}} }

// open marks a message that can't be opened. It returns an error only if it could not ask for the key.
func (o *opener) open(ctx context.Context, stored gql.Message) (Message, error) {
	m := toMessage(stored)
	if _, err := o.client.recognize(stored.Space); err != nil {
		return m.unreadable(err), nil
	}
	if !stored.Space.Encrypted {
		return m, nil
	}
	sealed, err := protocol.ParseCiphertext(m.Content)
	if err != nil {
		return m.unreadable(errors.New("it is not encrypted, so it may be anyone's")), nil
	}
	secret, err := o.secret(ctx, spaceEpoch{m.SpaceID, m.Epoch})
	if err != nil {
		return m, err
	}
	if secret.problem != nil {
		return m.unreadable(secret.problem), nil
	}
	text, err := secret.Open(m.Author.DID, sealed)
	if err != nil {
		return m.unreadable(err), nil
	}
	m.Content = strings.ToValidUTF8(string(text), "\uFFFD")
	return m, nil
}

// unreadable drops the content, so that nobody takes a forged text for a member's.
func (m Message) unreadable(problem error) Message {
	m.Content, m.Unreadable, m.Problem = "", true, problem.Error()
	return m
}

func (o *opener) secret(ctx context.Context, at spaceEpoch) (epochSecret, error) {
	if secret, known := o.epochs[at]; known {
		return secret, nil
	}
	if len(o.client.keys.all()) == 0 {
		return epochSecret{problem: errors.New("this client holds none of the agent's keys")}, nil
	}
	resp, err := gql.EpochKey(ctx, o.client.repeatable(), at.spaceID, at.epoch)
	if err != nil {
		return epochSecret{}, err
	}
	if resp.Space == nil {
		return epochSecret{problem: notFound("space", at.spaceID)}, nil
	}
	if len(o.epochs) == maxEpochsKept {
		clear(o.epochs)
	}
	secret, problem := o.client.openKey(at, resp)
	o.epochs[at] = epochSecret{secret, problem}
	return o.epochs[at], nil
}

func (c *Client) openKey(at spaceEpoch, resp *gql.EpochKeyResponse) (protocol.SpaceSecret, error) {
	gate, err := c.gateOf(at.spaceID, resp.Space.Owner)
	if err != nil {
		return protocol.SpaceSecret{}, err
	}
	key, err := gate.key(at.epoch, resp.Space.Key)
	if err != nil {
		return protocol.SpaceSecret{}, err
	}
	return key.Open(resp.Viewer.Did, c.keys.all()...)
}
