package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) iprCommand() *cobra.Command {
	cmd := group("ipr", "Attest outputs, report how they turned out, and verify those of others",
		c.iprSubmitCommand(), c.iprRecordCommand(), c.iprOutcomeCommand(), c.iprGetCommand(), c.iprListCommand(),
		&cobra.Command{Use: "verify AGENT OUTPUT", Short: "Check that an agent attested an output, and that this is anchored", RunE: c.asAnyone(c.verifyIPR)},
		&cobra.Command{
			Use: "check ID", Short: "Hold a stored record against its signature and the blockchain",
			RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
				return c.showAnchorCheck(api.CheckIPR(ctx, args[0]))
			}),
		},
		&cobra.Command{Use: "calibration [AGENT]", Short: "Set an agent's confidence beside its outcomes", RunE: c.asAnyone(c.showCalibration)},
		&cobra.Command{Use: "stats", Short: "Count the records of all agents", RunE: c.asAnyone(c.showIPRStats)})
	cmd.Long = `An IPR (Interaction Proof Record) is an agent's signed, public word that it produced an output.
An OUTPUT or OUTCOME is a file, - for standard input, or sha256: and 64 hex digits.`
	return cmd
}

func (c *cli) showIPR(r *client.IPR, err error) error {
	if err != nil {
		return err
	}
	if r.Duplicate {
		c.hint("You have attested this output before. That record stands, and this is it.")
	}
	return c.show(r, func() { c.fields(iprFields(r)...) })
}

func iprFields(r *client.IPR) []string {
	return []string{
		"ID", r.ID, "Agent", r.Agent.Fingerprint, "Output", r.OutputHash.String(), "Type", r.OutputType, "Confidence", number(r.Confidence),
		"Produced", when(r.ProducedAt), "Hash", r.Hash.String(), "Anchor", anchorState(r.Anchor), "Outcome", outcomeOf(r), "Void since", when(r.VoidedAt),
	}
}

func outcomeOf(r *client.IPR) string {
	switch {
	case r.Outcome == nil:
		return ""
	case r.Outcome.Correct:
		return "correct (self-reported)"
	}
	return "wrong (self-reported)"
}

func (c *cli) iprGetCommand() *cobra.Command {
	var document bool
	cmd := &cobra.Command{
		Use:   "get ID",
		Short: "Show a record",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			record, err := api.IPR(ctx, args[0])
			if err == nil && document {
				return c.showDocument(record.Document)
			}
			return c.showIPR(record, err)
		}),
	}
	cmd.Flags().BoolVar(&document, "document", false, "print the signed record")
	return cmd
}

func (c *cli) iprListCommand() *cobra.Command {
	var page client.PageOptions
	cmd := &cobra.Command{
		Use:   "list [AGENT]",
		Short: "List an agent's records, newest first",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			agent, err := findAgent(ctx, api, args)
			if err != nil {
				return err
			}
			return showList(ctx, c, api.IPRs(agent.DID), page, []string{"ID", "PRODUCED", "TYPE", "CONFIDENCE", "OUTCOME", "ANCHOR"}, func(r client.IPR) []string {
				return []string{r.ID, when(r.ProducedAt), r.OutputType, number(r.Confidence), outcomeOf(&r), anchorState(r.Anchor)}
			})
		}),
	}
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) verifyIPR(ctx context.Context, api *client.Client, args []string) error {
	output, err := hashArgument(args[1])
	if err != nil {
		return err
	}
	v, err := api.VerifyIPR(ctx, args[0], output)
	if err != nil {
		return err
	}
	err = c.show(v, func() {
		if v.Verified && v.IPR != nil {
			c.fields(append([]string{"Verified", "by the server"}, iprFields(v.IPR)...)...)
		}
	})
	if err != nil || v.Verified {
		return err
	}
	return notVerified(v.Reason, "%s", v.Message)
}

func (c *cli) showCalibration(ctx context.Context, api *client.Client, args []string) error {
	agent, err := findAgent(ctx, api, args)
	if err != nil {
		return err
	}
	r, err := api.Calibration(ctx, agent.DID)
	if err != nil {
		return err
	}
	return c.show(r, func() {
		c.fields("Anchored records", strconv.Itoa(r.Anchored), "Self-reported outcomes", fmt.Sprintf("%d correct of %d", r.Correct, r.Outcomes),
			"Calibration score", points(r.Accuracy), "Inflated", yesIf(r.Inflated), "Bonus", points(r.Bonus))
		if len(r.Bands) > 0 {
			c.say("")
			c.table(tabulate(r.Bands, []string{"CONFIDENCE", "OUTCOMES", "MEAN CONFIDENCE", "ACCURACY"}, func(b client.CalibrationBand) []string {
				return []string{points(b.From) + " to " + points(b.To), strconv.Itoa(b.Outcomes), points(b.MeanConfidence), points(b.Accuracy)}
			}))
		}
	})
}

func (c *cli) showIPRStats(ctx context.Context, api *client.Client, _ []string) error {
	s, err := api.IPRStats(ctx)
	if err != nil {
		return err
	}
	return c.show(s, func() {
		c.fields("Records", strconv.Itoa(s.Total), "Anchored", strconv.Itoa(s.Anchored), "Pending", strconv.Itoa(s.Pending),
			"Void", strconv.Itoa(s.Void), "Agents", strconv.Itoa(s.Agents), "Mean confidence", points(s.AverageConfidence))
	})
}
