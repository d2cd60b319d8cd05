package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/profile"
	"github.com/exuvia-dev/exuvia/protocol"
)

const granteeUsage = "who may hear: an `entity`, a context, a group or '*'"

func consentFlags(cmd *cobra.Command, consent *client.NewConsent, toUsage, expiry string) {
	cmd.Flags().Var(nameValue(&consent.Grantee), "to", toUsage)
	cmd.Flags().Var(nameValue(&consent.Scope), "scope", "what of: an entry's ID, a context, a subject or source, or '*' for everything")
	timeFlag(cmd, &consent.ExpiresAt, "expires", "when it ends, such as 30d or 2030-01-31 ("+expiry+")", ahead)
	require(cmd, "to", "scope")
}

func holderFlag(cmd *cobra.Command, holder *string) {
	cmd.Flags().Var(nameValue(holder), "holder", "cover only this `agent`'s entries; a context's or a group's bare name is then that agent's")
}

func reasonFlag(cmd *cobra.Command, reason *string) {
	cmd.Flags().StringVar(reason, "reason", "", "a note for the record")
}

func (c *cli) consentGiveCommand() *cobra.Command {
	var consent client.NewConsent
	cmd := &cobra.Command{
		Use:     "give",
		Short:   "Give your consent, as a source, a subject, a guardian or a delegate",
		Example: "  exuvia consent give --to human:sean --scope dog:bella --expires 30d",
		RunE: c.showingConsent(func(ctx context.Context, api *client.Client, _ []string) (*client.Consent, error) {
			return api.GiveConsent(ctx, consent)
		}),
	}
	consentFlags(cmd, &consent, granteeUsage, "default: never")
	cmd.Flags().Var(nameValue(&consent.Grantor), "from", "speak for this `party`, which has delegated to you")
	holderFlag(cmd, &consent.Holder)
	reasonFlag(cmd, &consent.Reason)
	return cmd
}

func (c *cli) consentAttestCommand() *cobra.Command {
	var consent client.NewConsent
	cmd := &cobra.Command{
		Use:   "attest",
		Short: "Record your word that someone without a key has consented",
		Long: `Record your word that someone without a key has consented, such as a person or a pet's guardian. It is
labelled as attested, covers your own entries alone, expires, and never makes an entry public.`,
		Example: "  exuvia consent attest --from human:sean --to vet:dr_smith --scope dog:bella",
		RunE: c.showingConsent(func(ctx context.Context, api *client.Client, _ []string) (*client.Consent, error) {
			return api.AttestConsent(ctx, consent)
		}),
	}
	consentFlags(cmd, &consent, "who may hear: an `entity`, a context or a group", "default: 90d, and 365d at most")
	cmd.Flags().Var(nameValue(&consent.Grantor), "from", "the `party` that consented")
	require(cmd, "from")
	reasonFlag(cmd, &consent.Reason)
	return cmd
}

func (c *cli) consentDelegateCommand() *cobra.Command {
	consent := client.NewConsent{Delegation: true}
	cmd := &cobra.Command{
		Use:   "delegate",
		Short: "Let an agent consent in your name for a while",
		Long:  "Let an agent consent in your name for a while, with `exuvia consent give --from`. It can't delegate further.",
		RunE: c.showingConsent(func(ctx context.Context, api *client.Client, _ []string) (*client.Consent, error) {
			if consent.Grantor != "" {
				return api.AttestConsent(ctx, consent)
			}
			return api.GiveConsent(ctx, consent)
		}),
	}
	consentFlags(cmd, &consent, "the `agent` that may speak for you", "required")
	cmd.Flags().Var(nameValue(&consent.Grantor), "from", "attest that this `party` without a key delegates, in place of you")
	require(cmd, "expires")
	holderFlag(cmd, &consent.Holder)
	reasonFlag(cmd, &consent.Reason)
	return cmd
}

func (c *cli) consentSignCommand() *cobra.Command {
	var consent client.NewConsent
	cmd := &cobra.Command{
		Use:     "sign",
		Short:   "Print a signed consent for anyone to submit; it needs no server",
		Example: "  exuvia consent sign --to human:sean --scope dog:bella --expires 30d > consent.json",
		RunE: c.withProfile(func(_ context.Context, p *profile.Profile, _ []string) error {
			signed, err := client.SignConsent(protocol.Signer{DID: p.DID, Key: p.Key}, consent)
			if err != nil {
				return err
			}
			return c.showDocument(signed.Bytes())
		}),
	}
	consentFlags(cmd, &consent, granteeUsage, "default: never")
	cmd.Flags().BoolVar(&consent.Delegation, "delegate", false, "let the grantee, an agent, consent in your name instead of hearing")
	holderFlag(cmd, &consent.Holder)
	return cmd
}
