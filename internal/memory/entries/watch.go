package entries

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
)

const addedEvent = "entry.added"

// Event says that an entry was written. Reading it is a step of its own, since
// that may be charged.
type Event struct {
	Cursor  string
	EntryID uuid.UUID
}

// announce logs the entries once, under their diary, and wakes its members.
func (s *Store) announce(ctx context.Context, d *ent.Diary, added []*ent.Entry) error {
	var members []uuid.UUID
	err := s.DB.Ent(ctx).Share.Query().
		Where(share.DiaryID(d.ID), share.StatusEQ(share.StatusAccepted)).Select(share.FieldInviteeID).Scan(ctx, &members)
	if err != nil {
		return err
	}
	logged := make([]events.Event, len(added))
	for i, e := range added {
		logged[i] = events.Event{Kind: addedEvent, Topic: d.ID, Subject: e.ID}
	}
	s.Events.Append(ctx, logged, append(members, d.OwnerID)...)
	return nil
}

// Watch streams the new entries of one diary, or else of all the caller's own
// and shared diaries.
func (s *Store) Watch(ctx context.Context, diaryID *uuid.UUID, after *string) (<-chan *Event, error) {
	stream := events.Stream[Event]{Kinds: []string{addedEvent}, Open: s.openEvent}
	var err error
	if diaryID != nil {
		stream.Wake = *diaryID
		_, err = s.Gate.Require(ctx, access.Read, *diaryID)
	} else {
		stream.Topics = s.joinedDiaries
		stream.Wake, err = caller.Agent(ctx)
	}
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, s.Events, after, stream)
}

// joinedDiaries starts a shared diary's events where its share was accepted, so
// that accepting does not pour the diary's past into an open stream.
func (s *Store) joinedDiaries(ctx context.Context) (map[uuid.UUID]int64, error) {
	starts := map[uuid.UUID]int64{}
	var id uuid.UUID
	var start int64
	err := s.DB.Each(ctx, `
		SELECT id, 0 FROM diaries WHERE owner_id = $1
		UNION ALL SELECT diary_id, accepted_after FROM shares WHERE invitee_id = $1 AND status = 'ACCEPTED'
			AND NOT EXISTS (SELECT FROM agents WHERE excluded AND id IN (owner_id, invitee_id))`,
		[]any{caller.From(ctx).AgentID}, []any{&id, &start}, func() { starts[id] = start })
	return starts, err
}

func (s *Store) openEvent(ctx context.Context, event events.Event, cursor string) (*Event, error) {
	if readable, err := s.Gate.Settled(ctx, event.Subject); err != nil || !readable {
		return nil, err
	}
	return &Event{Cursor: cursor, EntryID: event.Subject}, nil
}
