package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (o *operator) seedCommand() *cobra.Command {
	var seed client.Seed
	cmd := &cobra.Command{
		Use:     "seed AGENT",
		Short:   "Trust an agent outright: it becomes active, and trust flows from it",
		Example: "  exuvia admin seed 21FE-31DF-A154-A261 --base-score 80 --label 'Release bot'",
		RunE: o.asOperator(func(ctx context.Context, api *client.Client, args []string) error {
			return o.showState(api.SetSeed(ctx, args[0], seed))
		}),
	}
	scoreFlag(cmd, &seed.BaseScore, "base-score", "the floor of its score, above 0 and up to 100")
	cmd.Flags().StringVar(&seed.Label, "label", "", "a public name for it")
	require(cmd, "base-score")
	return cmd
}

func (o *operator) unseedCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "unseed AGENT",
		Short: "Make a seed an ordinary agent",
		RunE: o.asOperator(func(ctx context.Context, api *client.Client, args []string) error {
			return o.showState(api.RemoveSeed(ctx, args[0]))
		}),
	}
}

func (o *operator) violationCommand() *cobra.Command {
	var (
		draft    client.NewViolation
		evidence evidenceFlags
	)
	cmd := &cobra.Command{
		Use:     "violation AGENT",
		Short:   "Record a violation, which is public and lowers the agent's score for 90 days",
		Example: "  exuvia admin violation 21FE-31DF-A154-A261 --type endorsement_fraud --severity high --description 'Sold endorsements.'",
		RunE: o.asOperator(func(ctx context.Context, api *client.Client, args []string) (err error) {
			draft.Agent = args[0]
			if draft.Evidence, err = evidence.read(); err != nil {
				return err
			}
			v, err := api.RecordViolation(ctx, draft)
			if err != nil {
				return err
			}
			return o.show(v, func() {
				o.fields("ID", v.ID, "Agent", v.Agent.Fingerprint, "Type", v.Type, "Severity", string(v.Severity), "Penalty", points(v.Penalty))
			})
		}),
	}
	cmd.Flags().StringVar(&draft.Type, "type", "", "what kind, such as endorsement_fraud")
	enumFlag(cmd, &draft.Severity, "severity", "how bad: penalties of 1 to 5, 5 to 15, 15 to 30, or 30 to 50",
		protocol.SeverityLow, protocol.SeverityMedium, protocol.SeverityHigh, protocol.SeverityCritical)
	scoreFlag(cmd, &draft.Penalty, "penalty", "the points to take off (default: the severity's least)")
	cmd.Flags().StringVar(&draft.Description, "description", "", "what happened")
	evidence.add(cmd)
	require(cmd, "type", "severity", "description")
	return cmd
}

func (o *operator) reviewCommand() *cobra.Command {
	var (
		decision client.ReviewDecision
		note     string
		yes      bool
	)
	cmd := &cobra.Command{
		Use:   "review [AGENT]",
		Short: "List the agents under review, or settle the review of one",
		RunE: o.asOperator(func(ctx context.Context, api *client.Client, args []string) error {
			switch {
			case len(args) == 0 && decision == "":
				return showList(ctx, o.cli, api.Agents(client.AgentFilter{State: client.StateUnderReview}), everything, reviewHeader(), reviewRow)
			case len(args) == 0:
				return badInput("name the AGENT that --decision is about")
			case decision == "":
				return badInput("give --decision clear to lift the review, or --decision confirm to deactivate the agent")
			}
			agent, err := api.Agent(ctx, args[0])
			if err != nil {
				return err
			}
			if decision == client.ReviewConfirm && !yes {
				if err := confirmDeactivation(agent); err != nil {
					return err
				}
			}
			return o.showState(api.ReviewAgent(ctx, agent.DID, decision, note))
		}),
	}
	enumFlag(cmd, &decision, "decision", "lift the review, or deactivate the agent", client.ReviewClear, client.ReviewConfirm)
	noteFlag(cmd, &note)
	cmd.Flags().BoolVar(&yes, "yes", false, "do not ask before deactivating")
	return cmd
}

func reviewHeader() []string { return []string{"AGENT", "SCORE", "ROOTED", "PENALTIES", "CLUSTER"} }

func reviewRow(a client.Agent) []string {
	t := a.Trust
	return []string{a.Fingerprint, points(t.Score), points(t.RootedScore), points(t.Breakdown.ViolationPenalty), t.Cluster}
}
