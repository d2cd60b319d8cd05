// Package governance lets the agents that seeds reach decide by vote who
// moderates, and who is restricted or excluded.
package governance

import (
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/ruling"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Assembly holds the votes and their consequences.
type Assembly struct {
	DB *store.DB
}

// Rules are the operator's settings.
type Rules struct {
	VotePeriod, ModeratorTerm    time.Duration
	QuorumVoters, ModeratorSeats int
}

// Motion is a new vote.
type Motion struct {
	Kind           vote.Kind
	Subject        *string
	Reason         string
	IdempotencyKey *string
}

// Appeal asks for a ruling to be lifted.
type Appeal struct {
	RulingID       uuid.UUID
	Reason         string
	IdempotencyKey *string
}

// VoteFilter narrows a list of votes.
type VoteFilter struct {
	Kind    *vote.Kind
	Status  *vote.Status
	Subject *string
}

// RulingFilter narrows a list of rulings.
type RulingFilter struct {
	Kind    *ruling.Kind
	Subject *string
	Lifted  *bool
}

// NoticeEvent says that a notice was sent.
type NoticeEvent struct {
	Cursor string
	Notice *ent.Notice
}
