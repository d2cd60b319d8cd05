package protocol

import (
	"math"
	"slices"
	"time"
)

// TypeVoteResult is the "type" of a vote's result.
const TypeVoteResult = "ExuviaVoteResult"

// A VoteResult is a registry's signed statement of which ballots it counted and
// what came of them. Its methods describe it as [Signer.VoteResult] or
// [ParseVoteResult] returned it.
type VoteResult struct {
	signed

	VoteID      string
	CharterHash Hash
	BallotsHash Hash
	Voters      int

	ElectorateWeight, CastWeight, Yes, No float64

	Outcome   VoteOutcome
	Elected   []string // DIDs, most approved first.
	ClosedAt  time.Time
	Signature Signature
}

// VoteResult signs the final count of a vote, as its registry.
func (s Signer) VoteResult(charter *Charter, tally Tally, closedAt time.Time) (*VoteResult, error) {
	raw, err := s.seal(map[string]any{
		"type":              TypeVoteResult,
		"schema_version":    schemaVersion,
		"vote_id":           charter.VoteID,
		"charter_hash":      charter.Hash(),
		"ballots_hash":      tally.BallotsHash,
		"voters":            tally.Voters,
		"electorate_weight": tally.ElectorateWeight,
		"cast_weight":       tally.CastWeight,
		"yes":               tally.Yes,
		"no":                tally.No,
		"outcome":           tally.Outcome,
		"elected":           tally.Elected(),
		"closed_at":         jsonTime(closedAt),
	}, "signature", func(sig Signature) any { return jsonSignature(sig) })
	if err != nil {
		return nil, err
	}
	return ParseVoteResult(raw)
}

// ParseVoteResult reads a result, and refuses unknown members. Ask
// [VoteResult.SignedBy] and [VoteResult.Check] before believing it.
func ParseVoteResult(raw []byte) (*VoteResult, error) {
	content, root, err := parseSigned(raw, "signature")
	if err != nil {
		return nil, err
	}
	root.get("type").oneOf(TypeVoteResult)
	root.only("type", "schema_version", "vote_id", "charter_hash", "ballots_hash", "voters", "electorate_weight", "cast_weight",
		"yes", "no", "outcome", "elected", "closed_at", "signature")
	r := &VoteResult{
		signed:           content,
		VoteID:           root.get("vote_id").uuid(),
		CharterHash:      root.get("charter_hash").hash(),
		BallotsHash:      root.get("ballots_hash").hash(),
		Voters:           root.get("voters").count(math.MaxInt32),
		ElectorateWeight: root.get("electorate_weight").amount().InexactFloat64(),
		CastWeight:       root.get("cast_weight").amount().InexactFloat64(),
		Yes:              root.get("yes").amount().InexactFloat64(),
		No:               root.get("no").amount().InexactFloat64(),
		Outcome:          VoteOutcome(root.get("outcome").oneOf("PASSED", "REJECTED", "NO_QUORUM")),
		Elected:          listOf(root.get("elected"), 0, maxItems, field.did),
		ClosedAt:         root.get("closed_at").time(),
		Signature:        root.get("signature").signature(),
	}
	if err := root.err(); err != nil {
		return nil, err
	}
	return r, nil
}

// SignedBy reports whether the result carries this key's signature.
func (r *VoteResult) SignedBy(key PublicKey) bool { return key.Verify(r.payload, r.Signature) }

// Check returns a [*FieldError] for the first thing in which the result departs
// from its charter or from a recount.
func (r *VoteResult) Check(charter *Charter, recount Tally) error {
	root := newField(nil)
	at := func(path string) field { return field{path, nil, root.problem} }
	agree := func(path string, stated, found any) {
		at(path).check(stated == found, "is %v, but the recount gives %v", stated, found)
	}
	at("charter_hash").check(r.CharterHash == charter.Hash() && r.VoteID == charter.VoteID, "is not the hash of this vote's charter")
	agree("voters", r.Voters, recount.Voters)
	at("ballots_hash").check(r.BallotsHash == recount.BallotsHash, "is the hash of other ballots than these")
	agree("electorate_weight", r.ElectorateWeight, recount.ElectorateWeight)
	agree("cast_weight", r.CastWeight, recount.CastWeight)
	agree("yes", r.Yes, recount.Yes)
	agree("no", r.No, recount.No)
	agree("outcome", r.Outcome, recount.Outcome)
	at("elected").check(slices.Equal(r.Elected, recount.Elected()), "is %v, but the recount gives %v", r.Elected, recount.Elected())
	at("closed_at").check(recount.Voters == recount.Electors || !r.ClosedAt.Before(charter.ClosesAt), "is before the vote's end, though not all had voted")
	return root.err()
}
