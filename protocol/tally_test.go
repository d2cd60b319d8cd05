package protocol_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

const voteID = "0b9c1d52-7a0e-4c55-9d0f-3f6a1e2b4c7d"

// An assembly is a vote under the default rules, with a voter for each weight.
type assembly struct {
	voters  []protocol.Signer
	roll    protocol.Roll
	charter *protocol.Charter
}

func convene(kind protocol.VoteKind, weights ...float64) assembly {
	a := assembly{roll: protocol.Roll{}}
	for _, weight := range weights {
		voter := protocol.NewSigner(protocol.GenerateKey())
		a.voters, a.roll[voter.DID] = append(a.voters, voter), weight
	}
	third, half, twoThirds := must(protocol.ParseFraction("1/3")), must(protocol.ParseFraction("1/2")), must(protocol.ParseFraction("2/3"))
	charter := protocol.Charter{
		VoteID: voteID, Kind: kind, Opener: alice.DID, Subject: bob.DID, Reason: "Spam.", OpenedAt: start, ClosesAt: start.Add(day),
		Rules: protocol.VoteRules{QuorumWeight: third, QuorumVoters: 2, Majority: half, ExclusionShare: twoThirds},
	}
	if kind == protocol.VoteElection {
		charter.Subject, charter.Seats = "", 2
	}
	a.charter = must(alice.Charter(charter, a.roll))
	return a
}

func TestAMotionIsDecidedExactlyAtItsBoundaries(t *testing.T) {
	const restrict, exclude = protocol.VoteRestriction, protocol.VoteExclusion
	over := math.Nextafter(0.1, 1)
	for _, c := range []struct {
		kind    protocol.VoteKind
		weights []float64
		answers string // Yes, no or abstain for each voter in turn. The rest stay away.
		want    protocol.VoteOutcome
	}{
		{exclude, []float64{0.1, 0.1, 0.1}, "yyn", protocol.VotePassed},
		{exclude, []float64{0.1, 0.1, over}, "yy", protocol.VoteRejected},
		{exclude, []float64{0, 0}, "nn", protocol.VoteRejected},
		{restrict, []float64{0.1, 0.1}, "yn", protocol.VoteRejected},
		{restrict, []float64{over, 0.1}, "yn", protocol.VotePassed},
		{restrict, []float64{1, 1e-30, 1}, "yyn", protocol.VotePassed},
		{restrict, []float64{1, 5}, "ya", protocol.VotePassed},
		{restrict, []float64{1, 1}, "aa", protocol.VoteRejected},
		{restrict, []float64{0.1, 0.1, 0.1, 0.1, 0.1, 0.1}, "yy", protocol.VotePassed},
		{restrict, []float64{0.1, 0.1, 0.1, 0.1, 0.1, over}, "yy", protocol.VoteNoQuorum},
		{restrict, []float64{9, 1}, "y", protocol.VoteNoQuorum},
	} {
		a := convene(c.kind, c.weights...)
		var ballots []*protocol.Ballot
		for i, answer := range c.answers {
			choice := map[rune]protocol.Choice{'y': protocol.ChoiceYes, 'n': protocol.ChoiceNo, 'a': protocol.ChoiceAbstain}[answer]
			ballots = append(ballots, must(a.voters[i].Ballot(a.charter, choice)))
		}
		result := must(alice.VoteResult(a.charter, must(a.charter.Count(a.roll, ballots)), start.Add(day)))
		slices.Reverse(ballots)
		if err := result.Check(a.charter, must(a.charter.Count(a.roll, ballots))); result.Outcome != c.want || err != nil {
			t.Errorf("%s of %v with %s: got %s, want %s; in reverse: %v", c.kind, c.weights, c.answers, result.Outcome, c.want, err)
		}
	}
}

func TestAnElectionSeatsTheMostApprovedThatHaveAMajority(t *testing.T) {
	a := convene(protocol.VoteElection, 2, 1, 1)
	x, y, z := a.voters[0].DID, a.voters[1].DID, a.voters[2].DID
	elect := func(approvals ...[]string) []string {
		var ballots []*protocol.Ballot
		for i, approves := range approvals {
			ballots = append(ballots, must(a.voters[i].Ballot(a.charter, "", approves...)))
		}
		return must(a.charter.Count(a.roll, ballots)).Elected()
	}
	lot := func(did string) string { return protocol.HashOf([]byte(a.charter.Hash().String() + did)).String() }
	luckier := slices.MinFunc([]string{x, y}, func(a, b string) int { return strings.Compare(lot(a), lot(b)) })
	for name, c := range map[string]struct{ got, want []string }{
		"half is no majority": {elect([]string{x, y, y}, []string{x}, nil), []string{x}},
		"a tie for last seat": {elect([]string{x, y, z}, []string{x, y, z}, []string{z}), []string{z, luckier}},
		"no quorum":           {elect([]string{x}), nil},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestABallotSignsTheseBytesAndAnswersOneCharter(t *testing.T) {
	a, election := convene(protocol.VoteRestriction, 1), convene(protocol.VoteElection, 1)
	voter := a.voters[0]
	ballot := must(voter.Ballot(a.charter, protocol.ChoiceNo))
	want := `{"charter_hash":"` + a.charter.Hash().String() + `","choice":"NO","schema_version":"1.0","type":"ExuviaBallot","vote_id":"` + voteID + `","voter":"` + voter.DID + `"}`
	if string(ballot.Payload()) != want || !ballot.SignedBy(voter.Key.Public()) {
		t.Errorf("got %s", ballot.Bytes())
	}
	if a.charter.RollHash != protocol.HashOf([]byte(`{"`+voter.DID+`":1}`)) {
		t.Errorf("the roll's hash is %s", a.charter.RollHash)
	}
	wantField(t, election.charter.Admit(ballot, a.roll), "charter_hash")
	wantField(t, a.charter.Admit(must(bob.Ballot(a.charter, protocol.ChoiceNo)), a.roll), "voter")
	wantField(t, election.charter.Admit(must(election.voters[0].Ballot(election.charter, "", bob.DID)), election.roll), "approves")

	approval := must(voter.Ballot(election.charter, "")).Bytes()
	for field, raw := range map[string][]byte{
		"approves": edit(approval, "approves", []string{bob.DID, bob.DID}), "choice": edit(approval, "choice", "YES"), "unless": edit(approval, "unless", "it rains"),
	} {
		_, err := protocol.ParseBallot(raw)
		wantField(t, err, field)
	}
	_, err := voter.Ballot(election.charter, protocol.ChoiceYes)
	wantField(t, err, "choice")
	for _, text := range []string{"", "1", "0.5", "3/2", "0/0", "-1/2", "1/2/3"} {
		if _, err := protocol.ParseFraction(text); err == nil {
			t.Errorf("%q was read as a fraction", text)
		}
	}
}
