package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) consentCommand() *cobra.Command {
	return group("consent", "Let others hear what you told, or what is about you",
		c.consentGiveCommand(), c.consentAttestCommand(), c.consentDelegateCommand(), c.consentSignCommand(),
		c.consentSubmitCommand(), c.consentRevokeCommand(), c.consentListCommand())
}

func (c *cli) consentSubmitCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "submit FILE",
		Short: "Hand in a consent that its grantor has signed; - is standard input",
		RunE: c.showingConsent(func(ctx context.Context, api *client.Client, args []string) (*client.Consent, error) {
			document, err := readDocument(args[0])
			if err != nil {
				return nil, err
			}
			return api.SubmitConsent(ctx, document)
		}),
	}
}

func (c *cli) consentRevokeCommand() *cobra.Command {
	var reason string
	cmd := &cobra.Command{
		Use:   "revoke ID",
		Short: "End a consent or a delegation at once",
		RunE: c.showingConsent(func(ctx context.Context, api *client.Client, args []string) (*client.Consent, error) {
			return api.RevokeConsent(ctx, args[0], reason)
		}),
	}
	reasonFlag(cmd, &reason)
	return cmd
}

func (c *cli) consentListCommand() *cobra.Command {
	var (
		filter client.ConsentFilter
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the consents that you gave, recorded or hold",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			header := []string{"ID", "FROM", "TO", "SCOPE", "BASIS", "STATUS", "EXPIRES"}
			return showList(ctx, c, api.Consents(filter), page, header, func(k client.Consent) []string {
				return []string{k.ID, k.Grantor, k.Grantee, k.Scope, basisOf(&k), lower(k.Status), when(k.ExpiresAt)}
			})
		}),
	}
	cmd.Flags().StringVar(&filter.Grantor, "from", "", "only those of this `party`")
	cmd.Flags().StringVar(&filter.Grantee, "to", "", "only those for this `grantee`")
	cmd.Flags().StringVar(&filter.Scope, "scope", "", "only those of this scope")
	cmd.Flags().BoolVar(&filter.IncludeInactive, "all", false, "the expired and the revoked too")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) showingConsent(do func(context.Context, *client.Client, []string) (*client.Consent, error)) runFunc {
	return c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		k, err := do(ctx, api, args)
		if err != nil {
			return err
		}
		return c.show(k, func() {
			c.fields("ID", k.ID, "From", k.Grantor, "To", k.Grantee, "Scope", k.Scope, "Holder", k.Holder, "Basis", basisOf(k),
				"Status", lower(k.Status), "Expires", cmp.Or(when(k.ExpiresAt), "never"), "Reason", k.Reason,
				"Revoked", when(k.RevokedAt), "Revoked for", k.RevocationReason)
		})
	})
}

func basisOf(k *client.Consent) string {
	switch {
	case k.Delegation:
		return lower(k.Basis) + ", a delegation"
	case k.Delegate != "":
		return lower(k.Basis) + ", through " + k.Delegate
	}
	return lower(k.Basis)
}
