package governance

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/protocol"
)

// poll is an electorate and its ballots, as they were received.
type poll struct {
	roll    protocol.Roll
	ballots [][]byte
	voters  []uuid.UUID
}

func (a *Assembly) polls(ctx context.Context, votes []uuid.UUID) (map[uuid.UUID]*poll, error) {
	polls := make(map[uuid.UUID]*poll, len(votes))
	for _, id := range votes {
		polls[id] = &poll{roll: protocol.Roll{}}
	}
	var id uuid.UUID
	var m member
	var ballot []byte
	return polls, a.DB.Each(ctx, `
		SELECT e.vote_id, a.id, a.did, e.weight, e.ballot FROM electors e JOIN agents a ON a.id = e.agent_id WHERE e.vote_id = ANY($1)`,
		[]any{votes}, []any{&id, &m.id, &m.did, &m.weight, &ballot}, func() {
			p := polls[id]
			if p.roll[m.did] = m.weight; ballot != nil {
				p.ballots, p.voters = append(p.ballots, ballot), append(p.voters, m.id)
			}
		})
}

func (p *poll) count(charter *protocol.Charter) (tally protocol.Tally, err error) {
	ballots := make([]*protocol.Ballot, len(p.ballots))
	for i, document := range p.ballots {
		if ballots[i], err = protocol.ParseBallot(document); err != nil {
			return tally, err
		}
	}
	return charter.Count(p.roll, ballots)
}

// Tallies returns each vote's count so far.
func (a *Assembly) Tallies(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*protocol.Tally, error) {
	votes, err := a.VotesByID(ctx, ids)
	if err != nil {
		return nil, err
	}
	var uncounted []uuid.UUID
	for id, v := range votes {
		// A result holds the whole of a motion's tally, but no election's candidates.
		if v.ClosedAt == nil || v.Kind == vote.KindElection {
			uncounted = append(uncounted, id)
		}
	}
	polls, err := a.polls(ctx, uncounted)
	if err != nil {
		return nil, err
	}
	tallies := make(map[uuid.UUID]*protocol.Tally, len(votes))
	for id, v := range votes {
		if tallies[id], err = tallyOf(v, polls[id]); err != nil {
			return nil, err
		}
	}
	return tallies, nil
}

// tallyOf counts a vote's poll, or without one reads its result.
func tallyOf(v *ent.Vote, p *poll) (*protocol.Tally, error) {
	charter, err := protocol.ParseCharter(v.Charter)
	if err != nil {
		return nil, err
	}
	if p != nil {
		tally, err := p.count(charter)
		return &tally, err
	}
	r, err := protocol.ParseVoteResult(v.Result)
	if err != nil {
		return nil, err
	}
	return &protocol.Tally{
		Electors: charter.Electors, ElectorateWeight: r.ElectorateWeight, Voters: r.Voters, CastWeight: r.CastWeight,
		Yes: r.Yes, No: r.No, Quorum: r.Outcome != protocol.VoteNoQuorum, Outcome: r.Outcome, BallotsHash: r.BallotsHash,
	}, nil
}
