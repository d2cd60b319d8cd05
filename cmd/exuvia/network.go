package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) graphCommand() *cobra.Command {
	var opts client.GraphOptions
	cmd := &cobra.Command{
		Use:   "graph [AGENT]",
		Short: "Show the agents around one, and the endorsements and vouches among them",
		RunE: c.aboutAgent(func(ctx context.Context, api *client.Client, agent *client.Agent) error {
			if opts.Hops < 1 || opts.Limit < 1 {
				return badInput("--hops and --limit start at 1")
			}
			graph, err := api.TrustGraph(ctx, agent.DID, opts)
			if err != nil {
				return err
			}
			return c.show(graph, func() { c.printGraph(graph) })
		}),
	}
	cmd.Flags().IntVar(&opts.Hops, "hops", 2, "how far to go in either direction, up to 4")
	cmd.Flags().IntVar(&opts.Limit, "limit", maxPage, "the most agents to show")
	verticalFlag(cmd, &opts.Vertical, "only this vertical's endorsements")
	return cmd
}

func (c *cli) printGraph(g *client.Graph) {
	c.table(tabulate(g.Nodes, append([]string{"HOP"}, agentHeader()...), func(n client.GraphNode) []string {
		return append([]string{strconv.Itoa(n.Hop)}, agentRow(n.Agent)...)
	}))
	if len(g.Edges) > 0 {
		c.say("")
		c.table(tabulate(g.Edges, []string{"FROM", "TO", "KIND", "VERTICAL", "CONFIDENCE"}, func(e client.GraphEdge) []string {
			return []string{fingerprintOf(e.From), fingerprintOf(e.To), lower(e.Kind), e.Vertical, ifSet(e.Confidence)}
		}))
	}
	if g.Truncated {
		c.hint("Some agents or links within reach are left out.")
	}
}

// fingerprintOf respells a DID as the tables name agents.
func fingerprintOf(did string) string {
	ref, err := protocol.ParseRef(did)
	if err != nil {
		return did
	}
	return ref.ID.Fingerprint()
}

func (c *cli) pathCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "path FROM TO",
		Short: "Show a shortest chain of endorsements from one agent to another",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			path, err := api.TrustPath(ctx, args[0], args[1])
			if err != nil {
				return err
			}
			if path == nil {
				return refusal(client.CodeNotFound, "no chain of up to six active endorsements leads from %s to %s", args[0], args[1])
			}
			return c.show(client.Page[client.Endorsement]{Items: path, Total: len(path)}, func() {
				if len(path) == 0 {
					c.hint("FROM and TO are the same agent.")
					return
				}
				c.table(tabulate(path, endorsementHeader(), endorsementRow))
			})
		}),
	}
}

func (c *cli) leaderboardCommand() *cobra.Command {
	var (
		by   client.Ranking
		page client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "leaderboard",
		Short: "List the most trusted agents",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, _ []string) error {
			return showList(ctx, c, api.Leaderboard(by), page, agentHeader(), agentRow)
		}),
	}
	enumFlag(cmd, &by, "by", "what to rank by (default: rooted_score)", client.ByRootedScore, client.ByScore)
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) agentsCommand() *cobra.Command {
	var (
		filter client.AgentFilter
		seed   bool
		page   client.PageOptions
	)
	cmd := &cobra.Command{Use: "agents", Short: "List all agents, newest first"}
	cmd.RunE = c.asAnyone(func(ctx context.Context, api *client.Client, _ []string) error {
		filter.Seed = given(cmd, "seed", seed)
		return showList(ctx, c, api.Agents(filter), page, agentHeader(), agentRow)
	})
	enumFlag(cmd, &filter.State, "state", "only those in this state",
		client.StateRegistered, client.StateActive, client.StateSuspended, client.StateUnderReview, client.StateDeactivated)
	cmd.Flags().BoolVar(&seed, "seed", false, "only the seeds, or with =false only the others")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func agentHeader() []string {
	return []string{"AGENT", "STATE", "SCORE", "GRADE", "ROOTED", "ENDORSERS", "SEED"}
}

func agentRow(a client.Agent) []string {
	t := a.Trust
	return []string{a.Fingerprint, lower(a.State), points(t.Score), t.Grade, points(t.RootedScore), strconv.Itoa(t.EndorserCount), shorten(seedTerms(a.Seed), 50)}
}

func (c *cli) statsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "stats",
		Short: "Show the network in figures, and the registry's identity",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, _ []string) error {
			s, err := api.NetworkStats(ctx)
			if err != nil {
				return err
			}
			registry, err := api.Registry(ctx)
			if err != nil {
				return err
			}
			result := struct {
				*client.NetworkStats
				Registry *client.Registry `json:"registry"`
			}{s, registry}
			return c.show(result, func() {
				c.fields("Agents", strconv.Itoa(s.Agents), "Active", strconv.Itoa(s.ActiveAgents), "Seeds", strconv.Itoa(s.Seeds),
					"Reached by seeds", strconv.Itoa(s.RootedAgents), "Flagged", strconv.Itoa(s.FlaggedAgents),
					"Endorsements", strconv.Itoa(s.Endorsements), "Interactions", strconv.Itoa(s.Interactions), "Vouches", strconv.Itoa(s.Vouches),
					"Average score", points(s.AverageScore), "Registry", registry.DID, "Registry key", registry.PublicKey.String())
			})
		}),
	}
}
