package lifecycle

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/statechange"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
)

const changedEvent = "state.changed"

// Event says that an agent's state changed.
type Event struct {
	Cursor string
	Agent  *ent.Agent
	Change *ent.StateChange
}

func (k *Keeper) record(ctx context.Context, a *ent.Agent, from agent.State, s step, note *string) error {
	row, err := k.DB.Ent(ctx).StateChange.Create().
		SetAgentID(a.ID).SetPrevious(string(from)).SetCurrent(string(s.to)).SetReason(s.reason).SetNillableNote(note).SetCreatedAt(k.DB.Now()).Save(ctx)
	if err == nil {
		k.Events.Append(ctx, []events.Event{{Kind: changedEvent, Topic: a.ID, Subject: row.ID}})
	}
	return err
}

// History returns a page of each agent's steps.
func (k *Keeper) History(ctx context.Context, agents []uuid.UUID, request page.Request) (map[uuid.UUID]*page.Page[*ent.StateChange], error) {
	return page.List[*ent.StateChange]{
		DB: k.DB, Table: statechange.Table,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.StateChange, error) {
			return k.DB.Ent(ctx).StateChange.Query().Where(p).All(ctx)
		},
		Key: func(c *ent.StateChange) page.Key {
			return page.Key{CreatedAt: c.CreatedAt, ID: c.ID, Parent: c.AgentID}
		},
	}.Pages(ctx, statechange.FieldAgentID, agents, request)
}

// Watch streams the changes of an agent's state, or of the caller's.
func (k *Keeper) Watch(ctx context.Context, ref, after *string) (<-chan *Event, error) {
	subject, err := k.Agents.NamedOrCaller(ctx, "agent", ref)
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, k.Events, after, events.Stream[Event]{
		Kinds: []string{changedEvent}, Wake: subject,
		Open: func(ctx context.Context, event events.Event, cursor string) (*Event, error) {
			change, err := k.DB.Ent(ctx).StateChange.Query().Where(statechange.ID(event.Subject)).WithAgent().Only(ctx)
			if err != nil {
				return nil, err
			}
			return &Event{Cursor: cursor, Agent: change.Edges.Agent, Change: change}, nil
		},
	})
}
