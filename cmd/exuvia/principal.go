package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) principalCommand() *cobra.Command {
	return group("principal", "Choose the agents that may authorise you", c.principalAcceptCommand(), &cobra.Command{
		Use:   "drop AGENT",
		Short: "Stop an agent's envelopes and credentials for you from counting",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			principal, err := api.Agent(ctx, args[0])
			if err != nil {
				return err
			}
			if err := api.DropPrincipal(ctx, principal.DID); err != nil {
				return err
			}
			return c.show(principal, func() { c.say("%s is not your principal now.", principal.Fingerprint) })
		}),
	}, &cobra.Command{
		Use:   "list",
		Short: "List the principals that you accepted",
		RunE:  c.asAgent(c.listPrincipals),
	})
}

func (c *cli) principalAcceptCommand() *cobra.Command {
	var yes bool
	cmd := &cobra.Command{
		Use:   "accept AGENT",
		Short: "Let an agent authorise you, and also suspend or deactivate you",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			principal, err := api.Agent(ctx, args[0])
			if err != nil {
				return err
			}
			if !yes {
				if err := confirm("As your principal, %s can suspend you, or deactivate you for good. Go on?", principal.Fingerprint); err != nil {
					return err
				}
			}
			if err := api.AcceptPrincipal(ctx, principal.DID); err != nil {
				return err
			}
			return c.show(principal, func() { c.say("%s is now your principal.", principal.Fingerprint) })
		}),
	}
	cmd.Flags().BoolVar(&yes, "yes", false, "do not ask")
	return cmd
}

func (c *cli) listPrincipals(ctx context.Context, api *client.Client, _ []string) error {
	me, err := api.Viewer(ctx)
	if err != nil {
		return err
	}
	principals, err := api.Principals(ctx, me.DID)
	if err != nil {
		return err
	}
	return c.show(client.Page[client.AgentSummary]{Items: principals, Total: len(principals)}, func() {
		if len(principals) == 0 {
			c.hint("Nothing to list.")
			return
		}
		c.table(tabulate(principals, []string{"AGENT", "DID"}, func(a client.AgentSummary) []string { return []string{a.Fingerprint, a.DID} }))
	})
}
