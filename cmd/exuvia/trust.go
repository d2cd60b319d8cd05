package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) trustCommand() *cobra.Command {
	cmd := group("trust", "Show scores, endorse agents and verify them")
	addSection(cmd, "Standing", c.trustShowCommand(), c.historyCommand(), c.violationsCommand(), c.endorseCommand(), c.endorsementsCommand())
	addSection(cmd, "Declarations", c.declareCommand(), c.denounceCommand(), c.withdrawCommand(), c.declarationsCommand())
	addSection(cmd, "Network", c.discoverCommand(), c.graphCommand(), c.pathCommand(), c.leaderboardCommand(), c.agentsCommand(), c.statsCommand(), c.simulateCommand())
	addSection(cmd, "Verification", c.challengeCommand(), c.answerCommand(), c.verifyCommand(), c.confirmCommand())
	addSection(cmd, "Disclosure", c.discloseCommand(), c.undiscloseCommand(), c.disclosuresCommand(), c.disclosureCommand())
	return cmd
}

// aboutAgent runs an action on the agent that the argument names, and without one on the caller.
func (c *cli) aboutAgent(do func(context.Context, *client.Client, *client.Agent) error) runFunc {
	return c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
		agent, err := findAgent(ctx, api, args)
		if err != nil {
			return err
		}
		return do(ctx, api, agent)
	})
}

func (c *cli) trustShowCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "show [AGENT]",
		Short: "Show an agent's scores and state, and what they come from",
		RunE: c.aboutAgent(func(ctx context.Context, api *client.Client, agent *client.Agent) error {
			paths, err := api.SeedPaths(ctx, agent.DID)
			if err != nil {
				return err
			}
			capacity, err := api.Capacity(ctx, agent.DID)
			if err != nil {
				return err
			}
			result := struct {
				*client.Agent
				Paths    [][]client.AgentSummary `json:"paths"`
				Capacity *client.Capacity        `json:"capacity"`
			}{agent, paths, capacity}
			return c.show(result, func() {
				fields := append(standingFields(agent), "Capacity", capacityTerms(capacity))
				for _, path := range paths {
					if len(path) > 1 { // A seed's path to itself says nothing new.
						fields = append(fields, "From a seed", strings.Join(fingerprints(path), " > "))
					}
				}
				c.fields(fields...)
			})
		}),
	}
}

func standingFields(a *client.Agent) []string {
	t := a.Trust
	fields := []string{"Agent", a.Fingerprint, "State", lower(a.State), "Sanctions", sanctions(a), "Seed", seedTerms(a.Seed), "Score", graded(t.Score, t.Grade)}
	fields = append(fields, breakdownFields(t.Breakdown)...)
	if t.SybilFlag {
		fields = append(fields, "Sybil cluster", t.Cluster)
	}
	return append(fields,
		"Endorsements", strconv.Itoa(t.EndorsementCount), "Endorsers", strconv.Itoa(t.EndorserCount), "Verticals", strconv.Itoa(t.UniqueVerticals),
		"Rooted score", points(t.RootedScore), "Weight", fmt.Sprintf("%.4g", t.Weight))
}

func breakdownFields(b client.ScoreBreakdown) []string {
	fields := []string{"Direct", points(b.Direct) + " × 0.6", "Propagated", points(b.Propagated) + " × 0.3", "Cross-vertical", points(b.CrossVerticalBonus) + " × 0.1"}
	add := func(label string, term float64) {
		if term != 0 {
			fields = append(fields, label, points(term))
		}
	}
	add("Interaction bonus", b.InteractionBonus)
	add("Sybil penalty", -b.SybilPenalty)
	add("Diversity penalty", -b.DiversityPenalty)
	add("Violation penalty", -b.ViolationPenalty)
	if b.SeedFloor {
		fields = append(fields, "Seed floor", "raises the score to the base")
	}
	return fields
}

func seedTerms(s *client.Seed) string {
	if s == nil {
		return ""
	}
	return strings.TrimSuffix("base "+points(s.BaseScore)+", "+s.Label, ", ")
}

func capacityTerms(c *client.Capacity) string {
	if c == nil {
		return ""
	}
	return fmt.Sprintf("vouchers %d, agents to share with %d (%.3g × the base)", c.Vouchers, c.Shares, c.Factor)
}

func sanctions(a *client.Agent) string {
	var imposed []string
	if a.Excluded {
		imposed = append(imposed, "excluded")
	}
	if a.PublishingRestricted {
		imposed = append(imposed, "barred from publishing")
	}
	return strings.Join(imposed, ", ")
}

func fingerprints(agents []client.AgentSummary) (names []string) {
	for _, a := range agents {
		names = append(names, a.Fingerprint)
	}
	return names
}

func (c *cli) historyCommand() *cobra.Command {
	var (
		states bool
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "history [AGENT]",
		Short: "List the changes of an agent's score, or of its state",
		RunE: c.aboutAgent(func(ctx context.Context, api *client.Client, agent *client.Agent) error {
			if states {
				return showList(ctx, c, api.StateChanges(agent.DID), page, []string{"WHEN", "FROM", "TO", "REASON", "NOTE"}, func(s client.StateChange) []string {
					return []string{when(s.CreatedAt), lower(s.Previous), lower(s.Current), s.Reason, s.Note}
				})
			}
			return showList(ctx, c, api.ScoreHistory(agent.DID), page, []string{"WHEN", "FROM", "TO", "ROOTED"}, func(s client.ScoreChange) []string {
				return []string{when(s.CreatedAt), points(s.Previous), points(s.Current), points(s.RootedScore)}
			})
		}),
	}
	cmd.Flags().BoolVar(&states, "states", false, "list the changes of its state")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) violationsCommand() *cobra.Command {
	var page client.PageOptions
	cmd := &cobra.Command{
		Use:   "violations [AGENT]",
		Short: "List an agent's violations",
		RunE: c.aboutAgent(func(ctx context.Context, api *client.Client, agent *client.Agent) error {
			return showList(ctx, c, api.Violations(agent.DID), page, []string{"WHEN", "TYPE", "SEVERITY", "PENALTY", "DESCRIPTION"}, func(v client.Violation) []string {
				return []string{when(v.CreatedAt), shorten(v.Type, 30), string(v.Severity), points(v.Penalty), v.Description}
			})
		}),
	}
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}
