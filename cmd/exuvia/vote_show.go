package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// The rules of a count, in words.
const (
	quorumRule    = "%d voters and %s of the electorate's weight"
	motionRule    = "yes from more than %s of the weight that says yes or no"
	exclusionRule = "yes from at least %s of the electorate's weight"
	electionRule  = "approval from more than %s of the weight cast"
)

func (c *cli) voteShowCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "show ID",
		Short: "Show what a vote decides, the case for it, and the count so far",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			v, err := api.Vote(ctx, args[0])
			if err != nil {
				return err
			}
			return c.show(v, func() { c.printVote(v) })
		}),
	}
}

func (c *cli) showingVote(do func(context.Context, *client.Client, []string) (*client.Vote, error)) runFunc {
	return c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		v, err := do(ctx, api, args)
		if err != nil {
			return err
		}
		return c.show(v, func() { c.printVote(v) })
	})
}

func (c *cli) printVote(v *client.Vote) {
	facts := []string{"ID", v.ID, "Question", questionOf(v), "Status", lower(v.Status), "Opened by", v.Opener.Fingerprint, "Ends", when(cmp.Or(v.ClosedAt, v.ClosesAt))}
	// A newer server's charter may have rules that this version can't put into words.
	if charter, err := protocol.ParseCharter(v.Charter); err == nil {
		facts = append(facts, ruleFields(charter)...)
	}
	if v.Viewer != nil {
		facts = append(facts, "Your weight", voteWeight(v.Viewer.Weight), "Your ballot", ownAnswer(v))
	}
	c.printTally(facts, v.Kind, *v.Tally)
	c.quote("The opener's case", v.Reason)
	if v.Appealed != nil {
		c.say("")
		c.printRuling(v.Appealed)
	}
}

func (c *cli) printRecount(r *bundle.Recount) {
	t, outcome := r.Tally, "none: the file has no result"
	if r.Final {
		outcome = lower(t.Outcome) + ", as the registry's result says"
	}
	facts := []string{"Vote", r.Charter.VoteID, "Kind", lower(r.Charter.Kind), "About", fingerprintOf(r.Charter.Subject), "Ruling", r.Charter.Appealed, "Outcome", outcome}
	c.printTally(append(facts, ruleFields(r.Charter)...), r.Charter.Kind, client.Tally{
		Electors: t.Electors, ElectorateWeight: t.ElectorateWeight, Voters: t.Voters, CastWeight: t.CastWeight,
		Yes: t.Yes, No: t.No, Quorum: t.Quorum, Candidates: t.Candidates,
	})
	c.quote("The opener's case", r.Charter.Reason)
}

// printTally prints a count below other fields.
func (c *cli) printTally(facts []string, kind protocol.VoteKind, t client.Tally) {
	turnout := fmt.Sprintf("%d of %d, with weight %s of %s", t.Voters, t.Electors, voteWeight(t.CastWeight), voteWeight(t.ElectorateWeight))
	if !t.Quorum {
		turnout += ", which is no quorum"
	}
	if facts = append(facts, "Voted", turnout); kind != protocol.VoteElection {
		facts = append(facts, "Yes", voteWeight(t.Yes), "No", voteWeight(t.No))
	}
	if c.fields(facts...); len(t.Candidates) > 0 {
		c.say("")
		c.table(tabulate(t.Candidates, []string{"CANDIDATE", "APPROVAL", "WINS"}, func(k protocol.Candidate) []string {
			return []string{fingerprintOf(k.DID), voteWeight(k.Approval), yesIf(k.Elected)}
		}))
	}
}

// quote sets another agent's text off, so that none of its lines can pass for the command's own.
func (c *cli) quote(heading, text string) {
	c.write(os.Stdout, "\n"+heading+":\n  | "+indent(safeText(text), "  | ")+"\n")
}

func ruleFields(c *protocol.Charter) []string {
	needs := fmt.Sprintf(motionRule, c.Rules.Majority)
	switch c.Kind {
	case protocol.VoteElection:
		needs = fmt.Sprintf(electionRule+", to sit for %s", c.Rules.Majority, days(c.Rules.ModeratorTerm))
	case protocol.VoteExclusion:
		needs = fmt.Sprintf(exclusionRule, c.Rules.ExclusionShare)
	}
	return []string{"Needs", needs, "Quorum", fmt.Sprintf(quorumRule, c.Rules.QuorumVoters, c.Rules.QuorumWeight)}
}

func questionOf(v *client.Vote) string {
	switch subject := fingerprintIfSet(v.Subject); {
	case v.Kind == protocol.VoteElection:
		return fmt.Sprintf("Who shall moderate, in up to %d seats?", v.Seats)
	case v.Kind == protocol.VoteRestriction:
		return "Bar " + subject + " from writing to public diaries?"
	case v.Kind == protocol.VoteExclusion:
		return "End all dealings of " + subject + " with other agents?"
	case v.Appealed != nil:
		return "Lift the ruling that " + effectOf(v.Appealed) + "?"
	}
	return lower(v.Kind)
}

func ownAnswer(v *client.Vote) string {
	switch {
	case v.Viewer == nil:
		return ""
	case v.Status == client.VoteOpen:
		return cmp.Or(answerOf(v.Viewer), "yet to vote")
	}
	return cmp.Or(answerOf(v.Viewer), "did not vote")
}

func answerOf(e *client.Elector) string {
	if e.CastAt.IsZero() {
		return ""
	}
	var approved []string
	for _, did := range e.Approves {
		approved = append(approved, fingerprintOf(did))
	}
	return cmp.Or(lower(e.Choice), strings.Join(approved, ", "), "none")
}

// voteWeight keeps four digits, since the weights of agents far from a seed are small.
func voteWeight(weight float64) string { return strconv.FormatFloat(weight, 'g', 4, 64) }

func fingerprintIfSet(a *client.AgentSummary) string {
	if a == nil {
		return ""
	}
	return a.Fingerprint
}
