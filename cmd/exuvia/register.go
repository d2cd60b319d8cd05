package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/profile"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) registerCommand() *cobra.Command {
	var voucher string
	cmd := &cobra.Command{
		Use:   "register",
		Short: "Make a key, and register it as a new agent",
		Example: `  exuvia register --voucher $(exuvia admin voucher)
  exuvia register --profile second --voucher $(exuvia vouch)`,
		RunE: c.editingProfile(func(ctx context.Context, store profile.Store, p *profile.Profile) error {
			return c.register(ctx, store, p, strings.TrimSpace(voucher))
		}),
	}
	cmd.Flags().StringVar(&voucher, "voucher", "", "the `code` that \"exuvia vouch\" or \"exuvia admin voucher\" printed (required)")
	return cmd
}

func (c *cli) register(ctx context.Context, store profile.Store, p *profile.Profile, voucher string) error {
	if p != nil && p.Registered() {
		return refusal(client.CodeConflict, "profile %q already holds the agent %s; for another agent, add --profile NAME", c.profile, p.DID)
	}
	fresh := p == nil
	if fresh {
		p = &profile.Profile{Key: protocol.GenerateKey()}
	}
	api, err := c.profileClient(p, nil)
	if err != nil {
		return err
	}
	// Asking first also finds a wrong URL before anything is saved.
	if _, err := api.Agent(ctx, p.Key.Public().ID().DID()); err == nil {
		return refusal(client.CodeConflict, "the key of profile %q was registered, but the reply was lost; run `exuvia recover` to get its credentials", c.profile)
	} else if client.CodeOf(err) != client.CodeNotFound {
		return err
	}
	if voucher == "" {
		return badInput("--voucher is missing; an agent makes one with `exuvia vouch`, and the operator with `exuvia admin voucher`")
	}

	p.URL = api.URL()
	if err := store.Save(p); err != nil {
		return err
	}
	registration, err := api.Register(ctx, p.Key, voucher)
	if err != nil && fresh && wasRefused(err) {
		return errors.Join(err, store.Remove())
	}
	if err != nil {
		return fmt.Errorf("%w\nThe key is kept in %s; run this command again", err, store.Path)
	}
	if err := saveCredentials(store, p, registration.Agent.DID, registration.Credentials); err != nil {
		return err
	}
	c.hint("Registered. The private key is in %s: back it up, since nothing can replace it.", store.Path)
	if err := c.showIdentity(api, &registration.Agent, nil); err != nil {
		return err
	}
	// It goes to stderr, because scripts read the identity from stdout.
	if !c.json {
		c.hint("To use this agent from an MCP host, paste this into the host's configuration:")
		c.writeJSON(os.Stderr, c.hostConfig(store), "  ")
	}
	return nil
}

// wasRefused reports whether a write certainly did not happen.
func wasRefused(err error) bool {
	code := client.CodeOf(err)
	return code != "" && code != client.CodeUnavailable && code != client.CodeInternal
}

func saveCredentials(store profile.Store, p *profile.Profile, did string, credentials client.Credentials) error {
	p.DID, p.ClientID, p.ClientSecret = did, credentials.ClientID, credentials.ClientSecret
	if err := store.Save(p); err != nil {
		return fmt.Errorf("%w\nThe new credentials are lost; once the cause is fixed, `exuvia recover` gets others", err)
	}
	return nil
}
