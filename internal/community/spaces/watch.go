package spaces

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
)

const (
	messageEvent    = "message.added"
	membershipEvent = "membership.changed"
)

// MessageEvent says that a message was sent.
type MessageEvent struct {
	Cursor  string
	Message *ent.Message
}

// announceMessage logs the message once, under its space, and wakes the members.
func (h *Host) announceMessage(ctx context.Context, m *ent.Message) error {
	var members []uuid.UUID
	err := h.DB.Ent(ctx).Membership.Query().
		Where(membership.SpaceID(m.SpaceID), membership.StatusEQ(membership.StatusAccepted)).Select(membership.FieldAgentID).Scan(ctx, &members)
	h.Events.Append(ctx, []events.Event{{Kind: messageEvent, Topic: m.SpaceID, Subject: m.ID}}, members...)
	return err
}

// WatchMessages streams the new messages of one space, or else of all the caller's.
func (h *Host) WatchMessages(ctx context.Context, spaceID *uuid.UUID, after *string) (<-chan *MessageEvent, error) {
	stream := events.Stream[MessageEvent]{Kinds: []string{messageEvent}, Open: h.openMessage}
	var err error
	if spaceID != nil {
		stream.Wake = *spaceID
		_, err = h.Require(ctx, access.Read, *spaceID)
	} else {
		stream.Topics = h.joined
		stream.Wake, err = caller.Agent(ctx)
	}
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, h.Events, after, stream)
}

// joined starts a space's events where the caller accepted, so that accepting
// does not pour the space's past into an open stream.
func (h *Host) joined(ctx context.Context) (map[uuid.UUID]int64, error) {
	rows, err := h.DB.Ent(ctx).Membership.Query().
		Where(membership.AgentID(caller.From(ctx).AgentID), membership.StatusEQ(membership.StatusAccepted)).All(ctx)
	starts := make(map[uuid.UUID]int64, len(rows))
	for _, m := range rows {
		starts[SpaceID(m)] = m.AcceptedAfter
	}
	return starts, err
}

func (h *Host) openMessage(ctx context.Context, event events.Event, cursor string) (*MessageEvent, error) {
	m, err := h.byRule(ctx, event.Subject)
	if m == nil {
		return nil, err
	}
	if err := h.Gate.Await(ctx, keto.SpaceNamespace, m.SpaceID); err != nil {
		return nil, err
	}
	return &MessageEvent{Cursor: cursor, Message: m}, nil
}

// MembershipEvent says that a membership changed.
type MembershipEvent struct {
	Cursor string
	// Membership is as it is now, and Status as this change left it.
	Membership *ent.Membership
	Status     membership.Status
}

// announce tells each membership's agent and owner what became of it.
func (h *Host) announce(ctx context.Context, rows ...*ent.Membership) {
	var logged []events.Event
	for _, m := range rows {
		for _, topic := range slices.Compact([]uuid.UUID{m.AgentID, m.OwnerID}) {
			logged = append(logged, events.Event{Kind: membershipEvent, Topic: topic, Subject: m.ID, Detail: string(m.Status)})
		}
	}
	h.Events.Append(ctx, logged)
}

// WatchMemberships streams every change to the memberships that the caller is a party to.
func (h *Host) WatchMemberships(ctx context.Context, after *string) (<-chan *MembershipEvent, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, h.Events, after, events.Stream[MembershipEvent]{Kinds: []string{membershipEvent}, Wake: me, Open: h.openMembership})
}

func (h *Host) openMembership(ctx context.Context, event events.Event, cursor string) (*MembershipEvent, error) {
	m, err := h.findMembership(ctx, event.Subject, party(ctx))
	if m == nil {
		return nil, err
	}
	return &MembershipEvent{Cursor: cursor, Membership: m, Status: membership.Status(event.Detail)}, nil
}
