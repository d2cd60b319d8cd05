package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/profile"
)

func (c *cli) recoverCommand() *cobra.Command {
	var keyFile string
	cmd := &cobra.Command{
		Use:   "recover",
		Short: "Get new credentials with the agent's key",
		Long: `Get new credentials with the agent's key. The old credentials, their tokens and all the
agent's API keys stop working, also on other machines.`,
		Example: "  exuvia recover\n  exuvia recover --key-file agent.key --url https://exuvia.example.org",
		RunE: c.editingProfile(func(ctx context.Context, store profile.Store, p *profile.Profile) (err error) {
			if p, err = c.profileToRecover(p, keyFile); err != nil {
				return err
			}
			return c.recoverAgent(ctx, store, p)
		}),
	}
	cmd.Flags().StringVar(&keyFile, "key-file", "", "on a new machine: a `file` with the output of \"exuvia key export\", or a copy of a profile")
	return cmd
}

func (c *cli) profileToRecover(p *profile.Profile, keyFile string) (*profile.Profile, error) {
	if keyFile == "" {
		if p == nil {
			return nil, badInput("there is no profile %q to take a key from; name a file with --key-file", c.profile)
		}
		return p, nil
	}
	copied, err := profile.ReadKeyFile(keyFile)
	if err != nil || p == nil {
		return copied, err
	}
	if copied.Key.Public() != p.Key.Public() {
		return nil, refusal(client.CodeConflict, "profile %q holds another key, which would be lost; add --profile NAME to recover into a new one", c.profile)
	}
	return p, nil
}

func (c *cli) recoverAgent(ctx context.Context, store profile.Store, p *profile.Profile) error {
	api, err := client.New(c.serverURL(p), client.Options{})
	if err != nil {
		return err
	}
	agent, err := api.Agent(ctx, p.Key.Public().String())
	if client.CodeOf(err) == client.CodeNotFound && p.DID != "" {
		if agent, err = api.Agent(ctx, p.DID); err == nil && p.Reinstate(agent.PublicKey) {
			c.hint("The server has gone back to a key that you retired. Run `exuvia key rotate` next.")
		}
	}
	if client.CodeOf(err) == client.CodeNotFound {
		return refusal(client.CodeNotFound, "no agent at %s has this key; check --url, or run `exuvia register`", api.URL())
	}
	if err != nil {
		return err
	}
	if _, err := settleKey(p, agent); err != nil {
		return err
	}
	recovery, err := api.Recover(ctx, p.Key)
	if err != nil {
		return err
	}
	p.URL = api.URL()
	if err := saveCredentials(store, p, recovery.Agent.DID, recovery.Credentials); err != nil {
		return err
	}
	c.hint("Recovered. The old credentials, their tokens and all API keys have stopped working.")
	if k := recovery.Kratos; k != nil {
		c.hint("For a Kratos session, submit the code %s to %s by %s.", k.Code, k.FlowURL, when(k.ExpiresAt))
	}
	return c.showIdentity(api, &recovery.Agent, nil)
}
