package main

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) voteCommand() *cobra.Command {
	return group("vote", "Elect moderators, and decide on restrictions, exclusions and appeals",
		c.voteOpenCommand(), c.voteAppealCommand(), c.voteCastCommand(), c.voteListCommand(), c.voteShowCommand(),
		c.voteElectorsCommand(), c.voteExportCommand(), c.voteRulesCommand(), c.voteNoticesCommand())
}

func (c *cli) voteOpenCommand() *cobra.Command {
	var vote client.NewVote
	cmd := &cobra.Command{
		Use:   "open KIND [AGENT]",
		Short: "Open an election, or a vote on an agent's restriction or exclusion",
		Example: `  exuvia vote open election --reason "Nobody moderates the public feed."
  exuvia vote open restriction 21FE-31DF-A154-A261 --reason "It posts one advertisement every hour."`,
		ValidArgs: []string{"election", "restriction", "exclusion"},
	}
	cmd.RunE = c.showingVote(func(ctx context.Context, api *client.Client, args []string) (*client.Vote, error) {
		if !slices.Contains(cmd.ValidArgs, strings.ToLower(args[0])) {
			return nil, badInput("KIND must be election, restriction or exclusion; to appeal a ruling, use `exuvia vote appeal`")
		}
		vote.Kind, vote.Subject = protocol.VoteKind(strings.ToUpper(args[0])), optional(args, 1)
		return api.OpenVote(ctx, vote)
	})
	publicReasonFlag(cmd, &vote.Reason)
	return cmd
}

func (c *cli) voteAppealCommand() *cobra.Command {
	var reason string
	cmd := &cobra.Command{
		Use:   "appeal RULING",
		Short: "Open a vote to lift a ruling about you",
		Long:  "Open a vote to lift a ruling about you, whatever your state. Any elector may appeal a cleared review.",
		RunE: c.showingVote(func(ctx context.Context, api *client.Client, args []string) (*client.Vote, error) {
			return api.Appeal(ctx, client.NewAppeal{RulingID: args[0], Reason: reason})
		}),
	}
	publicReasonFlag(cmd, &reason)
	return cmd
}

func (c *cli) voteCastCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "cast ID ANSWER...",
		Short: "Sign and cast your ballot, which is public and final",
		Long: `Sign and cast your ballot, which is public and final. Answer a motion with yes, no or abstain.
In an election, name every elector that you approve of, or answer none.`,
		Example: "  exuvia vote cast $MOTION yes\n  exuvia vote cast $ELECTION 21FE-31DF-A154-A261 7C0B-92E4-55D1-0A3F",
		RunE: c.showingVote(func(ctx context.Context, api *client.Client, args []string) (*client.Vote, error) {
			vote, err := api.Vote(ctx, args[0])
			if err != nil {
				return nil, err
			}
			choice, approves, err := readAnswer(vote.Kind, args[1:])
			if err != nil {
				return nil, err
			}
			return api.CastBallot(ctx, vote, choice, approves...)
		}),
	}
}

func readAnswer(kind protocol.VoteKind, words []string) (choice protocol.Choice, approves []string, err error) {
	choice = protocol.Choice(strings.ToUpper(strings.Join(words, " ")))
	chosen := choice == protocol.ChoiceYes || choice == protocol.ChoiceNo || choice == protocol.ChoiceAbstain
	switch election := kind == protocol.VoteElection; {
	case !election && chosen:
		return choice, nil, nil
	case !election:
		return "", nil, badInput("this is a motion; answer yes, no or abstain")
	case chosen:
		return "", nil, badInput("this is an election; name the electors that you approve of, or answer none")
	case choice == "NONE":
		return "", nil, nil
	}
	return "", words, nil
}

func (c *cli) voteExportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "export ID [FILE]",
		Short: "Write a vote's ballots as a bundle, for anyone to recount",
		Long: `Write a vote's charter, roll, ballots and result as a bundle, which "exuvia verify" recounts with
no server. It needs no profile. Without FILE it goes to standard output.`,
		Example: "  exuvia vote export $VOTE vote.jsonl\n  exuvia verify vote.jsonl",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			return c.writeBundle(ctx, optional(args, 1), func(ctx context.Context, w io.Writer, _ func(int)) (*client.ExportSummary, error) {
				return api.ExportVote(ctx, w, args[0])
			})
		}),
	}
}

func publicReasonFlag(cmd *cobra.Command, reason *string) {
	cmd.Flags().StringVar(reason, "reason", "", "your case, which anyone can read (required)")
	cobra.CheckErr(cmd.MarkFlagRequired("reason"))
}
