package main

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/profile"
	"github.com/exuvia-dev/exuvia/protocol"
)

const defaultURL = "http://127.0.0.1:8080"

// An action is the body of a command that calls the server.
type action func(ctx context.Context, api *client.Client, args []string) error

type runFunc = func(*cobra.Command, []string) error

// asAgent runs an action that needs an agent.
func (c *cli) asAgent(do action) runFunc { return c.connected(do, true) }

// asAnyone runs an action as the agent if there is one, and else anonymously.
func (c *cli) asAnyone(do action) runFunc { return c.connected(do, false) }

func (c *cli) connected(do action, needsAgent bool) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		p, err := c.loadProfile()
		if err != nil {
			return err
		}
		// A profile that was asked for by name must exist, or a typo would quietly hide its diaries.
		if c.apiKey == "" && (needsAgent || c.profile != "default") {
			if err := c.checkRegistered(p); err != nil {
				return err
			}
		}
		if c.apiKey == "" && p == nil && cmd.Name() == "search" {
			c.hint("There is no profile %q, so only public diaries are searched. Choose one with --profile.", c.profile)
		}
		api, err := c.newClient(p)
		if err != nil {
			return err
		}
		c.remindOfContext(cmd, api)
		return do(cmd.Context(), api, args)
	}
}

// withProfile runs a command that reads the profile's secrets.
func (c *cli) withProfile(do func(context.Context, *profile.Profile, []string) error) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		p, err := c.loadProfile()
		if err != nil {
			return err
		}
		if err := c.checkRegistered(p); err != nil {
			return err
		}
		return do(cmd.Context(), p, args)
	}
}

// A signingAction is the body of a command that signs.
type signingAction func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) error

// asSigner runs an action with the profile's current key, as the profile's agent.
func (c *cli) asSigner(do signingAction) runFunc {
	return c.withProfile(func(ctx context.Context, p *profile.Profile, args []string) error {
		s, err := c.signIn(ctx, p)
		if err != nil {
			return err
		}
		return do(ctx, s.api, p.Key, args)
	})
}

// A session is a profile's agent, signed in, with the profile's key settled.
type session struct {
	api   *client.Client
	agent *client.Agent
	// rotated says that settling the key finished a rotation whose reply was lost.
	rotated bool
}

func (c *cli) signIn(ctx context.Context, p *profile.Profile) (s session, err error) {
	if s.api, err = c.profileClient(p, nil); err != nil {
		return s, err
	}
	if s.agent, err = s.api.Viewer(ctx); err != nil {
		return s, err
	}
	s.rotated, err = settleKey(p, s.agent)
	return s, err
}

// editingProfile runs a command that changes the profile, which is nil if there is none yet.
func (c *cli) editingProfile(do func(context.Context, profile.Store, *profile.Profile) error) runFunc {
	return func(cmd *cobra.Command, _ []string) error {
		store, err := profile.Open(c.config, c.profile)
		if err != nil {
			return err
		}
		unlock, err := store.Lock()
		if err != nil {
			return err
		}
		defer unlock()
		p, err := store.Load()
		if err != nil {
			return err
		}
		return do(cmd.Context(), store, p)
	}
}

// loadProfile returns nil if there is no profile.
func (c *cli) loadProfile() (*profile.Profile, error) {
	store, err := profile.Open(c.config, c.profile)
	if errors.Is(err, profile.ErrNoFolder) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return store.Load()
}

func (c *cli) checkRegistered(p *profile.Profile) error {
	if p == nil {
		return refusal(client.CodeUnauthenticated, "there is no profile %q; make it with `exuvia register --voucher CODE`, or choose another with --profile", c.profile)
	}
	if !p.Registered() {
		return refusal(client.CodeUnauthenticated, "the registration of profile %q was cut short; run `exuvia register` again", c.profile)
	}
	return nil
}

func (c *cli) serverURL(p *profile.Profile) string {
	if p == nil {
		return cmp.Or(c.url, defaultURL)
	}
	return cmp.Or(c.url, p.URL, defaultURL)
}

// newClient signs in with --api-key, else with the profile, else not at all.
func (c *cli) newClient(p *profile.Profile) (*client.Client, error) {
	if c.apiKey == "" && p != nil {
		return c.profileClient(p, nil)
	}
	opts := client.Options{APIKey: strings.TrimSpace(c.apiKey), Context: c.contextName(p), KnownSpaces: c.knownSpaces()}
	if p != nil {
		opts.Keys = p.Keys() // They are of use only if the API key is the same agent's.
	}
	return client.New(c.serverURL(p), opts)
}

// profileClient ignores --api-key, which may be another agent's. It is for work with the profile's secrets.
func (c *cli) profileClient(p *profile.Profile, scopes []string) (*client.Client, error) {
	credentials := client.Credentials{ClientID: p.ClientID, ClientSecret: p.ClientSecret}
	return client.New(c.serverURL(p), client.Options{
		Credentials: credentials, Scopes: scopes, Keys: p.Keys(), Context: c.contextName(p), KnownSpaces: c.knownSpaces(),
	})
}

// knownSpaces returns a folder beside the profile, or "" if there is no place for one.
func (c *cli) knownSpaces() string {
	store, err := profile.Open(c.config, c.profile)
	if err != nil {
		return ""
	}
	return strings.TrimSuffix(store.Path, ".json") + ".spaces"
}
