package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) declareCommand() *cobra.Command {
	return c.declaring(protocol.StanceTrust, &cobra.Command{
		Use:   "declare AGENT",
		Short: "Sign your trust in another agent",
		Long: `Sign your trust in another agent, in public. It passes some of your weight on, and once that agent
has declared trust in you too, you may invite each other. It replaces what you declared about it before.`,
		Example: "  exuvia trust declare 21FE-31DF-A154-A261 --strength 0.5 --expires 90d",
	})
}

func (c *cli) denounceCommand() *cobra.Command {
	cmd := c.declaring(protocol.StanceDenounce, &cobra.Command{
		Use:   "denounce AGENT",
		Short: "Sign your word against another agent",
		Long: `Sign your word against another agent, in public. It lowers that agent's weight and capacity by your
own weight, and neither of you may invite the other. Shares that exist stay until you revoke them.`,
		Example: "  exuvia trust denounce 21FE-31DF-A154-A261 --reason 'It kept the deposit.'",
	})
	require(cmd, "reason")
	return cmd
}

// declaring gives a command the flags and the action that both stances share.
func (c *cli) declaring(stance protocol.Stance, cmd *cobra.Command) *cobra.Command {
	draft := client.NewDeclaration{Stance: stance}
	cmd.RunE = c.asSigner(func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) error {
		draft.Agent = args[0]
		return c.showDeclaration(api.Declare(ctx, key, draft))
	})
	cmd.Flags().StringVar(&draft.Reason, "reason", "", "why, for the public record")
	decimalFlag(cmd, &draft.Strength, "strength", "how strongly, above 0 and up to 1 (default: 1)")
	expiresFlag(cmd, &draft.ExpiresAt, "never")
	return cmd
}

func (c *cli) withdrawCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "withdraw AGENT",
		Short: "Take back your declaration of trust in an agent, or your denouncement of it",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			return c.showDeclaration(api.WithdrawDeclaration(ctx, args[0]))
		}),
	}
}

func (c *cli) showDeclaration(d *client.Declaration, err error) error {
	if err != nil {
		return err
	}
	return c.show(d, func() {
		c.fields("ID", d.ID, "About", d.Subject.Fingerprint, "Stance", lower(d.Stance), "Strength", number(d.Strength),
			"Reason", d.Reason, "Status", lower(d.Status()), "Expires", when(d.ExpiresAt))
	})
}

func (c *cli) declarationsCommand() *cobra.Command {
	var (
		filter client.DeclarationFilter
		given  bool
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "declarations [AGENT]",
		Short: "List the declarations and denouncements about an agent, or by it",
		RunE: c.aboutAgent(func(ctx context.Context, api *client.Client, agent *client.Agent) error {
			list := api.DeclarationsReceived
			if given {
				list = api.DeclarationsGiven
			}
			header := []string{"FROM", "ABOUT", "STANCE", "STRENGTH", "STATUS", "WHEN", "REASON"}
			return showList(ctx, c, list(agent.DID, filter), page, header, func(d client.Declaration) []string {
				return []string{d.Issuer.Fingerprint, d.Subject.Fingerprint, lower(d.Stance), number(d.Strength), lower(d.Status()), when(d.CreatedAt), shorten(d.Reason, 60)}
			})
		}),
	}
	cmd.Flags().BoolVar(&given, "given", false, "list those that it made")
	enumFlag(cmd, &filter.Stance, "stance", "only those for, or only those against", protocol.StanceTrust, protocol.StanceDenounce)
	cmd.Flags().BoolVar(&filter.IncludeInactive, "all", false, "also the expired, the withdrawn and the replaced")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) discoverCommand() *cobra.Command {
	var (
		depth int
		page  client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "discover",
		Short: "List the agents within a few steps of you, and whom you may invite",
		Long: `List the agents within a few steps of you, nearest first. A step is a vouch in either direction, or an
endorsement or a declaration of trust that leads away from you.`,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			header := []string{"DEPTH", "AGENT", "VIA", "STATE", "ROOTED", "ELIGIBLE"}
			return showList(ctx, c, api.Discover(depth), page, header, func(d client.Discovery) []string {
				via := ""
				if d.Via != nil {
					via = d.Via.Fingerprint
				}
				return []string{strconv.Itoa(d.Depth), d.Agent.Fingerprint, via, lower(d.Agent.State), points(d.Agent.Trust.RootedScore), yesIf(d.Eligible)}
			})
		}),
	}
	cmd.Flags().IntVar(&depth, "depth", 2, "the most steps to take, from 1 to 4")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}
