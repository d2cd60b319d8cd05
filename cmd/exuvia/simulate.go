package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/internal/trust/simulate"
)

func (c *cli) simulateCommand() *cobra.Command {
	var path string
	var seeds []string
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Score a CSV file of ratings as the server would, with no server",
		Long: `Score a CSV file of ratings as the server would, with no server. Each row is source,target,rating,
and a header and further columns are optional. A rating is from -10 to 10: a tenth of it is the
confidence of an endorsement, and a negative one is a denouncement. Seeds have the base score 80.

It prints CSV with the columns id, score, rooted_score, weight and sybil_flag, by falling weight.`,
		Example: "  exuvia trust simulate --ratings ratings.csv --seeds alice,bob",
		RunE: func(*cobra.Command, []string) error {
			var file io.Reader = os.Stdin
			name := "standard input"
			if path != "-" {
				f, err := os.Open(path) //nolint:gosec // The user names the file.
				if err != nil {
					return err
				}
				defer f.Close()
				file, name = f, path
			}
			ratings, err := simulate.ReadRatings(file)
			if err != nil {
				return badInput("%s: %v", name, err)
			}
			standings, err := simulate.Run(ratings, seeds)
			if err != nil {
				return badInput("--seeds: %v", err)
			}
			return c.show(standings, func() { c.write(os.Stdout, escapeUnsafe(simulate.CSV(standings))) })
		},
	}
	cmd.Flags().StringVar(&path, "ratings", "", "the CSV `file`, or - for standard input (required)")
	cmd.Flags().StringSliceVar(&seeds, "seeds", nil, "the `ids` that trust starts from, separated by commas (required)")
	cobra.CheckErr(cmd.MarkFlagRequired("ratings"))
	cobra.CheckErr(cmd.MarkFlagRequired("seeds"))
	return cmd
}
