package main

import (
	"cmp"
	"context"
	"net/netip"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// envelopeFlags describe an authorization envelope.
type envelopeFlags struct {
	draft       protocol.EnvelopeDraft
	delegable   bool
	hours, zone string
	networks    []string

	minScore          *decimal.Decimal
	onBreach, checkOn string
}

func (c *cli) authorizeCommand() *cobra.Command {
	var f envelopeFlags
	cmd := &cobra.Command{
		Use:   "authorize AGENT",
		Short: "Sign an authorization envelope, with limits on where, when and how often",
		Long: `Sign an authorization envelope for an agent, with you as its principal. It counts once the agent
has run "exuvia principal accept" for you.`,
		Example: `  exuvia credential authorize 21FE-31DF-A154-A261 --permission shopping:purchase --max-value 500 --currency USDC \
    --country CH,DE --hours 08:00-22:00 --timezone Europe/Zurich --transactions-per-day 10 --min-score 40 --on-breach suspend`,
		RunE: c.asSigner(func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) error {
			f.draft.Subject = args[0]
			if f.delegable {
				f.draft.Grant.DelegationDepth = 1
			}
			if err := cmp.Or(f.readWindow(), f.readNetworks(), f.readPolicy()); err != nil {
				return err
			}
			return c.showCredential(api.Authorize(ctx, key, f.draft))
		}),
	}
	f.add(cmd)
	require(cmd, "permission")
	return cmd
}

func (f *envelopeFlags) add(cmd *cobra.Command) {
	limits := &f.draft.Constraints
	grantFlags(cmd, &f.draft.Grant)
	expiresFlag(cmd, &f.draft.ExpiresAt, "90d")
	cmd.Flags().BoolVar(&f.delegable, "delegable", false, "let the agent hand it on, once")
	cmd.Flags().StringSliceVar(&limits.Countries, "country", nil, "only from these countries, as two-letter codes")
	cmd.Flags().StringSliceVar(&f.networks, "network", nil, "only from these IP addresses or networks, such as 203.0.113.0/24")
	cmd.Flags().StringVar(&f.hours, "hours", "", "only in this part of the day, such as 08:00-22:00")
	cmd.Flags().StringVar(&f.zone, "timezone", "", "the IANA `zone` of --hours (default: UTC)")
	countFlag(cmd, &limits.RequestsPerHour, "requests-per-hour", "the most requests in an hour")
	countFlag(cmd, &limits.TransactionsPerDay, "transactions-per-day", "the most transactions in a day")
	decimalFlag(cmd, &f.minScore, "min-score", "the least reference score that the agent must keep")
	enumFlag(cmd, &f.onBreach, "on-breach", "what the registry does under --min-score (default: notify)",
		protocol.ActionSuspend, protocol.ActionRevoke, protocol.ActionNotify)
	enumFlag(cmd, &f.checkOn, "check-on", "the only event at which it checks --min-score (default: both)", "score", "violation")
}

func (f *envelopeFlags) readWindow() error {
	if f.hours == "" && f.zone == "" {
		return nil
	}
	start, end, ok := strings.Cut(f.hours, "-")
	if !ok {
		return badInput("give --hours as a start and an end, such as 08:00-22:00")
	}
	zone, err := time.LoadLocation(f.zone)
	if err != nil {
		return badInput("--timezone takes an IANA zone such as Europe/Zurich, not %q", f.zone)
	}
	f.draft.Constraints.Window = &protocol.TimeWindow{Start: start, End: end, Zone: zone}
	return nil
}

func (f *envelopeFlags) readNetworks() error {
	for _, text := range f.networks {
		network, err := netip.ParsePrefix(text)
		if err != nil {
			address, err := netip.ParseAddr(text)
			if err != nil {
				return badInput("--network takes an IP address or a network such as 203.0.113.0/24, not %q", text)
			}
			network = netip.PrefixFrom(address, address.BitLen())
		}
		f.draft.Constraints.Networks = append(f.draft.Constraints.Networks, network)
	}
	return nil
}

func (f *envelopeFlags) readPolicy() error {
	if f.minScore != nil {
		f.draft.Policy = &protocol.Policy{
			MinimumScore: *f.minScore, Action: cmp.Or(f.onBreach, protocol.ActionNotify),
			OnScoreChange: f.checkOn != "violation", OnViolation: f.checkOn != "score",
		}
	} else if f.onBreach != "" || f.checkOn != "" {
		return badInput("--on-breach and --check-on need a --min-score")
	}
	return nil
}
