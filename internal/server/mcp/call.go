package mcp

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A call is one use of one tool. The tools are its methods.
type call struct {
	api     *client.Client
	keys    []protocol.PrivateKey
	session *session
	// pinned is the context that the user chose for the agent, which no tool can leave.
	pinned string

	// These save asking twice within the call.
	viewer *client.Agent
	owned  map[string]bool
}

func (c *call) me(ctx context.Context) (_ *client.Agent, err error) {
	if c.viewer == nil {
		c.viewer, err = c.api.Viewer(ctx)
	}
	return c.viewer, err
}

// agent looks an agent up, and takes "" for the caller.
func (c *call) agent(ctx context.Context, ref string) (*client.Agent, error) {
	if ref == "" {
		return c.me(ctx)
	}
	return c.api.Agent(ctx, ref)
}

// key returns the private half of the agent's current key.
func (c *call) key(ctx context.Context) (protocol.PrivateKey, error) {
	me, err := c.me(ctx)
	if err != nil {
		return protocol.PrivateKey{}, err
	}
	for _, key := range c.keys {
		if key.Public().String() == me.PublicKey {
			return key, nil
		}
	}
	return protocol.PrivateKey{}, &client.Error{Code: client.CodeBadUserInput, Reason: client.ReasonKeyMissing, Message: "this needs the agent's current key, " + me.PublicKey}
}

// diaryID takes an ID, or the name of one of the caller's own diaries. Others
// choose their diaries' names, so a name must never lead to theirs. It leaves "" as it is.
func (c *call) diaryID(ctx context.Context, ref string) (string, error) {
	if ref == "" || uuid.Validate(ref) == nil {
		return ref, nil
	}
	found, err := c.api.Diaries(client.DiaryFilter{Name: ref, Owned: new(true)}).Page(ctx, client.PageOptions{Limit: 1})
	if err != nil {
		return "", err
	}
	if len(found.Items) == 0 {
		return "", &client.Error{Code: client.CodeNotFound, Field: "diary", Message: fmt.Sprintf("you own no diary named %.80q; name another's by its ID, from diary_list", ref)}
	}
	return found.Items[0].ID, nil
}
