package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) dashboardCommands() []*cobra.Command {
	return []*cobra.Command{c.dashboardCommand(), c.demoCommand()}
}

func (c *cli) dashboardCommand() *cobra.Command {
	o := &operator{cli: c}
	var asOperator bool
	cmd := &cobra.Command{
		Use:   "dashboard",
		Short: "Print a link that signs a browser in to the dashboard",
		Long: `Print a link that signs a browser in to the dashboard, as the profile's agent or as the operator.

The link works once, within five minutes, and the session lasts eight hours.`,
		Example: `  exuvia dashboard --profile ada
  exuvia dashboard --operator`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if asOperator {
				return o.asOperator(c.printSignInLink)(cmd, args)
			}
			return c.asAgent(c.printSignInLink)(cmd, args)
		},
	}
	cmd.Flags().BoolVar(&asOperator, "operator", false, "sign in as the operator")
	o.addFlags(cmd)
	return cmd
}

func (c *cli) printSignInLink(ctx context.Context, api *client.Client, _ []string) error {
	link, err := api.CreateSignInLink(ctx)
	if err != nil {
		return err
	}
	return c.show(link, func() {
		c.say("%s", link.URL)
		c.hint("Open it in a browser within five minutes. It works once.")
	})
}
