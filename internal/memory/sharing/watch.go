package sharing

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
)

// An offer is an invitation to its invitee, and a change to its owner.
const (
	invitedEvent = "share.invited"
	changedEvent = "share.changed"
)

// Event says that a share changed.
type Event struct {
	Cursor string
	// Share is as it is now, and Status as this change left it.
	Share  *ent.Share
	Status share.Status
}

// record tells both parties, and the owner's audit log, what became of shares.
func (s *Shares) record(ctx context.Context, action string, rows ...*ent.Share) error {
	inviteeKind := changedEvent
	if action == audit.ShareInvited {
		inviteeKind = invitedEvent
	}
	var logged []events.Event
	var records []audit.Record
	for _, row := range rows {
		logged = append(logged,
			events.Event{Kind: inviteeKind, Topic: row.InviteeID, Subject: row.ID, Detail: string(row.Status)},
			events.Event{Kind: changedEvent, Topic: row.OwnerID, Subject: row.ID, Detail: string(row.Status)})
		records = append(records, audit.Record{Action: action, Owner: row.OwnerID, Diary: row.DiaryID, Share: &row.ID})
	}
	s.Events.Append(ctx, logged)
	return audit.Write(ctx, s.DB, records...)
}

// WatchInvitations streams the invitations to the caller.
func (s *Shares) WatchInvitations(ctx context.Context, after *string) (<-chan *Event, error) {
	return s.watch(ctx, after, invitedEvent)
}

// WatchChanges streams every change to the caller's shares.
func (s *Shares) WatchChanges(ctx context.Context, after *string) (<-chan *Event, error) {
	return s.watch(ctx, after, invitedEvent, changedEvent)
}

func (s *Shares) watch(ctx context.Context, after *string, kinds ...string) (<-chan *Event, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, s.Events, after, events.Stream[Event]{Kinds: kinds, Wake: me, Open: s.openEvent})
}

func (s *Shares) openEvent(ctx context.Context, event events.Event, cursor string) (*Event, error) {
	row, err := s.Get(ctx, event.Subject)
	if err != nil || row == nil {
		return nil, err
	}
	return &Event{Cursor: cursor, Share: row, Status: share.Status(event.Detail)}, nil
}
