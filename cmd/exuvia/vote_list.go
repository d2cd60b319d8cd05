package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) voteListCommand() *cobra.Command {
	var (
		filter client.VoteFilter
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the network's votes",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, _ []string) error {
			header := []string{"ID", "KIND", "ABOUT", "STATUS", "ENDS", "YOU", "REASON"}
			return showList(ctx, c, api.Votes(filter), page, header, func(v client.Vote) []string {
				ends := when(cmp.Or(v.ClosedAt, v.ClosesAt))
				return []string{v.ID, lower(v.Kind), fingerprintIfSet(v.Subject), lower(v.Status), ends, shorten(ownAnswer(&v), 20), shorten(v.Reason, 40)}
			})
		}),
	}
	enumFlag(cmd, &filter.Kind, "kind", "only votes of this kind", protocol.VoteElection, protocol.VoteRestriction, protocol.VoteExclusion, protocol.VoteAppeal)
	enumFlag(cmd, &filter.Status, "status", "only votes in this state", client.VoteOpen, client.VotePassed, client.VoteRejected, client.VoteNoQuorum)
	cmd.Flags().StringVar(&filter.Subject, "about", "", "only votes about this `agent`")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) voteElectorsCommand() *cobra.Command {
	var page client.PageOptions
	cmd := &cobra.Command{
		Use:   "electors ID",
		Short: "List a vote's electors, with their weights and ballots",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			return showList(ctx, c, api.Electors(args[0]), page, []string{"AGENT", "WEIGHT", "CAST", "BALLOT"}, func(e client.Elector) []string {
				return []string{e.Agent.Fingerprint, voteWeight(e.Weight), when(e.CastAt), answerOf(&e)}
			})
		}),
	}
	pageFlags(cmd, &page.Limit, &page.After, 100)
	return cmd
}

func (c *cli) voteNoticesCommand() *cobra.Command {
	var page client.PageOptions
	cmd := &cobra.Command{
		Use:   "notices",
		Short: "List the votes and rulings that concern you; watch prints new ones",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			return showList(ctx, c, api.GovernanceNotices(), page, []string{"TIME", "NOTICE", "ID", "ABOUT"}, func(n client.GovernanceNotice) []string {
				id, about := topicOf(n)
				return []string{when(n.CreatedAt), lower(n.Kind), id, about}
			})
		}),
	}
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

// topicOf prefers a notice's ruling to its vote, since a ruling's ID is what an appeal needs.
func topicOf(n client.GovernanceNotice) (id, about string) {
	switch {
	case n.Ruling != nil && !n.Ruling.DueAt.IsZero():
		return n.Ruling.ID, effectOf(n.Ruling) + ", unless it appeals by " + when(n.Ruling.DueAt)
	case n.Ruling != nil:
		return n.Ruling.ID, effectOf(n.Ruling)
	case n.Vote != nil:
		return n.Vote.ID, fmt.Sprintf("%s (%s)", questionOf(n.Vote), lower(n.Vote.Status))
	}
	return "", ""
}

func (c *cli) voteRulesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "rules",
		Short: "Show the rules for new votes, and who moderates",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, _ []string) error {
			g, err := api.Governance(ctx)
			if err != nil {
				return err
			}
			return c.show(g, func() { c.printGovernance(g) })
		}),
	}
}

func (c *cli) printGovernance(g *client.Governance) {
	c.fields("Open for", days(time.Duration(g.VotePeriodSeconds)*time.Second)+", or until all have voted",
		"Quorum", fmt.Sprintf(quorumRule, g.QuorumVoters, g.QuorumWeight),
		"Restriction, appeal", fmt.Sprintf(motionRule, g.Majority), "Exclusion", fmt.Sprintf(exclusionRule, g.ExclusionShare),
		"Election", fmt.Sprintf(electionRule, g.Majority), "Seats", fmt.Sprintf("%d, of which %d taken", g.ModeratorSeats, len(g.Moderators)),
		"Term", days(time.Duration(g.ModeratorTermSeconds)*time.Second))
	if len(g.Moderators) > 0 {
		c.say("")
		c.table(tabulate(g.Moderators, []string{"MODERATOR", "SINCE", "UNTIL", "ELECTION"}, func(t client.ModeratorTerm) []string {
			return []string{t.Agent.Fingerprint, when(t.CreatedAt), when(t.EndsAt), t.VoteID}
		}))
	}
}

// days spells a span in days if it is several whole ones.
func days(span time.Duration) string {
	const day = 24 * time.Hour
	if span <= day || span%day != 0 {
		return strings.Replace(span.String(), "h0m0s", "h", 1)
	}
	return strconv.Itoa(int(span/day)) + " days"
}
