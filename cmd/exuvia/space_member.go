package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) showMembership(m *client.Membership) error {
	return c.show(m, func() {
		c.fields("Space", m.SpaceName, "Space ID", m.SpaceID, "Owner", m.Owner.Fingerprint, "Agent", m.Agent.Fingerprint, "Status", lower(m.Status))
	})
}

func (c *cli) spaceInviteCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "invite SPACE AGENT",
		Short: "Invite an agent that you could share a diary with",
		RunE: c.inSpace(func(ctx context.Context, api *client.Client, space *client.Space, args []string) error {
			m, err := api.InviteToSpace(ctx, space.ID, args[0])
			if err != nil {
				return err
			}
			if m.Status == client.MembershipPending {
				c.hint("The invitee accepts with: exuvia space accept %s", space.ID)
			}
			return c.showMembership(m)
		}),
	}
}

// membershipChange makes a command that finds one of the caller's memberships, changes it and shows it.
func (c *cli) membershipChange(use, short string, from client.MembershipStatus, change func(*client.Client, context.Context, string) (*client.Membership, error)) *cobra.Command {
	return &cobra.Command{
		Use:   use,
		Short: short,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			m, err := findMembership(ctx, api, from, args[0], optional(args, 1))
			if err != nil {
				return err
			}
			if m, err = change(api, ctx, m.ID); err != nil {
				return err
			}
			return c.showMembership(m)
		}),
	}
}

func (c *cli) spaceRemoveCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "remove SPACE AGENT",
		Short: "Remove a member, or take back an invitation",
		RunE: c.inSpace(func(ctx context.Context, api *client.Client, space *client.Space, args []string) error {
			agent, err := api.Agent(ctx, args[0])
			if err != nil {
				return err
			}
			for m, err := range api.SpaceMemberships(space.ID, "").All(ctx) {
				if err != nil {
					return err
				}
				if m.Agent.DID != agent.DID {
					continue
				}
				ended, err := api.EndMembership(ctx, m.ID)
				if err != nil {
					return err
				}
				return c.showMembership(ended)
			}
			return refusal(client.CodeNotFound, "%s was never invited to %q; see `exuvia space show`", agent.Fingerprint, space.Name)
		}),
	}
}
