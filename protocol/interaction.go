package protocol

import (
	"cmp"
	"slices"
	"time"
)

// SigningWindow is how long after an interaction its participants may sign it.
const SigningWindow = 72 * time.Hour

// An Interaction is a record that two agents dealt with each other. It proves
// that once both have signed it.
type Interaction struct {
	signed

	ID           string // A UUID, in lower case.
	Participants [2]Participant
	Type         string // Such as "shopping:purchase".
	Vertical     string
	Time         time.Time
	Evidence     Hash // Of a receipt or a log, which the participants keep.
	Signatures   []InteractionSignature
}

// A Participant is one side of an [Interaction].
type Participant struct {
	DID  string
	Role string // Such as "buyer".
}

// An InteractionSignature is a participant's signature of the payload. SignedAt
// is not signed, so a registry goes by its own clock as well.
type InteractionSignature struct {
	DID       string
	Signature Signature
	SignedAt  time.Time
}

// ParseInteraction reads an interaction with no, one or both signatures. It does
// not verify them.
func ParseInteraction(raw []byte) (*Interaction, error) {
	content, root, err := parseSigned(raw, "signatures")
	if err != nil {
		return nil, err
	}
	interactionKind.require(root)
	i := &Interaction{
		signed:       content,
		ID:           root.get("interaction_id").uuid(),
		Participants: readParticipants(root.get("participants")),
		Type:         root.get("interaction_type").text(maxName),
		Vertical:     root.get("vertical").vertical(),
		Time:         root.get("timestamp").time(),
		Evidence:     root.get("evidence_hash").hash(),
	}
	if signatures := root.get("signatures"); signatures.present() {
		i.Signatures = listOf(signatures, 0, 2, i.readSignature)
		signatures.check(len(i.Signatures) < 2 || i.Signatures[0].DID != i.Signatures[1].DID, "must hold at most one signature of each participant")
	}
	if err := root.err(); err != nil {
		return nil, err
	}
	return i, nil
}

func readParticipants(f field) (pair [2]Participant) {
	copy(pair[:], listOf(f, 2, 2, func(item field) Participant {
		return Participant{DID: item.get("did").did(), Role: item.get("role").text(maxName)}
	}))
	f.check(pair[0].DID != pair[1].DID, "must be two different agents")
	return pair
}

func (i *Interaction) readSignature(f field) InteractionSignature {
	did := f.get("did").did()
	f.get("did").check(did == i.Participants[0].DID || did == i.Participants[1].DID, "must be one of the participants")
	return InteractionSignature{DID: did, Signature: f.get("signature").signature(), SignedAt: f.get("signed_at").time()}
}

// SignatureOf returns a participant's signature, if it has signed.
func (i *Interaction) SignatureOf(did string) (InteractionSignature, bool) {
	at := slices.IndexFunc(i.Signatures, func(s InteractionSignature) bool { return s.DID == did })
	if at < 0 {
		return InteractionSignature{}, false
	}
	return i.Signatures[at], true
}

// CheckTimes refuses a signature that is dated before the interaction or more
// than [SigningWindow] after it, allowing [ClockSkew] at both ends.
func (i *Interaction) CheckTimes() *Refusal {
	for _, s := range i.Signatures {
		switch delay := s.SignedAt.Sub(i.Time); {
		case delay < -ClockSkew:
			return refuse(ReasonSignedTooEarly, "%s signed before the interaction's timestamp; check both clocks", s.DID)
		case delay > SigningWindow+ClockSkew:
			return refuse(ReasonSignedTooLate, "%s signed more than 72 hours after the interaction's timestamp", s.DID)
		}
	}
	return nil
}

// Verify checks, with no server, that both participants signed in time with
// their current keys. The DID documents may come in either order. The error is a
// [*Refusal].
func (i *Interaction) Verify(first, second *DIDDocument) error {
	if first != nil && first.ID == i.Participants[1].DID {
		first, second = second, first
	}
	return cmp.Or(
		i.checkSignature(i.Participants[0].DID, first),
		i.checkSignature(i.Participants[1].DID, second),
		i.CheckTimes(),
	).asError()
}

func (i *Interaction) checkSignature(did string, document *DIDDocument) *Refusal {
	s, ok := i.SignatureOf(did)
	if !ok {
		return refuse(ReasonSignatureMissing, "%s has not signed the interaction", did)
	}
	return document.checkSignature(did, i.payload, s.Signature)
}
