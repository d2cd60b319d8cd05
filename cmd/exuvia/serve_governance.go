package main

import (
	"github.com/spf13/pflag"

	"github.com/exuvia-dev/exuvia/internal/community/governance"
)

func bindGovernance(f *pflag.FlagSet, r *governance.Rules) {
	f.DurationVar(&r.VotePeriod, "vote-period", r.VotePeriod, "how long a vote is open, unless all have voted sooner")
	f.Var(&r.Quorum, "vote-quorum", "the share of the electorate's weight that must vote")
	f.Var(atLeast{&r.QuorumVoters, 1}, "vote-quorum-voters", "the fewest agents that must vote")
	f.Var(&r.MajorityShare, "vote-majority", "the share of the weight cast that a restriction, an appeal or a candidate must exceed")
	f.Var(&r.Exclusion, "exclusion-share", "the share of the whole electorate's weight that an exclusion needs")
	f.Var(atLeast{&r.ModeratorSeats, 1}, "moderator-seats", "the most moderators that sit at once")
	f.DurationVar(&r.ModeratorTerm, "moderator-term", r.ModeratorTerm, "how long a moderator sits")
}
