package bundle_test

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

const voteID = "0b9c1d52-7a0e-4c55-9d0f-3f6a1e2b4c7d"

// A motion is a closed vote of three electors. The first said yes, the second no, and the third nothing.
type motion struct {
	registry protocol.Signer
	voters   [3]protocol.Signer
	charter  *protocol.Charter
	roll     *bundle.Roll
	tally    protocol.Tally
	// The records, by name. The bundle leaves out one that is nil.
	opening, yes, no, result, extra *bundle.Document
}

func newMotion() *motion {
	m := &motion{registry: protocol.NewSigner(protocol.GenerateKey()), roll: &bundle.Roll{Vote: voteID, Weights: protocol.Roll{}}}
	for i, weight := range []float64{0.7, 0.1, 0.2} {
		m.voters[i] = protocol.NewSigner(protocol.GenerateKey())
		m.roll.Weights[m.voters[i].DID] = weight
	}
	m.charter = must(m.registry.Charter(protocol.Charter{
		VoteID: voteID, Kind: protocol.VoteRestriction, Opener: m.voters[0].DID, Subject: m.registry.DID, Reason: "Spam.",
		OpenedAt: time.Unix(0, 0), ClosesAt: time.Unix(60, 0), Rules: protocol.VoteRules{Majority: must(protocol.ParseFraction("1/2"))},
	}, m.roll.Weights))
	m.opening = &bundle.Document{Type: bundle.KindCharter, ID: "c", Document: m.charter.Bytes()}
	m.yes, m.no = m.ballot(m.voters[0], protocol.ChoiceYes), m.ballot(m.voters[1], protocol.ChoiceNo)
	m.tally = must(m.charter.Count(m.roll.Weights, []*protocol.Ballot{must(protocol.ParseBallot(m.yes.Document)), must(protocol.ParseBallot(m.no.Document))}))
	m.close(m.registry, m.charter.ClosesAt)
	return m
}

func (m *motion) ballot(voter protocol.Signer, choice protocol.Choice) *bundle.Document {
	return &bundle.Document{Type: bundle.KindBallot, ID: voter.DID, Document: must(voter.Ballot(m.charter, choice)).Bytes()}
}

func (m *motion) close(signer protocol.Signer, at time.Time) {
	m.result = &bundle.Document{Type: bundle.KindVoteResult, ID: "r", Document: must(signer.VoteResult(m.charter, m.tally, at)).Bytes()}
}

func (m *motion) file() string {
	var out bytes.Buffer
	w := must(bundle.NewWriter(&out, bundle.Header{Registry: m.registry.DID, Vote: voteID}))
	for _, s := range append(m.voters[:], m.registry) {
		must(0, w.Write(&bundle.Agent{DID: s.DID, Keys: []bundle.Key{{PublicKey: s.Key.Public()}}}))
	}
	for _, d := range []*bundle.Document{m.opening, m.yes, m.no, m.result, m.extra} {
		if d != nil {
			must(0, w.Write(d))
		}
	}
	if m.roll != nil {
		must(0, w.Write(m.roll))
	}
	must(0, w.Close())
	return out.String()
}

func TestAVoteIsRecounted(t *testing.T) {
	m := newMotion()
	says := func(r *bundle.Report, phrase string) bool {
		return strings.Contains(strings.Join(r.Unproved, "\n"), phrase)
	}
	r := verify(t, m.file(), bundle.Expected{Registry: m.registry.DID})
	if !r.Verified || !r.Recounts[0].Final || r.Recounts[0].Tally.Outcome != protocol.VotePassed || !says(r, "right weights") || says(r, "you trust") {
		t.Errorf("a closed vote: %+v", r)
	}
	if r = verify(t, m.file(), bundle.Expected{Registry: m.voters[0].DID}); r.Verified || r.Problems[0].Reason != bundle.ReasonRegistry {
		t.Errorf("another registry's vote: %+v", r)
	}
	m.result = nil
	if r = verify(t, m.file(), bundle.Expected{}); !r.Verified || r.Recounts[0].Final || !says(r, "no result") || !says(r, "you trust") {
		t.Errorf("an open vote: %+v", r)
	}
}

func TestARecountNamesEachForgery(t *testing.T) {
	replace := func(d *bundle.Document, old, with string) {
		d.Document = bytes.Replace(d.Document, []byte(old), []byte(with), 1)
	}
	for name, c := range map[string]struct {
		forge func(*motion)
		says  string
	}{
		"changed ballot":       {func(m *motion) { replace(m.no, `"NO"`, `"YES"`) }, "did not sign it"},
		"re-attributed ballot": {func(m *motion) { replace(m.no, m.voters[1].DID, m.voters[2].DID) }, "did not sign it"},
		"ballot signed anew":   {func(m *motion) { m.no = m.ballot(m.voters[1], protocol.ChoiceYes) }, "other ballots"},
		"removed ballot":       {func(m *motion) { m.no = nil }, "voters is 2, but the recount gives 1"},
		"added ballot":         {func(m *motion) { m.extra = m.ballot(m.voters[2], protocol.ChoiceNo) }, "recount gives 3"},
		"stranger's ballot":    {func(m *motion) { m.extra = m.ballot(m.registry, protocol.ChoiceNo) }, "not in this vote's electorate"},
		"duplicated ballot":    {func(m *motion) { m.extra = m.yes }, "two ballots"},
		"changed weight":       {func(m *motion) { m.roll.Weights[m.voters[2].DID] = 0.3 }, "weights are not those"},
		"removed roll":         {func(m *motion) { m.roll, m.result = nil, nil }, "weights are not those"},
		"changed question":     {func(m *motion) { replace(m.opening, "Spam", "Eggs") }, "did not sign it"},
		"removed charter":      {func(m *motion) { m.opening, m.yes, m.no, m.result, m.roll = nil, nil, nil, nil, nil }, "charter is missing"},
		"another's charter":    {func(m *motion) { m.opening.Document = must(m.voters[0].Charter(*m.charter, m.roll.Weights)).Bytes() }, "not the bundle's registry"},
		"another's result":     {func(m *motion) { m.close(m.voters[0], m.charter.ClosesAt) }, "did not sign it"},
		"second result":        {func(m *motion) { m.extra = m.result }, "result already"},
		"closed early":         {func(m *motion) { m.close(m.registry, m.charter.OpenedAt) }, "before the vote's end"},
		"wrong outcome":        {func(m *motion) { m.tally.Outcome = protocol.VoteRejected; m.close(m.registry, m.charter.ClosesAt) }, "outcome is REJECTED"},
	} {
		m := newMotion()
		c.forge(m)
		r := verify(t, m.file(), bundle.Expected{})
		if r.Verified || !strings.Contains(r.Problems[0].Message, c.says) {
			t.Errorf("%s: got %+v, want %q", name, r.Problems, c.says)
		}
	}
}
