// Package lifecycle moves agents between their states.
//
//	REGISTERED ──▶ ACTIVE ◀──▶ SUSPENDED ──── 90 days ────┐
//	                 ▲                                    ▼
//	                 └─────▶ UNDER_REVIEW ─ confirmed ─▶ DEACTIVATED
//
// The automatic steps are one pure function of an agent's present facts, so it
// does not matter how late or how often it is applied. The operator can also
// suspend a registered agent, penalties can put one under review, and any agent
// can be deactivated on request.
package lifecycle

import (
	"time"

	"github.com/exuvia-dev/exuvia/ent/agent"
)

const (
	// What Tier 1 takes. An endorsement implies the interaction that it asks for too.
	leastEndorsers = 2
	leastScore     = 20
	// MostPenalties is what an agent may gather in 90 days without a review.
	MostPenalties     = 50
	longestSuspension = 90 * 24 * time.Hour
)

// Facts are what the rules know of an agent.
type Facts struct {
	State     agent.State
	Since     time.Time
	Activated bool
	// Held says that the operator has suspended it.
	Held      bool
	Seed      bool
	Score     float64
	Endorsers int
	// Flagged and Penalised leave out what a review has cleared.
	Flagged, Penalised bool
	// Breached says that a policy in force demands its suspension.
	Breached bool
}

// step is a change of state and its reason.
type step struct {
	to     agent.State
	reason string
}

func (f Facts) earnsTier1() bool {
	return f.Seed || f.Endorsers >= leastEndorsers && f.Score >= leastScore
}

// free is the state of an agent that nothing restricts.
func (f Facts) free() agent.State {
	if f.Activated {
		return agent.StateActive
	}
	return agent.StateRegistered
}

// next returns the step that is due, if there is one.
func (f Facts) next(now time.Time) (step, bool) {
	registered, active, suspended := f.State == agent.StateRegistered, f.State == agent.StateActive, f.State == agent.StateSuspended
	switch {
	case (registered || active) && f.Held:
		return step{agent.StateSuspended, "suspended_by_operator"}, true
	case (registered || active) && f.Penalised:
		return step{agent.StateUnderReview, "violations"}, true
	case registered && f.Seed:
		return step{agent.StateActive, "seed"}, true
	case registered && f.earnsTier1():
		return step{agent.StateActive, "upgraded"}, true
	case active && f.Flagged:
		return step{agent.StateUnderReview, "sybil_cluster"}, true
	case active && f.Breached:
		return step{agent.StateSuspended, "policy_breached"}, true
	case suspended && !f.Held && !f.Breached:
		return step{f.free(), "policy_met"}, true
	case suspended && now.Sub(f.Since) >= longestSuspension:
		return step{agent.StateDeactivated, "suspension_expired"}, true
	}
	return step{}, false
}
