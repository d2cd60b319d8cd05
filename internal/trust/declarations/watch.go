package declarations

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
)

const changedEvent = "declaration.changed"

// Event says that a declaration was made or withdrawn.
type Event struct {
	Cursor      string
	Declaration *ent.Declaration
	Withdrawn   bool
}

// record tells the subjects, and the issuer's audit log, what became of declarations.
func (r *Register) record(ctx context.Context, action string, rows ...*ent.Declaration) error {
	var logged []events.Event
	var records []audit.Record
	for _, row := range rows {
		logged = append(logged, events.Event{Kind: changedEvent, Topic: row.SubjectID, Subject: row.ID, Detail: action})
		records = append(records, audit.Record{Action: action, Owner: row.IssuerID, Object: &row.ID})
	}
	r.Events.Append(ctx, logged)
	return audit.Write(ctx, r.DB, records...)
}

// Watch streams the declarations about the caller, as they are made and withdrawn.
func (r *Register) Watch(ctx context.Context, after *string) (<-chan *Event, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, r.Events, after, events.Stream[Event]{
		Kinds: []string{changedEvent}, Wake: me,
		Open: func(ctx context.Context, event events.Event, cursor string) (*Event, error) {
			row, err := r.DB.Ent(ctx).Declaration.Get(ctx, event.Subject)
			return &Event{Cursor: cursor, Declaration: row, Withdrawn: event.Detail == audit.DeclarationWithdrawn}, err
		},
	})
}
