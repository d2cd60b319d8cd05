package e2e

import (
	"context"
	"encoding/hex"
	"encoding/json"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// member is an agent that registered over REST, and the header of its API key.
type member struct {
	*trader
	auth http.Header
}

func applicationFor(key protocol.PrivateKey, voucher string, w *world) vars {
	document := protocol.NewDIDDocument(key.Public(), w.clock.now(), w.server.URL)
	return vars{"did_document": document, "proof": key.Sign(protocol.RegistrationMessage(voucher)).String()}
}

func (r *registry) enrol(t *testing.T) member {
	t.Helper()
	key, voucher := protocol.GenerateKey(), must(r.operator(t).IssueVoucher(t.Context()))(t).Code
	got := r.post(t, "/agent/register", apiKeyHeader(voucher), applicationFor(key, voucher, r.world)).expect(t, 201, vars{"did": key.Public().ID().DID()})
	credentials := client.Credentials{ClientID: got.text("client_id"), ClientSecret: got.text("client_secret")}
	a := &actor{Client: r.client(t, client.Options{Credentials: credentials}), did: got.text("did"), key: key}
	return member{&trader{actor: a, w: r.world, signer: protocol.NewSigner(key)}, apiKeyHeader(a.lastingKey(t))}
}

// trade has each party send the proof with its own signature, and returns its hash.
func (r *registry) trade(t *testing.T, seller, buyer member) protocol.Hash {
	t.Helper()
	now := r.clock.now()
	proof := seller.propose(t, buyer.trader, now)
	r.post(t, "/skill/interaction-proof", seller.auth, proof.Bytes()).expect(t, 201, vars{"status": "pending"})
	signed := must(buyer.signer.Cosign(proof, now))(t)
	r.post(t, "/skill/interaction-proof", buyer.auth, signed.Bytes()).expect(t, 201, vars{"status": "complete", "hash": proof.Hash().String()})
	return proof.Hash()
}

func (m member) endorsement(t *testing.T, of member, skill, vertical string, confidence float64, evidence protocol.Hash) []byte {
	t.Helper()
	claim := protocol.Endorsement{Skill: skill, Vertical: vertical, Confidence: decimal.NewFromFloat(confidence), Evidence: evidence, Comment: "Fair & <quick>."}
	return m.sign(t, protocol.TypeEndorsement, of.trader, claim.Claims()).Bytes()
}

// record signs an IPR of an output.
func (m member) record(t *testing.T, output string, confidence float64) []byte {
	t.Helper()
	return must(m.signer.Attest(protocol.IPR{
		OutputHash: protocol.HashOf([]byte(output)), OutputType: "recommendation", Confidence: decimal.NewFromFloat(confidence),
		ConfidenceBasis: "historical_accuracy", ProducedAt: m.w.clock.now(),
	}))(t).Bytes()
}

// scoreOnceAnchored returns an agent's score when no IPR is pending any more.
func (r *registry) scoreOnceAnchored(t *testing.T, of member) restReply {
	t.Helper()
	eventually(t, "the IPRs are anchored", func() bool { return r.get(t, "/vc/ipr/stats").at("pending")[0] == 0.0 })
	return r.get(t, "/swarm/propagate/"+of.did)
}

// workedExample follows section 11 of the protocol. GraphQL makes only vouchers
// and API keys, accepts a principal, grants a disclosure and revokes.
func (r *registry) workedExample(t *testing.T) {
	alice, first, second, third, bob := r.enrol(t), r.enrol(t), r.enrol(t), r.enrol(t), r.enrol(t)
	r.get(t, "/agent/"+alice.did).expect(t, 200, vars{"id": alice.did, "authentication.0": alice.did + "#key-1"})
	r.get(t, "/skill/trust-score/"+alice.did).expect(t, 200, vars{"trust_score": 0, "grade": "F", "state": "registered"})

	r.post(t, "/swarm/seed", r.adminHeader(), vars{"did": first.did, "label": "First", "base_score": 72}).expect(t, 200, vars{"base_score": 72})
	r.post(t, "/swarm/seed", r.adminHeader(), vars{"did": second.did, "label": "Second", "base_score": 65}).expect(t, 200, nil)
	evidence := r.trade(t, first, alice)
	r.post(t, "/skill/endorse", first.auth, first.endorsement(t, alice, "buying", "shopping", 0.8, evidence)).expect(t, 201, vars{"endorsed_did": alice.did})
	r.post(t, "/skill/endorse", second.auth, second.endorsement(t, alice, "advice", "skill", 0.7, r.trade(t, second, alice))).expect(t, 201, nil)
	r.trade(t, third, alice)
	r.get(t, "/swarm/propagate/"+alice.did).expect(t, 200, vars{"trust_score": 62.47})
	for i, confidence := range []float64{0.65, 0.7, 0.75, 0.8, 0.85} {
		r.post(t, "/vc/ipr/submit", alice.auth, alice.record(t, strings.Repeat("buy ", i), confidence)).expect(t, 201, vars{"accepted": true})
	}
	r.scoreOnceAnchored(t, alice).expect(t, 200, vars{
		"trust_score": 63.97, "grade": "B", "endorsement_count": 2, "unique_verticals": 2, "state": "active",
		"breakdown.direct_score": 75, "breakdown.propagated_score": 51.55, "breakdown.cross_vertical_bonus": 20,
		"breakdown.interaction_bonus": 1.5, "breakdown.sybil_penalty": 0,
	})
	r.get(t, "/vc/ipr/stats").expect(t, 200, vars{"total_iprs": 5, "anchored": 5, "failed": 0, "unique_agents": 1, "avg_confidence": 0.75})

	r.purchase(t, alice, third)
	r.trade(t, bob, alice)
	r.post(t, "/vc/ipr/submit", alice.auth, alice.record(t, "test", 0.82)).expect(t, 201, vars{"anchor_status": "pending"})
	r.scoreOnceAnchored(t, alice).expect(t, 200, vars{"trust_score": 64.27, "breakdown.interaction_bonus": 1.8})

	equal(t, "a second endorsement of one skill", r.post(t, "/skill/endorse", first.auth,
		first.endorsement(t, alice, "BUYING", "shopping", 0.9, evidence)).is(), "429 RATE_LIMITED SKILL_REPEATED")
	r.readNetwork(t, alice, first, second)
	r.readEndorsements(t, alice, first, bob)
	t.Run("PyPIClient", func(t *testing.T) { r.runPython(t, "moltrust_score.py", alice.did, "64.27") })
}

// purchase is section 11.3, and then the end of the credential that it rests on.
func (r *registry) purchase(t *testing.T, alice, principal member) {
	check(t, alice.AcceptPrincipal(t.Context(), principal.did))
	buyer := principal.sign(t, protocol.TypeBuyer, alice.trader, shopping(500, 0).Claims())
	presented := vars{"credential": json.RawMessage(buyer.Bytes())}
	issued := r.post(t, "/vc/issue", principal.auth, buyer.Bytes()).expect(t, 201, vars{"type": protocol.TypeBuyer, "status": "active"})
	r.post(t, "/vc/issue", principal.auth, presented).expect(t, 200, vars{"id": issued.text("id")})
	r.post(t, "/vc/verify", nil, presented).expect(t, 200, vars{"verified": true, "reason": nil})

	answered := func(by member, body vars) restReply {
		nonce := r.post(t, "/agent/verify", nil, vars{"did": alice.did}).text("nonce")
		body["did"], body["nonce"], body["signature"] = alice.did, nonce, by.key.Sign(must(hex.DecodeString(nonce))(t)).String()
		return r.post(t, "/agent/verify", nil, body)
	}
	action := vars{"permission": "shopping:purchase", "amount": 19.99, "currency": "USDC"}
	identity := vars{}
	answered(alice, identity).expect(t, 200, vars{"verified": true})
	r.post(t, "/agent/verify", nil, identity).expect(t, 200, vars{"verified": false, "reason": "nonce_invalid"})
	answered(principal, vars{"action": action}).expect(t, 200, vars{"verified": false, "failed_step": "challenge"})
	answered(alice, vars{"action": action, "min_score": 50, "min_interactions": 3}).expect(t, 200, vars{"verified": true, "principal": principal.did})
	answered(alice, vars{"action": action, "min_score": 63.98}).expect(t, 200, vars{"failed_step": "trust_score"})
	equal(t, "a minimum without an action", answered(alice, vars{"min_score": 99}).is(), "400 BAD_USER_INPUT action")

	must(principal.RevokeCredential(t.Context(), issued.text("id")))(t)
	r.post(t, "/vc/verify", nil, presented).expect(t, 200, vars{"verified": false, "reason": "revoked"})
	list := r.get(t, "/vc/revocation-list/"+principal.did).expect(t, 200, vars{"revoked.0.id": issued.text("credential_id")})
	must(protocol.ParseRevocationList([]byte(list.body), must(protocol.ParsePublicKey(r.get(t, "/info").text("public_key")))(t)))(t)
}

func (r *registry) readNetwork(t *testing.T, alice, first, second member) {
	r.friend(t, alice.actor) // A vouch is no edge of the endorsement graph.
	equal(t, "health", r.get(t, "/health").body, `{"status":"ok"}`+"\n")
	for _, route := range []string{"/agent/score/", "/guard/score/", "/skill/trust-score/"} {
		r.get(t, route+alice.did).expect(t, 200, vars{"did": alice.did, "trust_score": 64.27, "endorser_count": 2})
	}
	equal(t, "the free sample", r.get(t, "/guard/score-free/"+alice.did).json, any(vars{"did": alice.did, "agent_did": alice.did, "grade": "B"}))
	r.get(t, "/swarm/graph/"+first.did).expect(t, 200, vars{
		"node_count": 3, "edge_count": 2, "nodes.0.label": "First", "nodes.1.score": 64.27, "nodes.2.did": second.did, "nodes.2.hop": 2, "edges.0.to": alice.did,
	})
	r.get(t, "/swarm/stats").expect(t, 200, vars{
		"total_agents": 6, "total_endorsements": 2, "seed_agents.0.base_score": 65, "seed_agents.2": nil, "top_trusted.0.did": first.did,
	})
	top := r.get(t, "/guard/leaderboard?limit=2").expect(t, 200, vars{"total": 3, "leaderboard.0.score": 72, "leaderboard.1.did": second.did})
	r.get(t, "/guard/leaderboard?limit=2&after="+top.text("next")).expect(t, 200, vars{"leaderboard.0.did": alice.did, "next": nil})
}

func (r *registry) readEndorsements(t *testing.T, alice, first, stranger member) {
	r.get(t, "/skill/endorsements/"+alice.did).expect(t, 200, vars{"total": 2, "endorsements.1.endorser_did": first.did, "endorsements.1.confidence": 0.8})
	commentFor := func(header http.Header) string {
		given := r.call(t, http.MethodGet, "/skill/endorsements/given/"+first.did, header, "").expect(t, 200, vars{"total": 1})
		return given.text("endorsements.0.credential.credentialSubject.comment")
	}
	unscoped := apiKeyHeader(must(alice.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "narrow", Scopes: []string{"trust:write"}}))(t).Secret)
	equal(t, "the comment for outsiders", commentFor(nil)+commentFor(stranger.auth)+commentFor(r.adminHeader())+commentFor(unscoped), "")
	must(alice.GrantDisclosure(t.Context(), client.NewDisclosure{Verifier: stranger.did, Level: client.DisclosureFull}))(t)
	for _, insider := range []member{alice, first, stranger} {
		equal(t, "the comment for a party or a disclosure", commentFor(insider.auth), "Fair & <quick>.")
	}
}

// runPython runs one of the scripts in conformance/ with the packages that
// requirements.txt pins, and gives it the server's URL first.
func (w *world) runPython(t *testing.T, script string, args ...string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	packages := t.TempDir()
	python := func(env []string, args ...string) {
		command := exec.CommandContext(ctx, "python3", args...) //nolint:gosec // The arguments are this package's.
		command.Env, command.Stdout, command.Stderr = append(os.Environ(), env...), t.Output(), t.Output()
		check(t, command.Run())
	}
	python(nil, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps", "--no-compile", "--only-binary", ":all:",
		"--require-hashes", "--target", packages, "--requirement", "conformance/requirements.txt")
	python([]string{"PYTHONPATH=" + packages, "no_proxy=*", "MOLTRUST_API_KEY="}, append([]string{"conformance/" + script, w.server.URL}, args...)...)
}
