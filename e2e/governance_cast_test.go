package e2e

import (
	"slices"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/protocol"
)

const votePeriod = 7 * oneDay

// polity is a network of five equal seeds, each of which is an elector.
type polity struct {
	*world
	ada, bo, cy, di, ed *trader
	// commoner is an agent that no seed reaches.
	commoner *trader
}

func (p *polity) seeds(but ...*trader) []*trader {
	return slices.DeleteFunc([]*trader{p.ada, p.bo, p.cy, p.di, p.ed}, func(a *trader) bool { return slices.Contains(but, a) })
}

func (a *trader) move(t *testing.T, kind protocol.VoteKind, subject *trader) (*client.Vote, error) {
	t.Helper()
	motion := client.NewVote{Kind: kind, Reason: "The time has come."}
	if subject != nil {
		motion.Subject = subject.did
	}
	return a.OpenVote(t.Context(), motion)
}

func (a *trader) appeal(t *testing.T, against *client.Ruling) (*client.Vote, error) {
	t.Helper()
	return a.Appeal(t.Context(), client.NewAppeal{RulingID: against.ID, Reason: "That was a mistake."})
}

func (a *trader) ballot(t *testing.T, v *client.Vote, choice protocol.Choice, approves ...string) []byte {
	t.Helper()
	return must(a.signer.Ballot(must(protocol.ParseCharter(v.Charter))(t), choice, approves...))(t).Bytes()
}

func (a *trader) vote(t *testing.T, v *client.Vote, choice protocol.Choice, approves ...string) (*client.Vote, error) {
	t.Helper()
	return a.SubmitBallot(t.Context(), a.ballot(t, v, choice, approves...))
}

// allSay has the voters give one answer, and returns the vote as it then is.
func allSay(t *testing.T, v *client.Vote, choice protocol.Choice, voters ...*trader) *client.Vote {
	t.Helper()
	for _, voter := range voters {
		v = must(voter.vote(t, v, choice))(t)
	}
	return v
}

// awaitClose returns a vote once the job has closed it.
func (p *polity) awaitClose(t *testing.T, v *client.Vote) *client.Vote {
	t.Helper()
	eventually(t, "the vote closes", func() bool {
		v = must(p.ada.Vote(t.Context(), v.ID))(t)
		return v.Status != client.VoteOpen
	})
	return v
}

func (p *polity) moderators(t *testing.T) (dids []string) {
	t.Helper()
	for _, term := range must(p.anonymous(t).Governance(t.Context()))(t).Moderators {
		dids = append(dids, term.Agent.DID)
	}
	return dids
}

// inForce returns the one ruling of a kind that stands against an agent.
func (a *trader) inForce(t *testing.T, kind client.RulingKind) *client.Ruling {
	t.Helper()
	rulings := everyItem(t, a.Rulings(client.RulingFilter{Kind: kind, Subject: a.did, Lifted: new(false)}))
	if len(rulings) != 1 {
		t.Fatalf("%d rulings of kind %s are in force, want 1", len(rulings), kind)
	}
	return &rulings[0]
}

// told returns the kinds of an agent's notices, oldest first.
func (a *trader) told(t *testing.T) (kinds []client.GovernanceNoticeKind) {
	t.Helper()
	for _, notice := range slices.Backward(everyItem(t, a.GovernanceNotices())) {
		kinds = append(kinds, notice.Kind)
	}
	return kinds
}

// suspects returns agents that their penalties have put under review.
func (p *polity) suspects(t *testing.T, n int) (agents []*trader) {
	t.Helper()
	for range n {
		a := p.trader(t)
		p.penalise(t, a, 50)
		p.penalise(t, a, 15)
		agents = append(agents, a)
	}
	p.settle(t)
	return agents
}

// addSybils adds 1,000 ACTIVE agents, of which each endorses the next two, and
// returns once they are scored.
func (p *polity) addSybils(t *testing.T) {
	t.Helper()
	conn := p.sql(t)
	must(conn.Exec(t.Context(), `
		SET LOCAL session_replication_role = replica;
		INSERT INTO agents (id, did, fingerprint, public_key, created_at, state, activated)
		SELECT md5(n::text)::uuid, 'did:moltrust:' || left(md5(n::text), 16), '', '', now(), 'ACTIVE', true FROM generate_series(0, 999) AS n;
		INSERT INTO endorsements (id, credential_id, interaction_id, issuer_id, subject_id, skill, folded_skill, vertical, confidence, created_at, expires_at)
		SELECT gen_random_uuid(), gen_random_uuid(), gen_random_uuid(), md5(n::text)::uuid, md5(((n + step) % 1000)::text)::uuid,
			'', '', 'skill', 1, now(), now() + interval '1 year'
		FROM generate_series(0, 999) AS n, generate_series(1, 2) AS step;
		-- Without these, the sweep would spend its time signing them.
		INSERT INTO credentials (id, document, document_id, hash, type, grants, issuer_did, issued_at, expires_at, created_at, subject_id)
		SELECT id, '{}', did, did, '`+credentials.TierTypes[1]+`', false, '', now(), now() + interval '1 year', now(), id FROM agents WHERE public_key = '';
		INSERT INTO recounts (id, due_at) VALUES (gen_random_uuid(), now())`))(t)
	p.settle(t)
	var thriving int
	check(t, conn.QueryRow(t.Context(), `
		SELECT count(*) FROM agents JOIN standings USING (id) WHERE public_key = '' AND state = 'ACTIVE' AND score > 20`).Scan(&thriving))
	equal(t, "fake agents that are ACTIVE and score well", thriving, 1000)
}
