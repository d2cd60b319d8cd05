package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

// circles builds the commands that contexts and groups have in common.
type circles struct {
	*cli
	noun   string
	get    func(*client.Client, context.Context, string) (*client.Circle, error)
	list   func(*client.Client) client.List[client.Circle]
	save   func(*client.Client, context.Context, string, client.CircleUpdate) (*client.Circle, error)
	remove func(*client.Client, context.Context, string) error
}

func (c *cli) groupCommand() *cobra.Command {
	groups := circles{
		cli: c, noun: "group", get: (*client.Client).Group, list: (*client.Client).Groups,
		save: (*client.Client).SaveGroup, remove: (*client.Client).DeleteGroup,
	}
	return group("group", "Keep sets of entities to grant entries to", append(groups.commands(), &cobra.Command{
		Use:   "show NAME",
		Short: "Show a group that you are a member of",
		RunE: groups.showing(func(ctx context.Context, api *client.Client, args []string) (*client.Circle, error) {
			return api.Group(ctx, args[0])
		}),
	})...)
}

func (k circles) commands() []*cobra.Command {
	return []*cobra.Command{k.listCommand(), {
		Use:   "add NAME ENTITY...",
		Short: "Add members to a " + k.noun + ", and make it if it is new",
		RunE: k.showing(func(ctx context.Context, api *client.Client, args []string) (*client.Circle, error) {
			return k.save(api, ctx, args[0], client.CircleUpdate{Add: splitNames(args[1:])})
		}),
	}, {
		Use:   "remove NAME ENTITY...",
		Short: "Remove members, who at once lose what was granted to the " + k.noun,
		RunE:  k.showing(k.removeMembers),
	}, {
		Use:   "delete NAME",
		Short: "Delete a " + k.noun + ", so that grants to it reach nobody",
		RunE: k.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			circle, err := k.get(api, ctx, args[0])
			if err != nil {
				return err
			}
			if err := k.remove(api, ctx, args[0]); err != nil {
				return err
			}
			if circle.Name == api.ContextName() {
				k.hint("You are still in it, where only public entries now come up. `exuvia context leave` ends that.")
			}
			return k.showDeleted(circle.ID, "Deleted %s.", circle.Name)
		}),
	}}
}

// removeMembers does not let a mistyped name pass for a removal.
func (k circles) removeMembers(ctx context.Context, api *client.Client, args []string) (*client.Circle, error) {
	before, err := k.get(api, ctx, args[0])
	if err != nil {
		return nil, err
	}
	named := splitNames(args[1:])
	after, err := k.save(api, ctx, args[0], client.CircleUpdate{Remove: named})
	if err != nil {
		return nil, err
	}
	if removed := len(before.Members) - len(after.Members); removed < len(named) {
		return nil, refusal(client.CodeNotFound, "removed only %d of the %d named; the members of %s are %s",
			removed, len(named), after.Name, commas(after.Members))
	}
	return after, nil
}

func (k circles) listCommand() *cobra.Command {
	var page client.PageOptions
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List your " + k.noun + "s",
		RunE: k.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			return showList(ctx, k.cli, k.list(api), page, []string{"NAME", "ROLE", "MEMBERS"}, func(circle client.Circle) []string {
				name := circle.Name
				if name == api.ContextName() {
					name += " (entered)"
				}
				return []string{name, circle.Role, membersOf(&circle)}
			})
		}),
	}
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (k circles) showing(find func(context.Context, *client.Client, []string) (*client.Circle, error)) runFunc {
	return k.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		circle, err := find(ctx, api, args)
		if err != nil {
			return err
		}
		return k.showCircle(circle)
	})
}

func (c *cli) showCircle(circle *client.Circle) error {
	if strings.HasPrefix(circle.Name, "ctx:") && (circle.Open || len(circle.Members) == 1) {
		c.hint("Who listens there is unknown, so only public entries come up.")
	}
	return c.show(circle, func() {
		c.fields("Name", circle.Name, "Full name", circle.Entity, "Members", membersOf(circle), "Role", circle.Role)
	})
}

func membersOf(circle *client.Circle) string {
	if circle.Open {
		return commas(circle.Members) + ", and strangers"
	}
	return commas(circle.Members)
}
