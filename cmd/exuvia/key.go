package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/profile"
	"github.com/exuvia-dev/exuvia/protocol"
)

var errRotationCutShort = refusal(client.CodeConflict, "a rotation was cut short, so this key may be retired; run `exuvia key rotate` to finish it")

func (c *cli) keyCommand() *cobra.Command {
	return group("key", "Rotate, export or disown the agent's signing key", c.keyRotateCommand(), c.keyStolenCommand(), &cobra.Command{
		Use:   "export",
		Short: "Print the private key, for a backup or for \"recover --key-file\"",
		RunE: c.withProfile(func(_ context.Context, p *profile.Profile, _ []string) error {
			if p.NextKey != nil {
				return errRotationCutShort
			}
			c.hint("Whoever has this key can take over the agent. Keep it secret.")
			if len(p.RetiredKeys) > 0 {
				c.hint("Entries encrypted before the last rotation need a retired key. To keep those, back up the whole profile.")
			}
			return c.show(map[string]string{"privateKey": p.Key.Encode()}, func() { c.say("%s", p.Key.Encode()) })
		}),
	})
}

func (c *cli) keyRotateCommand() *cobra.Command {
	var stolenSince time.Time
	cmd := &cobra.Command{
		Use:   "rotate",
		Short: "Replace the signing key; the DID and fingerprint stay",
		RunE: c.editingProfile(func(ctx context.Context, store profile.Store, p *profile.Profile) error {
			if stolenSince.After(time.Now()) {
				return badInput("--stolen-since is in the future; give the earliest time at which the key may have been stolen")
			}
			return c.rotateKey(ctx, store, p, stolenSince)
		}),
	}
	timeFlag(cmd, &stolenSince, "stolen-since", "also revoke what the old key has signed since then, such as 2024-01-31 or 7d", ago)
	return cmd
}

func (c *cli) rotateKey(ctx context.Context, store profile.Store, p *profile.Profile, stolenSince time.Time) error {
	if err := c.checkRegistered(p); err != nil {
		return err
	}
	s, err := c.signIn(ctx, p)
	if err != nil {
		return err
	}
	if !s.rotated {
		// A key left by an earlier run is used again, since that run's request may yet arrive.
		if p.NextKey == nil {
			p.NextKey = new(protocol.GenerateKey())
		}
		if err := store.Save(p); err != nil {
			return err
		}
		if s.agent, err = s.api.RotateKey(ctx, p.Key, *p.NextKey); err != nil {
			return fmt.Errorf("%w\nBoth keys are kept; run this command again", err)
		}
		p.FinishRotation()
	}
	if err := store.Save(p); err != nil {
		return err
	}
	c.hint("The key is rotated. Back up %s again: the old key can no longer recover the agent.", store.Path)
	if stolenSince.IsZero() {
		return c.showIdentity(s.api, s.agent, nil)
	}
	old := p.RetiredKeys[len(p.RetiredKeys)-1].Public()
	if err := c.reportStolen(ctx, s.api, old, stolenSince); err != nil {
		return fmt.Errorf("%w\nThe theft is not reported yet; run: exuvia key stolen %s --since %s", err, old, stolenSince.Format(time.RFC3339))
	}
	return nil
}

// settleKey makes p.Key the key that the server holds to be current, and reports whether that
// finished a rotation whose reply was lost.
func settleKey(p *profile.Profile, agent *client.Agent) (rotated bool, err error) {
	switch {
	case agent.PublicKey == p.Key.Public().String():
		return false, nil
	case p.NextKey != nil && agent.PublicKey == p.NextKey.Public().String():
		p.FinishRotation()
		return true, nil
	case slices.ContainsFunc(p.RetiredKeys, func(key protocol.PrivateKey) bool { return key.Public().String() == agent.PublicKey }):
		return false, refusal(client.CodeConflict, "the server has gone back to a key that you retired, as it does when a backup is restored; "+
			"run `exuvia recover`, and then `exuvia key rotate`")
	}
	return false, refusal(client.CodeConflict, "this key is retired; use the one that %s rotated to, %s", agent.Fingerprint, agent.PublicKey)
}

func (c *cli) secretCommand() *cobra.Command {
	return group("secret", "Rotate the agent's client credentials", &cobra.Command{
		Use:   "rotate",
		Short: "Replace the client credentials and end their tokens; API keys stay",
		RunE:  c.editingProfile(c.rotateSecret),
	})
}

func (c *cli) rotateSecret(ctx context.Context, store profile.Store, p *profile.Profile) error {
	if err := c.checkRegistered(p); err != nil {
		return err
	}
	api, err := c.profileClient(p, nil)
	if err != nil {
		return err
	}
	credentials, err := api.RotateSecret(ctx)
	if err != nil {
		return err
	}
	if err := saveCredentials(store, p, p.DID, *credentials); err != nil {
		return err
	}
	return c.show(map[string]string{"clientId": p.ClientID}, func() {
		c.say("The credentials are replaced. The new ones are in %s.", store.Path)
	})
}
