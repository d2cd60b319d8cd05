package protocol

import (
	"cmp"
	"slices"
)

// TypeBallot is the "type" of a ballot.
const TypeBallot = "ExuviaBallot"

// A Choice is a voter's answer to a motion.
type Choice string

// The answers to a motion.
const (
	ChoiceYes     Choice = "YES"
	ChoiceNo      Choice = "NO"
	ChoiceAbstain Choice = "ABSTAIN"
)

// A Ballot is an elector's signed answer to a [Charter]. It has no time or ID of
// its own, so signing the same answer again gives the same bytes. Its methods
// describe it as [Signer.Ballot] or [ParseBallot] returned it.
type Ballot struct {
	signed

	VoteID      string
	CharterHash Hash
	Voter       string   // A DID.
	Choice      Choice   // Empty in an election.
	Approves    []string // In an election, at most 256 DIDs in ascending order.
	Signature   Signature
}

// Ballot signs an answer to a charter: a choice for a motion, or for an election
// an empty choice and the DIDs that the signer approves of, if any.
func (s Signer) Ballot(charter *Charter, choice Choice, approves ...string) (*Ballot, error) {
	if err := charter.takes(choice, approves); err != nil {
		return nil, err
	}
	object := map[string]any{
		"type":           TypeBallot,
		"schema_version": schemaVersion,
		"vote_id":        charter.VoteID,
		"charter_hash":   charter.Hash(),
		"voter":          s.DID,
	}
	putText(object, "choice", string(choice))
	if choice == "" {
		object["approves"] = append([]string{}, slices.Compact(slices.Sorted(slices.Values(approves)))...)
	}
	raw, err := s.seal(object, "signature", func(sig Signature) any { return jsonSignature(sig) })
	if err != nil {
		return nil, err
	}
	return ParseBallot(raw)
}

// ParseBallot reads a ballot. It refuses unknown members, since one could be a
// condition that the count would miss. Ask [Ballot.SignedBy] and [Charter.Admit]
// before counting it.
func ParseBallot(raw []byte) (*Ballot, error) {
	content, root, err := parseSigned(raw, "signature")
	if err != nil {
		return nil, err
	}
	root.get("type").oneOf(TypeBallot)
	root.only("type", "schema_version", "vote_id", "charter_hash", "voter", "choice", "approves", "signature")
	b := &Ballot{
		signed:      content,
		VoteID:      root.get("vote_id").uuid(),
		CharterHash: root.get("charter_hash").hash(),
		Voter:       root.get("voter").did(),
		Signature:   root.get("signature").signature(),
	}
	if choice, approves := root.get("choice"), root.get("approves"); approves.present() {
		choice.check(!choice.present(), "cannot go with approves; give one of the two")
		b.Approves = listOf(approves, 0, maxItems, field.did)
		once := len(slices.Compact(slices.Clone(b.Approves))) == len(b.Approves)
		approves.check(once && slices.IsSorted(b.Approves), "must be in ascending order, with each DID once")
	} else {
		b.Choice = Choice(choice.oneOf("YES", "NO", "ABSTAIN"))
	}
	if err := root.err(); err != nil {
		return nil, err
	}
	return b, nil
}

// SignedBy reports whether the ballot carries this key's signature.
func (b *Ballot) SignedBy(key PublicKey) bool { return key.Verify(b.payload, b.Signature) }

// Admit returns a [*FieldError] unless the ballot answers this charter, and its
// voter and all that it approves of are on the roll. The roll may be only the part
// that the ballot names. It does not check the signature.
func (c *Charter) Admit(b *Ballot, roll Roll) error { return c.admit(b, c.Hash(), roll) }

func (c *Charter) admit(b *Ballot, hash Hash, roll Roll) error {
	stranger := func(did string) bool {
		_, listed := roll[did]
		return !listed
	}
	root := newField(nil)
	at := func(path string) field { return field{path, nil, root.problem} }
	at("vote_id").check(b.VoteID == c.VoteID, "is that of another vote")
	at("charter_hash").check(b.CharterHash == hash, "is not the hash of this vote's charter")
	at("voter").check(!stranger(b.Voter), "is not in this vote's electorate")
	at("approves").check(!slices.ContainsFunc(b.Approves, stranger), "must name only members of this vote's electorate")
	return cmp.Or(root.err(), c.takes(b.Choice, b.Approves))
}

// takes refuses an answer of the wrong shape for the kind of vote.
func (c *Charter) takes(choice Choice, approves []string) error {
	switch election := c.Kind == VoteElection; {
	case election && choice != "":
		return &FieldError{Field: "choice", Problem: "does not belong in an election; name those that you approve of"}
	case !election && len(approves) > 0:
		return &FieldError{Field: "approves", Problem: "belongs in an election; choose YES, NO or ABSTAIN"}
	case !election && choice == "":
		return &FieldError{Field: "choice", Problem: "is missing; it must be one of: YES, NO, ABSTAIN"}
	}
	return nil
}
