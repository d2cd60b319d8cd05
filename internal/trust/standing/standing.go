// Package standing stores the agents' scores, and what the operator puts into
// them: seeds and violations.
//
// Package score does the arithmetic, for the whole network at once. This one
// feeds it from the database and writes back the rows that changed, so reading
// a score is a look-up, and no score depends on who asked what in which order.
package standing

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/scorechange"
	"github.com/exuvia-dev/exuvia/ent/standing"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/score"
	"github.com/exuvia-dev/exuvia/protocol"
)

const changedEvent = "score.changed"

// Board holds the scores. All of it is public.
type Board struct {
	DB        *store.DB
	Agents    *agent.Registry
	Events    *events.Log
	Registrar protocol.Signer
}

// Of returns each agent's standing.
func (b *Board) Of(ctx context.Context, agents []uuid.UUID) (map[uuid.UUID]*ent.Standing, error) {
	rows, err := b.DB.Ent(ctx).Standing.Query().Where(store.AnyOf(standing.FieldID, agents)).All(ctx)
	found := store.Keyed(rows, standingID)
	for _, id := range agents {
		if found[id] == nil {
			found[id] = blank(id)
		}
	}
	return found, err
}

// Get returns one agent's standing.
func (b *Board) Get(ctx context.Context, agent uuid.UUID) (*ent.Standing, error) {
	found, err := b.Of(ctx, []uuid.UUID{agent})
	return found[agent], err
}

// blank is the standing of an agent that the network has not touched.
func blank(id uuid.UUID) *ent.Standing { return &ent.Standing{ID: id, Grade: score.Grade(0)} }

func standingID(s *ent.Standing) uuid.UUID { return s.ID }

// History returns, for each agent, a page of its score's changes.
func (b *Board) History(ctx context.Context, agents []uuid.UUID, request page.Request) (map[uuid.UUID]*page.Page[*ent.ScoreChange], error) {
	return page.List[*ent.ScoreChange]{
		DB: b.DB, Table: scorechange.Table,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.ScoreChange, error) {
			return b.DB.Ent(ctx).ScoreChange.Query().Where(p).All(ctx)
		},
		Key: func(c *ent.ScoreChange) page.Key {
			return page.Key{CreatedAt: c.CreatedAt, ID: c.ID, Parent: c.AgentID}
		},
	}.Pages(ctx, scorechange.FieldAgentID, agents, request)
}

// Event says that an agent's reference score changed.
type Event struct {
	Cursor            string
	Agent             *ent.Agent
	Previous, Current float64
}

// Watch streams the changes of an agent's score, or of the caller's.
func (b *Board) Watch(ctx context.Context, ref, after *string) (<-chan *Event, error) {
	subject, err := b.Agents.NamedOrCaller(ctx, "agent", ref)
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, b.Events, after, events.Stream[Event]{
		Kinds: []string{changedEvent}, Wake: subject,
		Open: func(ctx context.Context, event events.Event, cursor string) (*Event, error) {
			change, err := b.DB.Ent(ctx).ScoreChange.Get(ctx, event.Subject)
			if err != nil {
				return nil, err
			}
			a, err := b.DB.Ent(ctx).Agent.Get(ctx, subject)
			return &Event{Cursor: cursor, Agent: a, Previous: change.Previous, Current: change.Current}, err
		},
	})
}
