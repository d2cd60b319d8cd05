package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) discloseCommand() *cobra.Command {
	grant := client.NewDisclosure{Level: client.DisclosureStandard}
	cmd := &cobra.Command{
		Use:   "disclose AGENT",
		Short: "Let one agent see your record for a while",
		Long: `Let one agent see your record, in place of any earlier grant to it. The standard level shows your
active credentials. The full one adds past credentials, your interactions, and the comments of the
endorsements that you received.`,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			grant.Verifier = args[0]
			g, err := api.GrantDisclosure(ctx, grant)
			if err != nil {
				return err
			}
			return c.show(g, func() {
				c.fields("Verifier", g.Verifier.Fingerprint, "Level", lower(g.Level), "Credentials", credentialsShown(*g), "Expires", when(g.ExpiresAt))
			})
		}),
	}
	enumFlag(cmd, &grant.Level, "level", "how much to show (default: standard)", client.DisclosureStandard, client.DisclosureFull)
	cmd.Flags().StringSliceVar(&grant.CredentialIDs, "only", nil, "show only the credentials and endorsements with these `IDs`")
	expiresFlag(cmd, &grant.ExpiresAt, "24h")
	return cmd
}

func credentialsShown(g client.DisclosureGrant) string {
	if g.CredentialIDs == nil {
		return "all"
	}
	return "only " + strconv.Itoa(len(g.CredentialIDs))
}

func (c *cli) undiscloseCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "undisclose AGENT",
		Short: "End what you disclosed to an agent",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			id, err := api.RevokeDisclosure(ctx, args[0])
			if err != nil {
				return err
			}
			return c.showDeleted(id, "Ended the disclosure to %s.", args[0])
		}),
	}
}

func (c *cli) disclosuresCommand() *cobra.Command {
	var page client.PageOptions
	cmd := &cobra.Command{
		Use:   "disclosures",
		Short: "List the disclosures that you granted or were granted",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			return showList(ctx, c, api.DisclosureGrants(), page, []string{"AGENT", "VERIFIER", "LEVEL", "CREDENTIALS", "EXPIRES"}, func(g client.DisclosureGrant) []string {
				return []string{g.Agent.Fingerprint, g.Verifier.Fingerprint, lower(g.Level), credentialsShown(g), when(g.ExpiresAt)}
			})
		}),
	}
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

// A record is a disclosure with the lists that its level has.
type record struct {
	*client.Disclosure
	Credentials  []client.Credential  `json:"credentials,omitzero"`
	Endorsements []client.Endorsement `json:"endorsements,omitzero"`
	Interactions []client.Interaction `json:"interactions,omitzero"`
}

func (c *cli) disclosureCommand() *cobra.Command {
	level := client.DisclosureMinimal
	cmd := &cobra.Command{
		Use:   "disclosure [AGENT]",
		Short: "Show what an agent discloses to you",
		RunE: c.aboutAgent(func(ctx context.Context, api *client.Client, agent *client.Agent) error {
			r, err := fetchRecord(ctx, api, agent.DID, level)
			if err != nil {
				return err
			}
			return c.show(r, func() {
				c.fields("DID", r.DID, "Level", lower(r.Level), "Score", graded(r.Score, r.Grade), "Endorsements", ifSet(r.EndorsementCount))
				c.section("Credentials", tabulate(r.Credentials, credentialHeader(), credentialRow))
				c.section("Endorsements", tabulate(r.Endorsements, endorsementHeader(), endorsementRow))
				c.section("Interactions", tabulate(r.Interactions, interactionHeader(), interactionRow))
			})
		}),
	}
	enumFlag(cmd, &level, "level", "how much to ask for (default: minimal, which is public)",
		client.DisclosureMinimal, client.DisclosureStandard, client.DisclosureFull)
	return cmd
}

func fetchRecord(ctx context.Context, api *client.Client, agent string, level client.DisclosureLevel) (r record, err error) {
	if r.Disclosure, err = api.Disclosure(ctx, agent, level); err != nil || level == client.DisclosureMinimal {
		return r, err
	}
	if r.Credentials, err = collectAll(ctx, api.DisclosedCredentials(agent, level)); err != nil || level == client.DisclosureStandard {
		return r, err
	}
	if r.Endorsements, err = collectAll(ctx, api.DisclosedEndorsements(agent)); err != nil {
		return r, err
	}
	r.Interactions, err = collectAll(ctx, api.DisclosedInteractions(agent))
	return r, err
}

// section prints a further table under a title, unless it has only its header.
func (c *cli) section(title string, rows [][]string) {
	if len(rows) > 1 {
		c.say("")
		c.say("%s", title)
		c.table(rows)
	}
}
