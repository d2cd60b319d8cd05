package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/profile"
)

// noContext is the --context that steps out of the profile's for one command.
const noContext = "none"

// contextName returns the privacy context that requests are made in, or "".
func (c *cli) contextName(p *profile.Profile) string {
	switch {
	case c.context == noContext:
		return ""
	case c.context != "":
		return qualifyContext(c.context)
	case p != nil:
		return p.Context
	}
	return ""
}

func qualifyContext(name string) string { return "ctx:" + strings.TrimPrefix(name, "ctx:") }

// remindOfContext explains, ahead of it, a result from which entries are missing.
func (c *cli) remindOfContext(cmd *cobra.Command, api *client.Client) {
	if name := api.ContextName(); name != "" && cmd.Parent().Name() != "context" {
		c.hint("In %s: only what everyone there may hear comes up. `--context none` steps outside.", name)
	}
}

func (c *cli) contextCommand() *cobra.Command {
	contexts := circles{
		cli: c, noun: "context", get: (*client.Client).Context, list: (*client.Client).Contexts,
		save: (*client.Client).SaveContext, remove: (*client.Client).DeleteContext,
	}
	return group("context", "Say who is present, so that only what they may all hear comes up",
		append(contexts.commands(), c.contextEnterCommand(), c.contextLeaveCommand(), c.contextShowCommand())...)
}

func (c *cli) contextEnterCommand() *cobra.Command {
	var (
		members []string
		role    string
		open    bool
	)
	cmd := &cobra.Command{
		Use:   "enter NAME",
		Short: "Speak in a context from now on, and make it if it is new",
		Long: `Speak in a context until you leave it or enter another. An entry then comes up only if everyone else
there may hear it, and a new entry is granted to the context. Your profile remembers where you are.`,
		Example: "  exuvia context enter bella_care --members human:sean,vet:dr_smith --role carer\n  exuvia context enter street --open",
	}
	cmd.RunE = c.editingProfile(func(ctx context.Context, store profile.Store, p *profile.Profile) error {
		if err := c.checkRegistered(p); err != nil {
			return err
		}
		if cmd.Flags().Arg(0) == noContext {
			return badInput("%q stands for no context; `exuvia context leave` steps outside", noContext)
		}
		api, err := c.profileClient(p, nil)
		if err != nil {
			return err
		}
		name := qualifyContext(cmd.Flags().Arg(0))
		update := client.CircleUpdate{Members: members, Role: given(cmd, "role", role), Open: given(cmd, "open", open)}
		circle, err := c.settleContext(ctx, api.InContext(""), name, update)
		if err != nil {
			return err
		}
		if err := c.moveTo(store, p, name); err != nil {
			return err
		}
		return c.showCircle(circle)
	})
	namesFlag(cmd, &members, "members", "who else is there, in place of its members so far")
	cmd.Flags().StringVar(&role, "role", "", "the part that you play there; it grants nothing")
	cmd.Flags().BoolVar(&open, "open", false, "strangers may be present too, so only public entries come up")
	return cmd
}

// settleContext writes only if it must, so that any member can enter another agent's context.
func (c *cli) settleContext(ctx context.Context, api *client.Client, name string, update client.CircleUpdate) (*client.Circle, error) {
	circle, err := api.Context(ctx, name)
	missing := client.CodeOf(err) == client.CodeNotFound
	if !missing && (err != nil || update.Members == nil && update.Role == nil && update.Open == nil) {
		return circle, err
	}
	if circle, err = api.SaveContext(ctx, name, update); err == nil && missing {
		c.hint("Made the context %s.", name)
	}
	return circle, err
}

func (c *cli) moveTo(store profile.Store, p *profile.Profile, name string) error {
	if p.Context = name; c.contextName(p) != name {
		c.hint("Wherever --context or %s is set, as it is here, it comes before the profile's.", envName("context"))
	}
	return store.Save(p)
}

func (c *cli) contextLeaveCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "leave",
		Short: "Stop speaking in a context; its members and grants stay",
		RunE: c.editingProfile(func(_ context.Context, store profile.Store, p *profile.Profile) error {
			if err := c.checkRegistered(p); err != nil {
				return err
			}
			left := p.Context
			if left == "" {
				return c.show(map[string]any{"left": nil}, func() { c.say("Your profile is in no context.") })
			}
			if err := c.moveTo(store, p, ""); err != nil {
				return err
			}
			return c.show(map[string]any{"left": left}, func() { c.say("Left %s.", left) })
		}),
	}
}

func (c *cli) contextShowCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "show [NAME]",
		Short: "Show the context that you are in, or another",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			name := api.ContextName()
			if len(args) > 0 {
				name = args[0]
			} else if name == "" {
				return c.show(nil, func() { c.say("You are in no context, so all that you may read comes up.") })
			}
			circle, err := api.Context(ctx, name)
			if client.CodeOf(err) == client.CodeNotFound && len(args) == 0 {
				c.hint("In a context that the server does not know, only public entries come up. Enter it anew, or leave it.")
			}
			if err != nil {
				return err
			}
			return c.showCircle(circle)
		}),
	}
}
