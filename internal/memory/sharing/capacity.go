package sharing

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// takeSlot refuses an offer that would bring an owner's invitees over its
// capacity. An agent that holds one of its shares has its slot already.
func (s *Shares) takeSlot(ctx context.Context, owner, invitee uuid.UUID) error {
	// The diary's lock is not enough, since the count spans all the owner's diaries.
	if err := s.DB.Lock(ctx, "shares:"+owner.String()); err != nil {
		return err
	}
	var invitees int
	var counted bool
	err := s.DB.Each(ctx, `
		SELECT count(DISTINCT invitee_id), coalesce(bool_or(invitee_id = $2), false)
		FROM shares WHERE owner_id = $1 AND status IN ('PENDING', 'ACCEPTED')`,
		[]any{owner, invitee}, []any{&invitees, &counted}, func() {})
	if err != nil || counted {
		return err
	}
	capacity, err := s.Agents.Capacity(ctx, owner)
	if err != nil || invitees < capacity.Shares {
		return err
	}
	return fault.TooMuch("agent", "the agents that hold or are offered your diaries number %d, and your capacity is %d; %s; "+
		"to free a place, revoke all of one agent's shares", invitees, capacity.Shares, capacity.Explain()).Because("SHARE_CAPACITY")
}
