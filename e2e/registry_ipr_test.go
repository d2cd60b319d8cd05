package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/protocol"
)

func (r *registry) iprs(t *testing.T) {
	author, other := r.enrol(t), r.enrol(t)
	submit := func(header http.Header, record []byte) restReply { return r.post(t, "/vc/ipr/submit", header, record) }
	record := author.record(t, "forecast 0", 0.9)
	edited := func(from, to string) []byte { return bytes.Replace(record, []byte(from), []byte(to), 1) }
	for want, got := range map[string]restReply{
		"400 BAD_USER_INPUT INVALID_DOCUMENT output_hash":    submit(author.auth, edited("sha256:", "sha256:0")),
		"400 BAD_USER_INPUT INVALID_DOCUMENT confidence":     submit(author.auth, edited(`"confidence"`, `"certainty"`)),
		"400 BAD_USER_INPUT INVALID_DOCUMENT schema_version": submit(author.auth, edited(`"1.0"`, `"2.0"`)),
		"401 UNAUTHENTICATED":                                submit(nil, record),
		"403 FORBIDDEN agent_did":                            submit(other.auth, record),
		"422 BAD_USER_INPUT WRONG_SIGNATURE agent_signature": submit(author.auth, edited("recommendation", "prediction")),
	} {
		equal(t, "a refused record", got.is(), want)
	}

	var ids []string
	for i := range 20 {
		ids = append(ids, submit(author.auth, author.record(t, fmt.Sprint("forecast ", i), 0.9)).expect(t, 201, nil).text("ipr_id"))
	}
	othersID := submit(other.auth, other.record(t, "forecast 0", 0.5)).expect(t, 201, nil).text("ipr_id")
	r.scoreOnceAnchored(t, author).expect(t, 200, vars{"breakdown.interaction_bonus": 6})

	whole := r.get(t, "/vc/ipr/"+ids[0]).expect(t, 200, vars{"agent_did": author.did, "anchor_status": "anchored", "anchor.local": true, "confidence": 0.9})
	var evidence struct {
		Record json.RawMessage
		Proof  protocol.MerkleProof `json:"merkle_proof"`
	}
	check(t, json.Unmarshal([]byte(whole.body), &evidence))
	signed := must(protocol.ParseIPR(evidence.Record))(t)
	equal(t, "the reply's signature and proof", []bool{signed.SignedBy(author.key.Public()), evidence.Proof.Proves(signed.Hash())}, []bool{true, true})
	submit(author.auth, author.record(t, "forecast 0", 0.1)).expect(t, 200, vars{
		"ipr_id": ids[0], "accepted": false, "duplicate": true, "existing_anchor_tx": whole.text("anchor_tx"),
	})

	list := "/vc/ipr/agent/" + author.did
	r.get(t, list).expect(t, 200, vars{"total": 20, "page": 1, "limit": 20, "records.0.ipr_id": ids[19], "records.0.anchor_status": "anchored"})
	r.get(t, list+"?page=3&limit=8").expect(t, 200, vars{"records.3.ipr_id": ids[0], "records.4": nil})
	r.get(t, list+"?page=2147483647").expect(t, 200, vars{"total": 20, "records.0": nil})

	r.outcomes(t, author, other, ids)
	r.tamperedRecord(t, other, othersID)
}

func (r *registry) outcomes(t *testing.T, author, other member, ids []string) {
	hash := protocol.HashOf([]byte("what came of it")).String()
	report := func(by member, id string, correct any) restReply {
		return r.post(t, "/vc/ipr/"+id+"/outcome", by.auth, vars{"outcome_hash": hash, "outcome_correct": correct})
	}
	equal(t, "another's outcome", report(other, ids[0], true).is(), "403 FORBIDDEN")
	equal(t, "no outcome", report(author, ids[0], nil).is(), "400 BAD_USER_INPUT outcome_correct")
	equal(t, "no record", report(author, uuid.NewString(), true).is(), "404 NOT_FOUND ipr_id")
	report(author, ids[0], true).expect(t, 200, vars{"recorded": true, "calibration_updated": true, "calibration_score": 1})
	equal(t, "a second outcome", report(author, ids[0], false).is(), "409 CONFLICT OUTCOME_RECORDED")
	r.get(t, "/vc/ipr/"+ids[0]).expect(t, 200, vars{"outcome.outcome_correct": true, "outcome.outcome_hash": hash})
	r.get(t, "/swarm/propagate/"+author.did).expect(t, 200, vars{"breakdown.interaction_bonus": 10, "rooted_score": 0})

	// Half come true of what was claimed at 0.9, which is inflation from the twentieth on.
	for i := 1; i < len(ids); i++ {
		report(author, ids[i], i < 10).expect(t, 200, vars{"confidence_inflation": i == 19})
	}
	r.get(t, "/swarm/propagate/"+author.did).expect(t, 200, vars{"breakdown.interaction_bonus": 10*0.5 - 3})
}

func (r *registry) tamperedRecord(t *testing.T, author member, id string) {
	verify := func(field, output string) restReply {
		return r.post(t, "/vc/ipr/verify", nil, vars{field: author.did, "output_hash": protocol.HashOf([]byte(output))})
	}
	verify("agent_id", "forecast 0").expect(t, 200, vars{"verified": true, "ipr_id": id, "confidence": 0.5})
	verify("agent_did", "forecast 1").expect(t, 200, vars{"verified": false, "reason": "no_matching_ipr"})
	r.get(t, "/vc/ipr/"+id+"/status").expect(t, 200, vars{"db_status": "anchored", "chain_status": "confirmed", "discrepancy": false, "details": nil})

	must(r.sql(t).Exec(t.Context(), `UPDATE iprs SET confidence = 0.99 WHERE id = $1`, id))(t)
	verify("agent_did", "forecast 0").expect(t, 200, vars{"verified": false, "reason": "signature_invalid"})
	status := r.get(t, "/vc/ipr/"+id+"/status").expect(t, 200, vars{"discrepancy": true})
	equal(t, "the details name the cause", strings.Contains(status.text("details"), "differs"), true)
}
