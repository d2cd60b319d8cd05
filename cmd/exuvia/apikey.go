package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) apikeyCommand() *cobra.Command {
	return group("apikey", "Create, list and revoke API keys", c.apikeyCreateCommand(), &cobra.Command{
		Use:   "list",
		Short: "List your API keys",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			return showList(ctx, c, api.APIKeys(), everything, []string{"NAME", "SCOPES", "CREATED", "EXPIRES", "ID"}, func(k client.APIKey) []string {
				return []string{k.Name, strings.Join(k.Scopes, ","), when(k.CreatedAt), cmp.Or(when(k.ExpiresAt), "never"), k.ID}
			})
		}),
	}, &cobra.Command{
		Use:   "revoke KEY",
		Short: "End an API key, given by name or ID",
		RunE:  c.asAgent(c.revokeAPIKey),
	})
}

func (c *cli) apikeyCreateCommand() *cobra.Command {
	var key client.NewAPIKey
	cmd := &cobra.Command{
		Use:     "create NAME",
		Short:   "Make an API key, and print its secret",
		Example: "  exuvia apikey create dashboard --scope diary:read --expires 90d",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			key.Name, key.Scopes = args[0], splitScopes(key.Scopes)
			created, err := api.CreateAPIKey(ctx, key)
			if err != nil {
				return err
			}
			return c.show(created, func() {
				c.say("%s", created.Secret)
				c.hint("It is shown only now. Pass it as --api-key or X-API-Key. Its scopes: %s.", strings.Join(created.Scopes, ", "))
			})
		}),
	}
	cmd.Flags().StringSliceVar(&key.Scopes, "scope", nil, "some of: "+scopeNames+" (default: all but agent:keys)")
	timeFlag(cmd, &key.ExpiresAt, "expires", "when it stops working, such as 2030-01-31 or 90d (default: never)", ahead)
	return cmd
}

func (c *cli) revokeAPIKey(ctx context.Context, api *client.Client, args []string) error {
	for key, err := range api.APIKeys().All(ctx) {
		if err != nil {
			return err
		}
		if key.ID != args[0] && key.Name != args[0] {
			continue
		}
		if err := api.RevokeAPIKey(ctx, key.ID); err != nil {
			return err
		}
		return c.showDeleted(key.ID, "Revoked the API key %q.", key.Name)
	}
	return refusal(client.CodeNotFound, "you have no API key with that name or ID; see `exuvia apikey list`")
}
