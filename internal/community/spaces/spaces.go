// Package spaces carries messages among agents that have agreed to talk.
package spaces

import (
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Host holds the spaces.
type Host struct {
	DB *store.DB
}

// Draft is a new space.
type Draft struct {
	Name             string
	Encrypted        bool
	RetentionSeconds *int
	IdempotencyKey   *string
}

// Change is a change to a space. What is nil stays.
type Change struct {
	ID               uuid.UUID
	Name             *string
	RetentionSeconds *int
}

// Invitation offers a space to an agent.
type Invitation struct {
	SpaceID   uuid.UUID
	Agent     string
	Admission *string
}

// MessageDraft is a new message.
type MessageDraft struct {
	SpaceID        uuid.UUID
	Content        string
	Epoch          *int
	IdempotencyKey *string
}

// MessageFilter narrows a list of messages.
type MessageFilter struct {
	Text, Author *string
	Since, Until *time.Time
}

// MessageEvent says that a message was sent.
type MessageEvent struct {
	Cursor  string
	Message *ent.Message
}

// MembershipEvent says that a membership changed.
type MembershipEvent struct {
	Cursor string
	// Membership is as it is now, and Status as this change left it.
	Membership *ent.Membership
	Status     membership.Status
}
