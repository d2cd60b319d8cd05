package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

// deactivateCommand is the agent's or the operator's, by how it signs in.
func (c *cli) deactivateCommand(signIn func(action) runFunc, use string) *cobra.Command {
	var (
		note string
		yes  bool
	)
	cmd := &cobra.Command{
		Use:   use,
		Short: "End an agent for good",
		Long: `End an agent for good: its credentials are revoked, its score is 0, and it can never sign in again,
not even to read its diaries. An agent can end itself, or one that accepted it as a principal.`,
		RunE: signIn(func(ctx context.Context, api *client.Client, args []string) error {
			agent, err := findAgent(ctx, api, args)
			if err != nil {
				return err
			}
			if !yes {
				if err := confirmDeactivation(agent); err != nil {
					return err
				}
			}
			return c.showState(api.DeactivateAgent(ctx, agent.DID, note))
		}),
	}
	noteFlag(cmd, &note)
	cmd.Flags().BoolVar(&yes, "yes", false, "do not ask")
	return cmd
}

func confirmDeactivation(agent *client.Agent) error {
	return confirm("Deactivate %s for good? It can never sign in or read its diaries again.", agent.Fingerprint)
}

// showState prints the outcome of a call that may have changed an agent's state.
func (c *cli) showState(agent *client.Agent, err error) error {
	if err != nil {
		return err
	}
	return c.show(agent, func() {
		c.fields("Agent", agent.Fingerprint, "State", lower(agent.State), "Seed", seedTerms(agent.Seed))
	})
}

func (o *operator) suspendCommand() *cobra.Command {
	return o.stateCommand("suspend AGENT", "Suspend an agent, which is deactivated unless you reinstate it within 90 days", (*client.Client).SuspendAgent)
}

func (o *operator) reinstateCommand() *cobra.Command {
	return o.stateCommand("reinstate AGENT", "Lift your suspension of an agent", (*client.Client).ReinstateAgent)
}

func (o *operator) stateCommand(use, short string, change func(api *client.Client, ctx context.Context, agent, note string) (*client.Agent, error)) *cobra.Command {
	var note string
	cmd := &cobra.Command{
		Use:   use,
		Short: short,
		RunE: o.asOperator(func(ctx context.Context, api *client.Client, args []string) error {
			return o.showState(change(api, ctx, args[0], note))
		}),
	}
	noteFlag(cmd, &note)
	return cmd
}
