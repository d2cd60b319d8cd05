package mcp

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"strings"

	"github.com/exuvia-dev/exuvia/client"
)

// speakIn puts the call in the present context, or else in the one that its arguments name.
func (c *call) speakIn(args arguments) error {
	var in spoken
	if err := args.decode(&in); err != nil {
		return err
	}
	present := c.present()
	// An argument must not be a quiet way out of the room.
	if present != "" && in.Context != "" && strings.TrimPrefix(in.Context, "ctx:") != strings.TrimPrefix(present, "ctx:") {
		return badInput("context", "you are in %s; leave this argument out, or leave that context first", present)
	}
	c.api = c.api.InContext(cmp.Or(present, in.Context))
	return nil
}

func (c *call) present() string {
	c.session.mu.Lock()
	defer c.session.mu.Unlock()
	return cmp.Or(c.pinned, c.session.entered)
}

// moveTo changes the session's context. "" is none.
func (c *call) moveTo(name string) error {
	if c.pinned != "" {
		return c.pinnedRefusal()
	}
	c.session.mu.Lock()
	defer c.session.mu.Unlock()
	c.session.entered = name
	return nil
}

func (c *call) pinnedRefusal() error {
	return &client.Error{Code: client.CodeForbidden, Message: "your user has put you in " + c.pinned + ", and only your user can change that"}
}

type oneContext struct {
	Name string `json:"name" jsonschema:"The context's name, such as ctx:park."`
}

type circleView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Circle
}

func (c *call) enterContext(ctx context.Context, in oneContext) (any, error) {
	me, err := c.me(ctx)
	if err != nil {
		return nil, err
	}
	circle, err := c.api.Context(ctx, in.Name)
	if err != nil {
		return nil, fmt.Errorf("you have NOT entered it (context_save makes a context): %w", err)
	}
	return circleView{markIf(circle.Owner.DID != me.DID), *circle}, c.moveTo(in.Name)
}

func (c *call) leaveContext(context.Context, struct{}) (any, error) {
	left := c.present()
	return map[string]string{"left": left}, c.moveTo("")
}

func (c *call) listContexts(ctx context.Context, in paged) (any, error) {
	page, err := c.api.Contexts().Page(ctx, in.options())
	return struct {
		Active string `json:"active,omitempty"`
		*client.Page[client.Circle]
	}{c.present(), page}, err
}

type contextChange struct {
	oneContext
	Add    []string `json:"add,omitempty" jsonschema:"Who is present: agents, or entities such as human:sean. They can hear all that is granted to the context."`
	Remove []string `json:"remove,omitempty" jsonschema:"Who no longer is."`
	Role   *string  `json:"role,omitempty" jsonschema:"The part that you play there."`
	Open   *bool    `json:"open,omitempty" jsonschema:"True if strangers may be listening too. Then only public entries come up."`
}

func (c *call) saveContext(ctx context.Context, in contextChange) (any, error) {
	// Sending the others away would be as good as leaving. A context may be named with its owner or without.
	name := func(context string) string { return path.Base(strings.TrimPrefix(context, "ctx:")) }
	if c.pinned != "" && name(c.pinned) == name(in.Name) {
		return nil, c.pinnedRefusal()
	}
	return c.api.SaveContext(ctx, in.Name, client.CircleUpdate{Add: in.Add, Remove: in.Remove, Role: in.Role, Open: in.Open})
}
