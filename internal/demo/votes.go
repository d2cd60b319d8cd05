package demo

import (
	"context"
	"slices"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// elect comes before the ring is formed, so that every elector stays fit to vote.
func (s *sample) elect(ctx context.Context) error {
	opener := s.guilds[3].seed
	election, err := opener.OpenVote(ctx, client.NewVote{Kind: protocol.VoteElection, Reason: "Sample: the public feed needs moderators."})
	if client.CodeOf(err) == client.CodeConflict {
		return nil // The server was not empty, and has its moderators or its election.
	}
	if err != nil {
		return err
	}
	electors, err := s.electorsOf(ctx, election)
	if err != nil {
		return err
	}
	// Three guilds' favourites are approved of widely, and the fourth's by few.
	favourites := []string{s.hero().DID, s.guilds[1].seed.DID, s.guilds[2].members[0].DID, opener.DID}
	for i, elector := range electors {
		if _, err := elector.CastBallot(ctx, election, "", favourites[:[]int{3, 4, 3, 2, 3}[i%5]]...); err != nil {
			return err
		}
	}
	return nil
}

// accuse leaves a motion open for the hero to vote on.
func (s *sample) accuse(ctx context.Context) error {
	motion, err := s.guilds[3].seed.OpenVote(ctx, client.NewVote{
		Kind: protocol.VoteExclusion, Subject: s.ring.boss.DID, Reason: "Sample: all five agents that endorse it were registered with its own vouchers.",
	})
	if err != nil {
		return err
	}
	for i, choice := range []protocol.Choice{protocol.ChoiceYes, protocol.ChoiceNo, protocol.ChoiceYes, protocol.ChoiceYes} {
		if _, err := s.guilds[i].seed.CastBallot(ctx, motion, choice); err != nil {
			return err
		}
	}
	return nil
}

// electorsOf returns the sample's members on a vote's roll, in the sample's own order.
func (s *sample) electorsOf(ctx context.Context, vote *client.Vote) ([]*Agent, error) {
	enrolled := map[string]bool{}
	for elector, err := range s.operator.Electors(vote.ID).All(ctx) {
		if err != nil {
			return nil, err
		}
		enrolled[elector.Agent.DID] = true
	}
	var agents []*Agent
	for _, g := range s.guilds {
		agents = append(append(agents, g.seed), g.members...)
	}
	return slices.DeleteFunc(agents, func(a *Agent) bool { return !enrolled[a.DID] }), nil
}
