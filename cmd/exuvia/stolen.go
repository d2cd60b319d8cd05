package main

import (
	"context"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) keyStolenCommand() *cobra.Command {
	var since time.Time
	cmd := &cobra.Command{
		Use:   "stolen [KEY]",
		Short: "Revoke what a retired key has signed since it was stolen",
		Long: `Revoke the credentials, endorsements, interaction proofs, IPRs and declarations that the registry has
received from a retired key since it was stolen. KEY is its public key, by default the one that you retired
last. For the current key, use "exuvia key rotate --stolen-since".`,
		Example: "  exuvia key stolen --since 7d",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			text := optional(args, 0)
			if len(args) == 0 {
				me, err := api.Viewer(ctx)
				if err != nil {
					return err
				}
				if len(me.Keys) < 2 {
					return refusal(client.CodeConflict, "you have no retired key; if the current one is stolen, run `exuvia key rotate --stolen-since TIME`")
				}
				text = me.Keys[len(me.Keys)-2].PublicKey
			}
			key, err := protocol.ParsePublicKey(text)
			if err != nil {
				return badInput("KEY: %v", err)
			}
			return c.reportStolen(ctx, api, key, since)
		}),
	}
	timeFlag(cmd, &since, "since", "the earliest time at which it may have been stolen, such as 2024-01-31 or 7d", ago)
	require(cmd, "since")
	return cmd
}

func (c *cli) reportStolen(ctx context.Context, api *client.Client, key protocol.PublicKey, since time.Time) error {
	report, err := api.ReportStolenKey(ctx, key, since)
	if err != nil {
		return err
	}
	return c.show(report, func() {
		c.fields("Stolen key", key.String(), "Credentials revoked", strconv.Itoa(report.CredentialsRevoked),
			"Interactions voided", strconv.Itoa(report.InteractionsVoided), "IPRs voided", strconv.Itoa(report.IPRsVoided),
			"Declarations withdrawn", strconv.Itoa(report.DeclarationsWithdrawn))
		c.hint("If the thief had the whole profile, also run `exuvia recover`, which ends its credentials and all API keys.")
	})
}
