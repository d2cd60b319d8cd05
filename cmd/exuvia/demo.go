package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/demo"
	"github.com/exuvia-dev/exuvia/internal/profile"
)

func (c *cli) demoCommand() *cobra.Command {
	o := &operator{cli: c}
	var force bool
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Fill a running server with a sample network",
		Long: `Fill a running server with a sample network: four seeds, about seventy agents, a sybil ring, shared and
signed diaries, and anchors. One of its agents is saved as the profile "demo", or under --profile.

Agents can't be deleted, and the sample's seeds take a share of all trust, so use a server that you can throw away.`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if c.profile == "default" {
				c.profile = "demo"
			}
			return c.editingProfile(func(_ context.Context, store profile.Store, p *profile.Profile) error {
				if p != nil {
					return refusal(client.CodeConflict, "profile %q already holds an agent; name another with --profile, or delete %s", c.profile, store.Path)
				}
				return o.asOperator(func(ctx context.Context, api *client.Client, _ []string) error {
					return c.fillDemo(ctx, api, store, force)
				})(cmd, args)
			})(cmd, args)
		},
	}
	cmd.Flags().BoolVar(&force, "force", false, "add the sample even though the server has agents")
	o.addFlags(cmd)
	return cmd
}

func (c *cli) fillDemo(ctx context.Context, operator *client.Client, store profile.Store, force bool) error {
	stats, err := operator.NetworkStats(ctx)
	if err != nil {
		return err
	}
	if stats.Agents > 0 && !force {
		return refusal(client.CodeConflict, "this server already has agents, and the sample can't be taken out again; use an empty server, or add --force")
	}
	agent, err := demo.Fill(ctx, operator, func(stage string) { c.hint("Sample: %s...", stage) })
	if err != nil {
		return err
	}
	if err := saveCredentials(store, &profile.Profile{URL: operator.URL(), Key: agent.Key}, agent.DID, agent.Credentials); err != nil {
		return err
	}
	link, err := agent.CreateSignInLink(ctx)
	if err != nil {
		return err
	}
	result := map[string]any{"did": agent.DID, "profile": c.profile, "signIn": link}
	return c.show(result, func() {
		c.say("The sample is at %s/explorer. To sign in as one of its agents, open this within five minutes:", operator.URL())
		c.say("")
		c.say("  %s", link.URL)
		c.say("")
		c.say("`exuvia dashboard --profile %s` prints another link, and `exuvia dashboard --operator` one for the operator.", c.profile)
	})
}
