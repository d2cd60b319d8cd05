package protocol

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
)

// A VoteOutcome is how a vote ends.
type VoteOutcome string

// The ways in which a vote ends. An election passes if it seats anybody.
const (
	VotePassed   VoteOutcome = "PASSED"
	VoteRejected VoteOutcome = "REJECTED"
	VoteNoQuorum VoteOutcome = "NO_QUORUM"
)

// A Tally is the count of a vote. Its weights are rounded, but what it decides
// was decided in exact arithmetic.
type Tally struct {
	Electors         int         `json:"electors"`
	Voters           int         `json:"voters"`
	ElectorateWeight float64     `json:"electorateWeight"`
	CastWeight       float64     `json:"castWeight"`
	Yes              float64     `json:"yes"`
	No               float64     `json:"no"`
	Quorum           bool        `json:"quorum"`
	Candidates       []Candidate `json:"candidates,omitempty"` // Most approved first.

	// Outcome is how the vote ends if no more ballots come.
	Outcome VoteOutcome `json:"outcome"`
	// BallotsHash is the hash of the ballots' hashes, joined in ascending order.
	BallotsHash Hash `json:"ballotsHash"`
}

// A Candidate is an agent that somebody approved of in an election.
type Candidate struct {
	DID      string  `json:"did"`
	Approval float64 `json:"approval"`
	Elected  bool    `json:"elected"`
}

// Elected returns the DIDs that win a seat, most approved first.
func (t Tally) Elected() []string {
	elected := []string{}
	for _, candidate := range t.Candidates {
		if candidate.Elected {
			elected = append(elected, candidate.DID)
		}
	}
	return elected
}

// Count counts ballots, in any order, by the charter's rules:
//
//   - Every ballot counts towards the quorum, without which nothing carries.
//   - A restriction or an appeal needs more than the majority of the weight that
//     said yes or no.
//   - An exclusion needs at least its share of the whole electorate's weight.
//   - An election seats the most approved of those that have more than the
//     majority of the weight cast.
//
// It refuses another roll than the charter's, a ballot that [Charter.Admit] does,
// and two of one voter. Checking signatures is left to the caller.
func (c *Charter) Count(roll Roll, ballots []*Ballot) (Tally, error) {
	if err := c.checkPoll(roll, ballots); err != nil {
		return Tally{}, err
	}
	var electorate, cast big.Rat
	chose, approval := weights[Choice]{}, weights[string]{}
	for _, weight := range roll {
		electorate.Add(&electorate, new(big.Rat).SetFloat64(weight))
	}
	for _, ballot := range ballots {
		weight := new(big.Rat).SetFloat64(roll[ballot.Voter])
		cast.Add(&cast, weight)
		chose.add(ballot.Choice, weight)
		for _, did := range ballot.Approves {
			approval.add(did, weight)
		}
	}
	yes, no := chose.of(ChoiceYes), chose.of(ChoiceNo)
	t := Tally{
		Electors: len(roll), ElectorateWeight: rounded(&electorate),
		Voters: len(ballots), CastWeight: rounded(&cast),
		Yes: rounded(yes), No: rounded(no),
		Quorum:      len(ballots) >= c.Rules.QuorumVoters && cast.Cmp(c.Rules.QuorumWeight.of(&electorate)) >= 0,
		BallotsHash: hashBallots(ballots),
	}

	var carried bool
	switch c.Kind {
	case VoteElection:
		t.Candidates = c.rank(approval, &cast, t.Quorum)
		carried = len(t.Elected()) > 0
	case VoteExclusion:
		carried = yes.Sign() > 0 && yes.Cmp(c.Rules.ExclusionShare.of(&electorate)) >= 0
	default:
		carried = yes.Cmp(c.Rules.Majority.of(new(big.Rat).Add(yes, no))) > 0
	}
	switch {
	case !t.Quorum:
		t.Outcome = VoteNoQuorum
	case carried:
		t.Outcome = VotePassed
	default:
		t.Outcome = VoteRejected
	}
	return t, nil
}

func (c *Charter) checkPoll(roll Roll, ballots []*Ballot) error {
	rollHash, err := roll.Hash()
	if err != nil {
		return err
	}
	if rollHash != c.RollHash || len(roll) != c.Electors {
		return errors.New("the electors or their weights are not those that the charter names")
	}
	hash, voted := c.Hash(), make(map[string]bool, len(ballots))
	for _, ballot := range ballots {
		if err := c.admit(ballot, hash, roll); err != nil {
			return fmt.Errorf("the ballot of %s: %w", ballot.Voter, err)
		}
		if voted[ballot.Voter] {
			return fmt.Errorf("%s has two ballots", ballot.Voter)
		}
		voted[ballot.Voter] = true
	}
	return nil
}

// rank orders and seats the candidates. A tie is settled by a lot that is drawn
// from the charter, because anyone can try keys until a DID sorts first.
func (c *Charter) rank(approval weights[string], cast *big.Rat, quorum bool) []Candidate {
	charter, needed := c.Hash().String(), c.Rules.Majority.of(cast)
	lot := func(did string) string { return HashOf([]byte(charter + did)).String() }
	order := slices.SortedFunc(maps.Keys(approval), func(a, b string) int {
		if lead := approval[b].Cmp(approval[a]); lead != 0 {
			return lead
		}
		return cmp.Compare(lot(a), lot(b))
	})
	candidates := make([]Candidate, len(order))
	for place, did := range order {
		candidates[place] = Candidate{did, rounded(approval[did]), quorum && place < c.Seats && approval[did].Cmp(needed) > 0}
	}
	return candidates
}

func hashBallots(ballots []*Ballot) Hash {
	hashes := make([][]byte, len(ballots))
	for i, ballot := range ballots {
		hash := ballot.Hash()
		hashes[i] = hash[:]
	}
	slices.SortFunc(hashes, bytes.Compare)
	return HashOf(slices.Concat(hashes...))
}

// weights are exact sums, which unlike sums of floats do not depend on order.
type weights[K comparable] map[K]*big.Rat

func (w weights[K]) of(key K) *big.Rat { return cmp.Or(w[key], new(big.Rat)) }

func (w weights[K]) add(key K, weight *big.Rat) { w[key] = new(big.Rat).Add(w.of(key), weight) }

func rounded(exact *big.Rat) float64 {
	nearest, _ := exact.Float64()
	return nearest
}
