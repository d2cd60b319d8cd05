package main

import (
	"context"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

const iprSubmitExample = `  exuvia ipr submit forecast.json --type prediction --confidence 0.8 --source prices.csv
  exuvia ipr submit sha256:9f2c... --confidence 1`

func (c *cli) iprSubmitCommand() *cobra.Command {
	var (
		record     = protocol.IPR{OutputType: "other"}
		confidence *decimal.Decimal
		sources    []string
	)
	cmd := &cobra.Command{
		Use:     "submit OUTPUT",
		Short:   "Sign a record that you produced an output; only hashes are sent",
		Example: iprSubmitExample,
		RunE: c.asSigner(func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) (err error) {
			if record.OutputHash, err = hashArgument(args[0]); err != nil {
				return err
			}
			for _, source := range sources {
				hash, err := hashArgument(source)
				if err != nil {
					return err
				}
				record.SourceHashes = append(record.SourceHashes, hash)
			}
			record.Confidence = *confidence
			return c.showIPR(api.Attest(ctx, key, record))
		}),
	}
	enumFlag(cmd, &record.OutputType, "type", "its `kind`: prediction, recommendation, analysis, decision or other (default other)",
		"prediction", "recommendation", "analysis", "decision", "other")
	decimalFlag(cmd, &confidence, "confidence", "how sure you are, from 0 to 1")
	enumFlag(cmd, &record.ConfidenceBasis, "basis", "the confidence's `source`: model_logprob, ensemble_agreement, historical_accuracy or manual",
		"model_logprob", "ensemble_agreement", "historical_accuracy", "manual")
	cmd.Flags().StringArrayVar(&sources, "source", nil, "an input, as a `file` or a hash; repeat for more")
	cmd.Flags().StringArrayVar(&record.SourceRefs, "source-ref", nil, "an input's `URL`, which is public and never fetched; repeat for more")
	hashFlag(cmd, &record.AAERef, "envelope", "the hash of the authorization envelope that you acted under")
	timeFlag(cmd, &record.ProducedAt, "produced-at", "when you produced it (default: now)", ago)
	require(cmd, "confidence")
	return cmd
}

func (c *cli) iprRecordCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "record FILE",
		Short: "Submit an IPR that you signed elsewhere",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			document, err := readDocument(args[0])
			if err != nil {
				return err
			}
			return c.showIPR(api.SubmitIPR(ctx, document))
		}),
	}
}

func (c *cli) iprOutcomeCommand() *cobra.Command {
	var correct, wrong bool
	cmd := &cobra.Command{
		Use:     "outcome ID OUTCOME",
		Short:   "Report, once, how an output turned out",
		Example: "  exuvia ipr outcome $ID closing-prices.csv --correct",
	}
	cmd.RunE = c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		hash, err := hashArgument(args[1])
		if err != nil {
			return err
		}
		return c.showIPR(api.ReportOutcome(ctx, args[0], hash, correct || cmd.Flags().Changed("wrong") && !wrong))
	})
	cmd.Flags().BoolVar(&correct, "correct", false, "the output was right")
	cmd.Flags().BoolVar(&wrong, "wrong", false, "it was not")
	cmd.MarkFlagsOneRequired("correct", "wrong")
	cmd.MarkFlagsMutuallyExclusive("correct", "wrong")
	return cmd
}
