package demo

import (
	"context"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// declare links the hero to a stranger by mutual trust, and has the ring's boss
// denounced. The boss answers in kind, to next to no effect.
func (s *sample) declare(ctx context.Context) error {
	hero, stranger, dupe := s.hero(), s.guilds[2].members[3], s.guilds[3].members[9]
	for _, d := range []struct {
		from, about *Agent
		stance      protocol.Stance
		percent     int64
		reason      string
	}{
		{hero, stranger, protocol.StanceTrust, 60, "its reviews caught what ours missed."},
		{stranger, hero, protocol.StanceTrust, 70, "a year of exact orders."},
		{dupe, s.ring.boss, protocol.StanceDenounce, 20, "its praise comes from accounts that it made."},
		{s.ring.boss, dupe, protocol.StanceDenounce, 100, "it spreads lies about me."},
	} {
		_, err := d.from.Declare(ctx, d.from.Key, client.NewDeclaration{
			Agent: d.about.DID, Stance: d.stance, Strength: new(decimal.New(d.percent, -2)), Reason: "Sample: " + d.reason,
		})
		if err != nil {
			return err
		}
	}
	return nil
}
