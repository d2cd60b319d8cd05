package protocol

import (
	"errors"
	"math"
	"time"
)

// TypeCharter is the "type" of a vote's charter.
const TypeCharter = "ExuviaCharter"

// A VoteKind is what a vote decides. All but an election are motions.
type VoteKind string

// The kinds of vote.
const (
	VoteElection    VoteKind = "ELECTION"
	VoteRestriction VoteKind = "RESTRICTION"
	VoteExclusion   VoteKind = "EXCLUSION"
	VoteAppeal      VoteKind = "APPEAL"
)

// VoteRules say what carries a vote. [Charter.Count] applies them.
type VoteRules struct {
	QuorumWeight   Fraction // The least of the electorate's weight that must vote.
	QuorumVoters   int      // The fewest that must vote.
	Majority       Fraction // What a restriction, an appeal or a candidate must exceed.
	ExclusionShare Fraction // The least of the electorate's weight that excludes.
	// ModeratorTerm is how long the elected sit, in whole seconds.
	ModeratorTerm time.Duration
}

// A Roll is the electorate of one vote: the weight of each elector, by DID.
type Roll map[string]float64

// Hash returns the hash of the roll as a canonical JSON object.
func (r Roll) Hash() (Hash, error) {
	for did, weight := range r {
		if !didPattern.MatchString(did) || math.IsNaN(weight) || weight < 0 || weight > maxExactInteger {
			return Hash{}, errors.New("invalid roll: it must give each DID a weight from 0 to 2^53")
		}
	}
	raw, err := encode(r)
	if err != nil {
		return Hash{}, err
	}
	canonical, err := Canonicalize(raw)
	return HashOf(canonical), err
}

// A Charter is a registry's signed statement of a vote's question, rules and
// electorate. Ballots name it by hash, so none of these can change under them.
// Its methods describe it as [Signer.Charter] or [ParseCharter] returned it.
type Charter struct {
	signed

	VoteID   string // A UUID.
	Kind     VoteKind
	Registry string // A DID.
	Opener   string // A DID.
	Subject  string // The DID that a motion is about.
	Appealed string // The UUID of the ruling that an appeal is against.
	Reason   string // At most 2,000 characters.
	Seats    int    // How many an election may seat.
	OpenedAt time.Time
	ClosesAt time.Time
	Rules    VoteRules

	Electors  int
	RollHash  Hash
	Signature Signature
}

// Charter signs a charter as its registry. Electors and RollHash come from the roll.
func (s Signer) Charter(c Charter, roll Roll) (*Charter, error) {
	rollHash, err := roll.Hash()
	if err != nil {
		return nil, err
	}
	object := map[string]any{
		"type":           TypeCharter,
		"schema_version": schemaVersion,
		"vote_id":        c.VoteID,
		"kind":           c.Kind,
		"registry":       s.DID,
		"opener":         c.Opener,
		"reason":         c.Reason,
		"seats":          c.Seats,
		"opened_at":      jsonTime(c.OpenedAt),
		"closes_at":      jsonTime(c.ClosesAt),
		"rules": map[string]any{
			"quorum_weight":   c.Rules.QuorumWeight.String(),
			"quorum_voters":   c.Rules.QuorumVoters,
			"majority":        c.Rules.Majority.String(),
			"exclusion_share": c.Rules.ExclusionShare.String(),
			"term_seconds":    int64(c.Rules.ModeratorTerm / time.Second),
		},
		"electors":  len(roll),
		"roll_hash": rollHash,
	}
	putText(object, "subject", c.Subject)
	putText(object, "appealed", c.Appealed)
	raw, err := s.seal(object, "signature", func(sig Signature) any { return jsonSignature(sig) })
	if err != nil {
		return nil, err
	}
	return ParseCharter(raw)
}

// ParseCharter reads a charter. It refuses unknown members, since one could be a
// rule that the count would miss. Ask [Charter.SignedBy] before believing it.
func ParseCharter(raw []byte) (*Charter, error) {
	content, root, err := parseSigned(raw, "signature")
	if err != nil {
		return nil, err
	}
	root.get("type").oneOf(TypeCharter)
	root.only("type", "schema_version", "vote_id", "kind", "registry", "opener", "subject", "appealed", "reason", "seats",
		"opened_at", "closes_at", "rules", "electors", "roll_hash", "signature")
	c := &Charter{
		signed:    content,
		VoteID:    root.get("vote_id").uuid(),
		Kind:      VoteKind(root.get("kind").oneOf("ELECTION", "RESTRICTION", "EXCLUSION", "APPEAL")),
		Registry:  root.get("registry").did(),
		Opener:    root.get("opener").did(),
		Reason:    root.get("reason").text(maxProse),
		Seats:     root.get("seats").count(maxItems),
		OpenedAt:  root.get("opened_at").time(),
		ClosesAt:  root.get("closes_at").time(),
		Rules:     readVoteRules(root.get("rules")),
		Electors:  root.get("electors").count(math.MaxInt32),
		RollHash:  root.get("roll_hash").hash(),
		Signature: root.get("signature").signature(),
	}
	c.Subject = onlyIf(c.Kind != VoteElection, root.get("subject"), field.did)
	c.Appealed = onlyIf(c.Kind == VoteAppeal, root.get("appealed"), field.uuid)
	root.get("seats").check((c.Seats > 0) == (c.Kind == VoteElection), "must be 1 or more in an election, and otherwise 0")
	root.get("closes_at").check(c.ClosesAt.After(c.OpenedAt), "must be later than opened_at")
	if err := root.err(); err != nil {
		return nil, err
	}
	return c, nil
}

func readVoteRules(f field) VoteRules {
	f.only("quorum_weight", "quorum_voters", "majority", "exclusion_share", "term_seconds")
	return VoteRules{
		QuorumWeight:   f.get("quorum_weight").fraction(),
		QuorumVoters:   f.get("quorum_voters").count(math.MaxInt32),
		Majority:       f.get("majority").fraction(),
		ExclusionShare: f.get("exclusion_share").fraction(),
		ModeratorTerm:  time.Duration(f.get("term_seconds").count(math.MaxInt64/int64(time.Second))) * time.Second,
	}
}

// onlyIf reads a field that some kinds of vote require and the others forbid.
func onlyIf(wanted bool, f field, read func(field) string) string {
	if wanted {
		return read(f)
	}
	f.check(!f.present(), "does not belong in this kind of vote")
	return ""
}

// SignedBy reports whether the charter carries this key's signature.
func (c *Charter) SignedBy(key PublicKey) bool { return key.Verify(c.payload, c.Signature) }
