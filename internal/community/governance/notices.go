package governance

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/notice"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const noticeEvent = "governance.notice"

// NoticeEvent says that a notice was sent.
type NoticeEvent struct {
	Cursor string
	Notice *ent.Notice
}

// notify sends each agent one copy of a notice, in the context's transaction.
// It passes over the nil id, which stands for a party that a case lacks.
func (a *Assembly) notify(ctx context.Context, word ent.Notice, agents ...uuid.UUID) error {
	agents = slices.DeleteFunc(store.Pluck(agents, itself), func(id uuid.UUID) bool { return id == uuid.Nil })
	now := a.DB.Now()
	logged := make([]events.Event, 0, len(agents))
	for batch := range slices.Chunk(agents, writeBatch) {
		rows, err := a.DB.Ent(ctx).Notice.MapCreateBulk(batch, func(c *ent.NoticeCreate, i int) {
			c.SetAgentID(batch[i]).SetKind(word.Kind).SetNillableVoteID(word.VoteID).SetNillableRulingID(word.RulingID).SetCreatedAt(now)
		}).Save(ctx)
		if err != nil {
			return err
		}
		for _, row := range rows {
			logged = append(logged, events.Event{Kind: noticeEvent, Topic: row.AgentID, Subject: row.ID})
		}
	}
	a.Events.Append(ctx, logged)
	return nil
}

func itself(id uuid.UUID) uuid.UUID { return id }

func orNil(id *uuid.UUID) uuid.UUID {
	if id == nil {
		return uuid.Nil
	}
	return *id
}

// Notices returns a page of the caller's notices.
func (a *Assembly) Notices(ctx context.Context, request page.Request) (*page.Page[*ent.Notice], error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	return page.List[*ent.Notice]{
		DB: a.DB, Table: notice.Table, Where: notice.AgentID(me),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Notice, error) {
			return a.DB.Ent(ctx).Notice.Query().Where(p).All(ctx)
		},
		Key: func(n *ent.Notice) page.Key { return page.Key{CreatedAt: n.CreatedAt, ID: n.ID} },
	}.Page(ctx, request)
}

// Watch streams the caller's notices.
func (a *Assembly) Watch(ctx context.Context, after *string) (<-chan *NoticeEvent, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, a.Events, after, events.Stream[NoticeEvent]{
		Kinds: []string{noticeEvent}, Wake: me,
		Open: func(ctx context.Context, event events.Event, cursor string) (*NoticeEvent, error) {
			row, err := a.DB.Ent(ctx).Notice.Get(ctx, event.Subject)
			return &NoticeEvent{Cursor: cursor, Notice: row}, err
		},
	})
}
