package app

import (
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/community/governance"
)

func TestRulesThatCannotGovernAreRefused(t *testing.T) {
	if err := Defaults().validate(); err != nil {
		t.Fatal(err)
	}
	for flag, spoil := range map[string]func(*governance.Rules){
		"--vote-period":        func(r *governance.Rules) { r.VotePeriod = 0 },
		"--vote-quorum-voters": func(r *governance.Rules) { r.QuorumVoters = 0 },
		"--vote-majority":      func(r *governance.Rules) { r.MajorityShare.Denominator = 3 },
		"--exclusion-share":    func(r *governance.Rules) { r.Exclusion.Denominator = 4 },
		"--moderator-seats":    func(r *governance.Rules) { r.ModeratorSeats = 101 },
		"--moderator-term":     func(r *governance.Rules) { r.ModeratorTerm = -1 },
	} {
		c := Defaults()
		spoil(&c.Governance)
		if err := c.validate(); err == nil || !strings.HasPrefix(err.Error(), flag+" ") {
			t.Errorf("a bad %s gives %v", flag, err)
		}
	}
}
