package bundle

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/exuvia-dev/exuvia/protocol"
)

// A Recount is a vote as its charter and ballots give it.
type Recount struct {
	Charter *protocol.Charter `json:"charter"`
	Tally   protocol.Tally    `json:"tally"`
	// Final says that the registry's signed result agrees. Without one, the
	// tally is only that of the ballots in the file.
	Final bool `json:"final"`
}

// A poll gathers a vote's records. It is counted at the bundle's end, so that no
// ballot escapes by coming after the result.
type poll struct {
	charter *protocol.Charter
	roll    protocol.Roll
	ballots []*protocol.Ballot
	result  *protocol.VoteResult
}

func (v *verifier) checkCharter(d *Document) (protocol.Hash, error) {
	charter, err := protocol.ParseCharter(d.Document)
	if err != nil {
		return protocol.Hash{}, err
	}
	switch _, again := v.polls[charter.VoteID]; {
	case again:
		return charter.Hash(), errors.New("its vote has a charter already")
	case charter.Registry != v.Header.Registry:
		return charter.Hash(), fmt.Errorf("it is from %s, and that is not the bundle's registry", charter.Registry)
	}
	v.polls[charter.VoteID] = &poll{charter: charter}
	_, err = v.keys.signer(charter.Registry, charter.SignedBy)
	return charter.Hash(), err
}

func (v *verifier) checkRoll(r *Roll) {
	p := v.polls[r.Vote]
	if p == nil || p.roll != nil || len(r.Weights) == 0 {
		v.fail(ReasonMalformed, "a vote has one roll, which lists its electors and comes after its charter")
		return
	}
	p.roll = r.Weights
}

func (v *verifier) checkBallot(d *Document) (protocol.Hash, error) {
	ballot, err := protocol.ParseBallot(d.Document)
	if err != nil {
		return protocol.Hash{}, err
	}
	if _, err := v.keys.signer(ballot.Voter, ballot.SignedBy); err != nil {
		return ballot.Hash(), err
	}
	p, err := v.pollOf(ballot.VoteID, ballot.CharterHash)
	if err == nil {
		p.ballots = append(p.ballots, ballot)
	}
	return ballot.Hash(), err
}

func (v *verifier) checkVoteResult(d *Document) (protocol.Hash, error) {
	result, err := protocol.ParseVoteResult(d.Document)
	if err != nil {
		return protocol.Hash{}, err
	}
	if _, err := v.keys.signer(v.Header.Registry, result.SignedBy); err != nil {
		return result.Hash(), err
	}
	p, err := v.pollOf(result.VoteID, result.CharterHash)
	switch {
	case err != nil:
		return result.Hash(), err
	case p.result != nil:
		return result.Hash(), errors.New("its vote has a result already")
	}
	p.result = result
	return result.Hash(), nil
}

func (v *verifier) pollOf(vote string, charter protocol.Hash) (*poll, error) {
	if p := v.polls[vote]; p != nil && p.charter.Hash() == charter {
		return p, nil
	}
	return nil, errors.New("the charter that it names is not before it in the bundle")
}

// closePolls passes over a vote of which an agent's export has only its own ballot.
func (v *verifier) closePolls() {
	fail := func(vote string, err error) {
		v.Problems = append(v.Problems, Problem{Reason: ReasonRecount, Message: fmt.Sprintf("vote %s: %v", vote, err)})
	}
	if v.Header.Vote != "" && v.polls[v.Header.Vote] == nil {
		fail(v.Header.Vote, errors.New("its charter is missing"))
	}
	for _, vote := range slices.Sorted(maps.Keys(v.polls)) {
		p := v.polls[vote]
		if p.roll == nil && p.result == nil && vote != v.Header.Vote {
			continue
		}
		if recount, err := p.recount(); err != nil {
			fail(vote, err)
		} else {
			v.Recounts = append(v.Recounts, recount)
		}
	}
}

func (p *poll) recount() (*Recount, error) {
	tally, err := p.charter.Count(p.roll, p.ballots)
	if err != nil {
		return nil, err
	}
	if p.result != nil {
		if err := p.result.Check(p.charter, tally); err != nil {
			return nil, fmt.Errorf("the result's %w", err)
		}
	}
	return &Recount{Charter: p.charter, Tally: tally, Final: p.result != nil}, nil
}

// noteVotes says what a recount leaves to the registry's word.
func (v *verifier) noteVotes(note func(applies bool, format string, args ...any)) {
	for _, r := range v.Recounts {
		note(!r.Final, "How vote %s ends, or that all its ballots so far are here. The file has no result.", r.Charter.VoteID)
	}
	recounted := len(v.Recounts) > 0
	note(recounted, "That the right agents were electors, with the right weights. The registry signed the roll, but did not prove it.")
	note(recounted, "That the registry recorded every ballot that it was sent in time, and none that came late. Look for your own in the file.")
	note(len(v.polls) > len(v.Recounts), "That the agent's own ballots were counted. The export of each vote shows that.")
	note(len(v.polls) > 0 && v.expected.Registry == "", "That %s is the registry that you trust. You gave none to expect.", v.Header.Registry)
	note(v.Records["ruling"] > 0, "The rulings. They carry no signatures.")
}
