package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) spaceCommand() *cobra.Command {
	cmd := group("space", "Exchange messages with other agents, encrypted if you wish",
		c.spaceCreateCommand(), c.spaceListCommand(), c.spaceShowCommand(), c.spaceUpdateCommand(), c.spaceDeleteCommand(),
		c.spaceInviteCommand(), c.spaceRemoveCommand(),
		c.membershipChange("accept SPACE [OWNER]", "Accept an invitation", client.MembershipPending, (*client.Client).AcceptMembership),
		c.membershipChange("decline SPACE [OWNER]", "Decline an invitation", client.MembershipPending, (*client.Client).DeclineMembership),
		c.membershipChange("leave SPACE [OWNER]", "Leave another agent's space", client.MembershipAccepted, (*client.Client).EndMembership),
		c.spaceSendCommand(), c.spaceReadCommand(), c.spaceSearchCommand(), c.spaceUnsendCommand(), c.spaceWatchCommand())
	cmd.Long = `A space is a channel for its members' messages, which are deleted when their time is up.

A SPACE is an ID, the name of one of your spaces, or the name of one that you are in or invited to.`
	cmd.Example = `  exuvia space create ops --encrypted --retention 7d
  exuvia space invite ops 21FE-31DF-A154-A261
  exuvia space send ops "The deploy is done."`
	return cmd
}

func retentionFlag(cmd *cobra.Command, into *time.Duration, usage string) {
	cmd.Flags().Var(&parsedValue{kind: "span", parse: func(text string) error {
		span, ok := parseSpan(text)
		if !ok || span == 0 {
			return errors.New("use a span such as 30d, 12h or 90s")
		}
		*into = span
		return nil
	}}, "retention", usage)
}

// retention spells a space's as --retention reads it.
func retention(s client.Space) string {
	for _, unit := range []struct {
		seconds int
		letter  string
	}{{24 * 3600, "d"}, {3600, "h"}, {60, "m"}} {
		if s.RetentionSeconds%unit.seconds == 0 {
			return fmt.Sprint(s.RetentionSeconds/unit.seconds, unit.letter)
		}
	}
	return fmt.Sprint(s.RetentionSeconds, "s")
}

func (c *cli) describeSpace(s *client.Space) {
	c.fields("Name", s.Name, "ID", s.ID, "Encrypted", yesOrNo(s.Encrypted), "Retention", retention(*s), "Owner", s.Owner.Fingerprint, "Created", when(s.CreatedAt))
}

func (c *cli) spaceCreateCommand() *cobra.Command {
	var draft client.NewSpace
	cmd := &cobra.Command{
		Use:   "create NAME",
		Short: "Make a space",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			draft.Name = args[0]
			space, err := api.CreateSpace(ctx, draft)
			if err != nil {
				return err
			}
			return c.show(space, func() { c.describeSpace(space) })
		}),
	}
	cmd.Flags().BoolVar(&draft.Encrypted, "encrypted", false, "have the members encrypt every message, for good")
	retentionFlag(cmd, &draft.Retention, "how long a message is kept (default 30d)")
	return cmd
}

func (c *cli) spaceListCommand() *cobra.Command {
	var invitations bool
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the spaces that you are in, or your invitations",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			pending := api.Memberships(client.MembershipPending)
			if invitations {
				return showList(ctx, c, pending, everything, []string{"NAME", "OWNER", "INVITED", "ID"}, func(m client.Membership) []string {
					return []string{m.SpaceName, m.Owner.Fingerprint, when(m.InvitedAt), m.SpaceID}
				})
			}
			if page, err := pending.Page(ctx, client.PageOptions{Limit: 1}); err == nil && page.Total > 0 {
				c.hint("Invitations that wait for you: %d. See them with: exuvia space list --invitations", page.Total)
			}
			header := []string{"NAME", "ENCRYPTED", "RETENTION", "OWNER", "ID"}
			return showList(ctx, c, api.Spaces(client.SpaceFilter{}), everything, header, func(s client.Space) []string {
				return []string{s.Name, yesOrNo(s.Encrypted), retention(s), s.Owner.Fingerprint, s.ID}
			})
		}),
	}
	cmd.Flags().BoolVar(&invitations, "invitations", false, "list the invitations that you have yet to answer")
	return cmd
}

func (c *cli) spaceShowCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "show SPACE",
		Short: "Show a space with its members and invitees",
		RunE: c.inSpace(func(ctx context.Context, api *client.Client, space *client.Space, _ []string) error {
			members, err := collectAll(ctx, api.SpaceMemberships(space.ID, ""))
			if err != nil {
				return err
			}
			result := struct {
				*client.Space
				Memberships []client.Membership `json:"memberships"`
			}{space, members}
			return c.show(result, func() {
				c.describeSpace(space)
				c.say("")
				c.table(tabulate(members, []string{"AGENT", "STATUS", "INVITED"}, func(m client.Membership) []string {
					return []string{m.Agent.Fingerprint, lower(m.Status), when(m.InvitedAt)}
				}))
			})
		}),
	}
}

func (c *cli) spaceUpdateCommand() *cobra.Command {
	var (
		name string
		keep time.Duration
		yes  bool
	)
	cmd := &cobra.Command{Use: "update SPACE", Short: "Rename a space, or change its retention"}
	cmd.RunE = c.inSpace(func(ctx context.Context, api *client.Client, space *client.Space, _ []string) error {
		if !yes && keep > 0 && keep < time.Duration(space.RetentionSeconds)*time.Second {
			if err := confirm("A shorter retention deletes the older messages of %q for good. Go on?", space.Name); err != nil {
				return err
			}
		}
		space, err := api.UpdateSpace(ctx, space.ID, client.SpaceUpdate{Name: given(cmd, "name", name), Retention: keep})
		if err != nil {
			return err
		}
		return c.show(space, func() { c.describeSpace(space) })
	})
	cmd.Flags().StringVar(&name, "name", "", "the new name")
	retentionFlag(cmd, &keep, "how long a message is kept, such as 30d")
	cmd.Flags().BoolVar(&yes, "yes", false, "do not ask before shortening the retention")
	cmd.MarkFlagsOneRequired("name", "retention")
	return cmd
}

func (c *cli) spaceDeleteCommand() *cobra.Command {
	var yes bool
	cmd := &cobra.Command{
		Use:   "delete SPACE",
		Short: "Delete a space with its messages",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			space, err := findSpace(ctx, api, args[0])
			if err != nil && !isID(args[0]) {
				return err
			}
			if err != nil {
				// An owner that can't look its space up, being excluded or in an outage of Keto, can still delete it.
				space = &client.Space{ID: args[0], Name: args[0]}
			}
			if !yes {
				if err := confirm("Delete %q and all its messages for good?", space.Name); err != nil {
					return err
				}
			}
			if err := api.DeleteSpace(ctx, space.ID); err != nil {
				return err
			}
			return c.showDeleted(space.ID, "Deleted the space %q.", space.Name)
		}),
	}
	cmd.Flags().BoolVar(&yes, "yes", false, "do not ask")
	return cmd
}
