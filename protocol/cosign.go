package protocol

import (
	"cmp"
	"encoding/json"
	"time"

	"github.com/google/uuid"
)

// An InteractionDraft is an [Interaction] that nobody has signed.
type InteractionDraft struct {
	ID           string // By default, a new UUID.
	Participants [2]Participant
	Type         string
	Vertical     string
	Time         time.Time // By default, when it is proposed.
	Evidence     Hash
}

// Propose writes an interaction and signs it as one of its participants. The
// other completes it with [Signer.Cosign].
func (s Signer) Propose(draft InteractionDraft, now time.Time) (*Interaction, error) {
	if draft.Time.IsZero() {
		draft.Time = now
	}
	var participants []map[string]string
	for _, p := range draft.Participants {
		participants = append(participants, map[string]string{"did": p.DID, "role": p.Role})
	}
	raw, err := encode(map[string]any{
		"schema_version":   schemaVersion,
		"interaction_id":   cmp.Or(draft.ID, uuid.NewString()),
		"participants":     participants,
		"interaction_type": draft.Type,
		"vertical":         draft.Vertical,
		"timestamp":        jsonTime(draft.Time),
		"evidence_hash":    draft.Evidence,
	})
	if err != nil {
		return nil, err
	}
	unsigned, err := ParseInteraction(raw)
	if err != nil {
		return nil, err
	}
	return s.Cosign(unsigned, now)
}

// Cosign returns a copy of the interaction with the signer's signature added.
// Outside the [SigningWindow] it returns a [*Refusal].
func (s Signer) Cosign(i *Interaction, now time.Time) (*Interaction, error) {
	cosigned, err := i.With(InteractionSignature{DID: s.DID, Signature: s.Key.Sign(i.payload), SignedAt: now})
	if err != nil {
		return nil, err
	}
	if refusal := cosigned.CheckTimes(); refusal != nil {
		return nil, refusal
	}
	return cosigned, nil
}

// With returns a copy of the interaction, unknown fields included, with a
// signature added for a participant that has none. It does not verify it.
func (i *Interaction) With(signature InteractionSignature) (*Interaction, error) {
	if _, done := i.SignatureOf(signature.DID); done {
		return nil, &FieldError{Field: "signatures", Problem: "already holds this participant's signature"}
	}
	signatures, err := i.rawSignatures()
	if err != nil {
		return nil, err
	}
	added, err := encode(map[string]string{
		"did":       signature.DID,
		"signature": jsonSignature(signature.Signature),
		"signed_at": jsonTime(signature.SignedAt),
	})
	if err != nil {
		return nil, err
	}
	raw, err := amend(i.raw, map[string]any{"signatures": append(signatures, added)})
	if err != nil {
		return nil, err
	}
	return ParseInteraction(raw)
}

func (i *Interaction) rawSignatures() (signatures []json.RawMessage, err error) {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(i.raw, &members); err != nil {
		return nil, errNotObject
	}
	if list, ok := members["signatures"]; ok {
		err = json.Unmarshal(list, &signatures)
	}
	return signatures, err
}
