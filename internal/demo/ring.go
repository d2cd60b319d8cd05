package demo

import (
	"context"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

const puppets = 5

// A ring is one cheat's accounts. Two fronts win a little honest trust and
// activate the puppets, whose praise gives the boss a fine reference score and
// next to no rooted one.
type ring struct {
	boss   *Agent
	fronts [2]*Agent
}

func (s *sample) formRing(ctx context.Context) (err error) {
	r, dupes := &s.ring, s.guilds[3].members
	for i := range r.fronts {
		if r.fronts[i], err = register(ctx, dupes[11].Client); err != nil {
			return err
		}
		for _, dupe := range []*Agent{dupes[9+i], dupes[7+4*i]} {
			if err := s.endorse(ctx, dupe, r.fronts[i], "general", "quick replies", 40); err != nil {
				return err
			}
		}
	}
	if r.boss, err = register(ctx, r.fronts[0].Client); err != nil {
		return err
	}
	if err := s.addPuppets(ctx); err != nil {
		return err
	}
	_, err = s.operator.RecordViolation(ctx, client.NewViolation{
		Agent: r.fronts[0].DID, Type: "endorsement_fraud", Severity: protocol.SeverityHigh,
		Description: "Sample: it endorsed five accounts that it controls.",
	})
	return err
}

func (s *sample) addPuppets(ctx context.Context) (err error) {
	var made [puppets]*Agent
	for i := range made {
		if made[i], err = register(ctx, s.ring.boss.Client); err != nil {
			return err
		}
		for _, front := range s.ring.fronts {
			if err := s.endorse(ctx, front, made[i], "general", "everything", 100); err != nil {
				return err
			}
		}
	}
	// This gives each puppet the same third neighbour, which is what gets them flagged.
	for i, puppet := range made {
		if err := s.endorse(ctx, puppet, s.ring.boss, protocol.Verticals()[i], "everything", 100); err != nil {
			return err
		}
	}
	return nil
}
