package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) credentialCommand() *cobra.Command {
	return group("credential", "Issue, verify, renew and revoke credentials and authorization envelopes",
		c.issueCommand(), c.authorizeCommand(), c.credentialSubmitCommand(), c.credentialListCommand(), c.credentialGetCommand(),
		&cobra.Command{
			Use:   "verify FILE",
			Short: "Check a credential or an envelope that someone presents",
			RunE: c.verifying(func(ctx context.Context, api *client.Client, args []string) (*client.Verdict, error) {
				document, err := readDocument(args[0])
				if err != nil {
					return nil, err
				}
				return api.VerifyCredential(ctx, document)
			}),
		}, &cobra.Command{
			Use:   "renew ID",
			Short: "Sign a fresh copy of a credential that you issued",
			RunE: c.asSigner(func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) error {
				return c.showCredential(api.RenewCredential(ctx, key, args[0]))
			}),
		}, &cobra.Command{
			Use:   "request-renewal ID",
			Short: "Ask the issuer of a credential that you hold to renew it",
			RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
				held, err := api.RequestRenewal(ctx, args[0])
				if err != nil {
					return err
				}
				return c.show(held, func() { c.say("Asked %s to renew it.", fingerprintOf(held.IssuerDID)) })
			}),
		}, &cobra.Command{
			Use:   "revoke ID",
			Short: "End a credential, envelope or endorsement that you issued, and all delegated from it",
			RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
				return c.showCredential(api.RevokeCredential(ctx, args[0]))
			}),
		}, &cobra.Command{
			Use:   "revocations [ISSUER]",
			Short: "List what an issuer has revoked; with --json, as the registry signed it",
			RunE:  c.asAnyone(c.showRevocations),
		})
}

func (c *cli) credentialSubmitCommand() *cobra.Command {
	var opts client.SubmitOptions
	cmd := &cobra.Command{
		Use:   "submit FILE",
		Short: "Record a credential, envelope or endorsement that you signed elsewhere",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			document, err := readDocument(args[0])
			if err != nil {
				return err
			}
			if parsed, err := protocol.ParseCredential(document); err != nil || parsed.Endorsement == nil || opts.Renews != "" {
				return c.showCredential(api.SubmitCredential(ctx, document, opts))
			}
			e, err := api.SubmitEndorsement(ctx, document)
			if err != nil {
				return err
			}
			return c.showEndorsement(e)
		}),
	}
	cmd.Flags().StringVar(&opts.Renews, "renews", "", "the `ID` of the credential that it renews")
	return cmd
}

func (c *cli) credentialListCommand() *cobra.Command {
	var (
		filter client.CredentialFilter
		issued bool
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "list [AGENT]",
		Short: "List your credentials, or those of another agent that you may see",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			agent, err := findAgent(ctx, api, args)
			if err != nil {
				return err
			}
			list := api.CredentialsHeld
			if issued {
				list = api.CredentialsIssued
			}
			return showList(ctx, c, list(agent.DID, filter), page, credentialHeader(), credentialRow)
		}),
	}
	cmd.Flags().BoolVar(&issued, "issued", false, "list those issued, not those held")
	cmd.Flags().StringVar(&filter.Type, "type", "", "only this type, as the list spells it")
	cmd.Flags().BoolVar(&filter.IncludeInactive, "all", false, "also the expired and the revoked")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) credentialGetCommand() *cobra.Command {
	var document bool
	cmd := &cobra.Command{
		Use:   "get ID",
		Short: "Show a credential",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			credential, err := api.Credential(ctx, args[0])
			if err == nil && document {
				return c.showDocument(credential.Document)
			}
			return c.showCredential(credential, err)
		}),
	}
	cmd.Flags().BoolVar(&document, "document", false, "print the signed document, to present to others")
	return cmd
}

func (c *cli) showRevocations(ctx context.Context, api *client.Client, args []string) error {
	issuer := optional(args, 0)
	if len(args) == 0 {
		me, err := findAgent(ctx, api, nil)
		if err != nil {
			return err
		}
		issuer = me.DID
	}
	list, err := api.RevocationList(ctx, issuer)
	if err != nil {
		return err
	}
	return c.show(list.Document, func() {
		if len(list.Revoked) == 0 {
			c.hint("Nothing to list.")
			return
		}
		c.table(tabulate(list.Revoked, []string{"REVOKED", "REASON", "DOCUMENT ID"}, func(r protocol.Revocation) []string {
			return []string{when(r.RevokedAt), r.Reason, r.ID}
		}))
	})
}
