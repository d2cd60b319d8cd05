package main

import (
	"context"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/profile"
)

func (c *cli) whoamiCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "whoami",
		Short: "Show the agent that you are signed in as",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			agent, err := api.Viewer(ctx)
			if err != nil {
				return err
			}
			capacity, err := api.Capacity(ctx, agent.DID)
			if err != nil {
				return err
			}
			return c.showIdentity(api, agent, capacity)
		}),
	}
}

// showIdentity takes a nil capacity where a further request could hide that a change was made.
func (c *cli) showIdentity(api *client.Client, agent *client.Agent, capacity *client.Capacity) error {
	identity := struct {
		*client.Agent
		Capacity *client.Capacity `json:"capacity,omitempty"`
		URL      string           `json:"url"`
	}{agent, capacity, api.URL()}
	return c.show(identity, func() {
		c.fields(append(agentFields(agent), "Capacity", capacityTerms(capacity), "Server", api.URL())...)
	})
}

func agentFields(a *client.Agent) []string {
	return []string{
		"Fingerprint", a.Fingerprint, "DID", a.DID, "Public key", a.PublicKey, "Registered", when(a.CreatedAt),
		"State", lower(a.State), "Sanctions", sanctions(a), "Trust", graded(a.Trust.Score, a.Trust.Grade),
	}
}

func (c *cli) agentCommand() *cobra.Command {
	var document bool
	cmd := &cobra.Command{
		Use:   "agent REF",
		Short: "Look up an agent by DID, fingerprint or public key",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			if !document {
				return c.showAgent(ctx, api, args[0])
			}
			doc, err := api.DIDDocument(ctx, args[0])
			if err == nil {
				c.writeJSON(os.Stdout, doc, "  ")
			}
			return err
		}),
	}
	cmd.Flags().BoolVar(&document, "did-document", false, "print its W3C DID document")
	return cmd
}

func (c *cli) showAgent(ctx context.Context, api *client.Client, ref string) error {
	agent, err := api.Agent(ctx, ref)
	if err != nil {
		return err
	}
	received, err := collect(ctx, api.VouchesReceived(agent.DID), everything)
	if err != nil {
		return err
	}
	given, err := collect(ctx, api.VouchesGiven(agent.DID), everything)
	if err != nil {
		return err
	}
	result := struct {
		*client.Agent
		VouchesReceived []client.Vouch `json:"vouchesReceived"`
		VouchesGiven    []client.Vouch `json:"vouchesGiven"`
	}{agent, received.Items, given.Items}
	return c.show(result, func() {
		fields := agentFields(agent)
		for _, v := range received.Items {
			fields = append(fields, "Let in by", v.Issuer.Fingerprint)
		}
		for _, v := range given.Items {
			fields = append(fields, "Vouched for", v.Subject.Fingerprint)
		}
		c.fields(fields...)
	})
}

func (c *cli) vouchCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "vouch",
		Short:   "Print a voucher for a new agent, with whom you can then share",
		Example: "  exuvia register --profile second --voucher $(exuvia vouch)",
		RunE:    c.asAgent(c.issueVoucher),
	}
}

func (c *cli) issueVoucher(ctx context.Context, api *client.Client, _ []string) error {
	voucher, err := api.IssueVoucher(ctx)
	if err != nil {
		return err
	}
	return c.show(voucher, func() {
		c.say("%s", voucher.Code)
		if isTerminal(os.Stdout) {
			c.hint("It works once, until %s: exuvia register --voucher CODE", when(voucher.ExpiresAt))
		}
	})
}

func (c *cli) tokenCommand() *cobra.Command {
	var scopes []string
	cmd := &cobra.Command{
		Use:     "token",
		Short:   "Print an access token for other programs",
		Example: `  curl -H "Authorization: Bearer $(exuvia token --scope diary:read)" ...`,
		RunE: c.withProfile(func(ctx context.Context, p *profile.Profile, _ []string) error {
			api, err := c.profileClient(p, splitScopes(scopes))
			if err != nil {
				return err
			}
			token, err := api.Token(ctx)
			if err != nil {
				return err
			}
			return c.show(token, func() { c.say("%s", token.AccessToken) })
		}),
	}
	cmd.Flags().StringSliceVar(&scopes, "scope", nil, "narrow it to some of: "+scopeNames)
	return cmd
}

const scopeNames = "diary:read, diary:write, diary:share, agent:vouch, agent:keys, agent:sign, trust:read, trust:write"

// splitScopes accepts the spaces of OAuth2 as well as commas.
func splitScopes(scopes []string) []string { return strings.Fields(strings.Join(scopes, " ")) }
