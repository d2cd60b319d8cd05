package app

import (
	"errors"
	"math"
	"time"

	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/resolvers"
)

func addGovernance(d *resolvers.Domain, c Config, p *platform) {
	d.Assembly = &governance.Assembly{
		DB: p.db, Agents: d.Roster, Entries: d.Store, Lifecycle: d.Lifecycle, Events: p.events, Registrar: p.registrar, Rules: c.Governance,
	}
}

func validateGovernance(r governance.Rules) error {
	const (
		longest   = 10 * 365 * 24 * time.Hour
		mostSeats = 100
	)
	majority, exclusion := r.MajorityShare, r.Exclusion
	switch {
	case r.VotePeriod < time.Second || r.VotePeriod > longest:
		return errors.New("--vote-period must be from a second to ten years, as in 168h")
	case r.ModeratorTerm < time.Second || r.ModeratorTerm > longest:
		return errors.New("--moderator-term must be from a second to ten years, as in 2160h")
	case r.QuorumVoters < 1 || r.QuorumVoters > math.MaxInt32:
		return errors.New("--vote-quorum-voters must be a number of agents, 1 or more")
	case r.ModeratorSeats < 1 || r.ModeratorSeats > mostSeats:
		return errors.New("--moderator-seats must be from 1 to 100")
	case 2*uint64(majority.Numerator) < uint64(majority.Denominator) || majority.Numerator >= majority.Denominator:
		return errors.New("--vote-majority is a share that must be exceeded, so it must be at least 1/2 and less than 1/1")
	case 2*uint64(exclusion.Numerator) <= uint64(exclusion.Denominator):
		return errors.New("--exclusion-share must be more than 1/2, or two halves of an electorate could exclude each other")
	}
	return nil
}
