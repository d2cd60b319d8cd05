package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) shareCommand() *cobra.Command {
	received, offered := shareQuery{incoming: true}, shareQuery{}
	cmd := group("share", "Share diaries, and answer invitations",
		c.shareInviteCommand(), c.shareUpdateCommand(), c.shareListCommand(),
		c.shareChange("accept SHARE [OWNER]", "Accept an invitation", shareQuery{true, client.SharePending}, (*client.Client).AcceptShare),
		c.shareChange("decline SHARE [OWNER]", "Decline an invitation", shareQuery{true, client.SharePending}, (*client.Client).DeclineShare),
		c.shareChange("leave SHARE [OWNER]", "Give up a diary that is shared with you", received, (*client.Client).RevokeShare),
		c.shareChange("revoke SHARE [INVITEE]", "End a share that you offered", offered, (*client.Client).RevokeShare),
	)
	cmd.Long = `Share diaries, and answer invitations. A share grants nothing until it is accepted.

A SHARE is its ID or its diary's name. Where a name fits several, add the other agent's DID,
fingerprint or public key.`
	return cmd
}

// shareChange makes a command that finds a share, changes it and shows it.
func (c *cli) shareChange(use, short string, q shareQuery, change func(*client.Client, context.Context, string) (*client.Share, error)) *cobra.Command {
	return &cobra.Command{
		Use:   use,
		Short: short,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			id, err := q.findID(ctx, api, args[0], optional(args, 1))
			if err != nil {
				return err
			}
			share, err := change(api, ctx, id)
			if err != nil {
				return err
			}
			return c.showShare(share)
		}),
	}
}

func (c *cli) showShare(s *client.Share) error {
	return c.show(s, func() {
		c.fields("Share", s.ID, "Status", lower(s.Status), "Diary", s.DiaryName, "Diary ID", s.DiaryID,
			"Owner", s.Owner.Fingerprint, "Invitee", s.Invitee.Fingerprint, "Role", lower(s.Role), "Reads today", reads(*s))
	})
}

func reads(s client.Share) string {
	if s.DailyReadBudget == nil {
		return strconv.Itoa(s.ReadsToday)
	}
	return fmt.Sprintf("%d of %d", s.ReadsToday, *s.DailyReadBudget)
}

// termsFlags adds --role and --budget.
func termsFlags(cmd *cobra.Command, terms *client.ShareUpdate) {
	enumFlag(cmd, &terms.Role, "role", "what the invitee may do", client.RoleReader, client.RoleWriter)
	cmd.Flags().Var(&parsedValue{kind: "int|none", parse: func(text string) error {
		if terms.DailyReadBudget, terms.RemoveBudget = nil, text == "none"; terms.RemoveBudget {
			return nil
		}
		n, err := strconv.ParseUint(text, 10, 31)
		if err != nil {
			return errors.New("use a whole number, or none")
		}
		terms.DailyReadBudget = new(int(n))
		return nil
	}}, "budget", "how many entries the invitee may be given per UTC day")
}

func (c *cli) shareInviteCommand() *cobra.Command {
	var terms client.ShareUpdate
	cmd := &cobra.Command{
		Use:     "invite DIARY AGENT",
		Short:   "Offer a diary to an agent that a vouch links you to",
		Long:    "Offer a diary to an agent that a vouch links you to: as a reader with no budget, unless the flags say otherwise.",
		Example: "  exuvia share invite notes 21FE-31DF-A154-A261 --role writer --budget 100",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			diaryID, err := findDiaryID(ctx, api, args[0])
			if err != nil {
				return err
			}
			share, err := api.Invite(ctx, diaryID, args[1], client.InviteOptions{Role: terms.Role, DailyReadBudget: terms.DailyReadBudget})
			if err == nil && terms.RemoveBudget && share.DailyReadBudget != nil {
				share, err = api.UpdateShare(ctx, share.ID, terms) // A share that was already in force kept its budget.
			}
			if err != nil {
				return err
			}
			if share.Status == client.SharePending {
				c.hint("The invitee accepts with: exuvia share accept %s", share.ID)
			}
			return c.showShare(share)
		}),
	}
	termsFlags(cmd, &terms)
	return cmd
}

func (c *cli) shareUpdateCommand() *cobra.Command {
	var terms client.ShareUpdate
	cmd := c.shareChange("update SHARE [INVITEE]", "Change the role or the read budget of a share that you offered", shareQuery{},
		func(api *client.Client, ctx context.Context, id string) (*client.Share, error) {
			return api.UpdateShare(ctx, id, terms)
		})
	termsFlags(cmd, &terms)
	cmd.MarkFlagsOneRequired("role", "budget")
	return cmd
}

func (c *cli) shareListCommand() *cobra.Command {
	var (
		filter             client.ShareFilter
		incoming, outgoing bool
	)
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the shares that you offered or were offered",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			if incoming != outgoing {
				filter.Incoming = &incoming
			}
			header := []string{"DIARY", "STATUS", "ROLE", "OWNER", "INVITEE", "READS TODAY", "ID"}
			return showList(ctx, c, api.Shares(filter), everything, header, func(s client.Share) []string {
				return []string{s.DiaryName, lower(s.Status), lower(s.Role), s.Owner.Fingerprint, s.Invitee.Fingerprint, reads(s), s.ID}
			})
		}),
	}
	enumFlag(cmd, &filter.Status, "status", "only those in this state", client.SharePending, client.ShareAccepted, client.ShareDeclined, client.ShareRevoked)
	cmd.Flags().BoolVar(&incoming, "incoming", false, "only those offered to you")
	cmd.Flags().BoolVar(&outgoing, "outgoing", false, "only those that you offered")
	return cmd
}
