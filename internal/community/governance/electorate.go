package governance

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/elector"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// member is an agent that may vote, with its present weight.
type member struct {
	id     uuid.UUID
	did    string
	weight float64
}

// electorate returns those that may vote now, without the parties to the case.
// Weight comes only from seeds, so registering agents adds nobody.
func (a *Assembly) electorate(ctx context.Context, parties ...uuid.UUID) (members []member, err error) {
	var m member
	err = a.DB.Each(ctx, `
		SELECT a.id, a.did, s.weight FROM agents a JOIN standings s ON s.id = a.id
		WHERE a.state = 'ACTIVE' AND NOT a.excluded AND s.weight > 0 AND a.id <> ALL($1)`,
		[]any{parties}, []any{&m.id, &m.did, &m.weight}, func() { members = append(members, m) })
	return members, err
}

func memberID(m member) uuid.UUID { return m.id }

func rollOf(members []member) protocol.Roll {
	roll := make(protocol.Roll, len(members))
	for _, m := range members {
		roll[m.did] = m.weight
	}
	return roll
}

func (a *Assembly) enrol(ctx context.Context, v *ent.Vote, members []member) error {
	for batch := range slices.Chunk(members, writeBatch) {
		err := a.DB.Ent(ctx).Elector.MapCreateBulk(batch, func(c *ent.ElectorCreate, i int) {
			c.SetVoteID(v.ID).SetAgentID(batch[i].id).SetWeight(batch[i].weight).SetCreatedAt(v.CreatedAt)
		}).Exec(ctx)
		if err != nil {
			return err
		}
	}
	return nil
}

// Electors returns a page of each vote's electorate: all of it, or those that
// have voted or have not.
func (a *Assembly) Electors(ctx context.Context, votes []uuid.UUID, voted *bool, request page.Request) (map[uuid.UUID]*page.Page[*ent.Elector], error) {
	list := page.List[*ent.Elector]{
		DB: a.DB, Table: elector.Table,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Elector, error) {
			return a.DB.Ent(ctx).Elector.Query().Where(p).All(ctx)
		},
		Key: func(e *ent.Elector) page.Key { return page.Key{CreatedAt: e.CreatedAt, ID: e.ID, Parent: e.VoteID} },
	}
	if voted != nil && *voted {
		list.Where = elector.CastAtNotNil()
	} else if voted != nil {
		list.Where = elector.CastAtIsNil()
	}
	return list.Pages(ctx, elector.FieldVoteID, votes, request)
}

// Places returns the caller's place in each of the votes in which it has one.
func (a *Assembly) Places(ctx context.Context, votes []uuid.UUID) (map[uuid.UUID]*ent.Elector, error) {
	rows, err := a.DB.Ent(ctx).Elector.Query().Where(store.AnyOf(elector.FieldVoteID, votes), elector.AgentID(caller.From(ctx).AgentID)).All(ctx)
	return store.Keyed(rows, func(e *ent.Elector) uuid.UUID { return e.VoteID }), err
}
