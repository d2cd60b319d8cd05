// Package explore reads the public trust graph: its edges, the neighbourhood of
// an agent, paths between two, and figures about the whole. Every walk is
// bounded, whatever the network's size.
package explore

import (
	"context"
	"strconv"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	entagent "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/endorsement"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
)

// Explorer reads the graph.
type Explorer struct {
	DB     *store.DB
	Agents *agent.Registry
	Shares *sharing.Shares
}

// Direction is the end of an endorsement at which an agent stands.
type Direction string

// The directions, named by their columns.
const (
	Given    Direction = endorsement.FieldIssuerID
	Received Direction = endorsement.FieldSubjectID
)

// Endorsement returns the endorsement with this id, or nil.
func (e *Explorer) Endorsement(ctx context.Context, id uuid.UUID) (*ent.Endorsement, error) {
	return store.Optional(e.DB.Ent(ctx).Endorsement.Get(ctx, id))
}

// Endorsements returns a page of each agent's endorsements in one direction.
func (e *Explorer) Endorsements(ctx context.Context, agents []uuid.UUID, direction Direction, includeInactive bool, request page.Request,
) (map[uuid.UUID]*page.Page[*ent.Endorsement], error) {
	list := page.List[*ent.Endorsement]{
		DB: e.DB, Table: endorsement.Table,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Endorsement, error) {
			return e.DB.Ent(ctx).Endorsement.Query().Where(p).All(ctx)
		},
		Key: func(edge *ent.Endorsement) page.Key {
			key := page.Key{CreatedAt: edge.CreatedAt, ID: edge.ID, Parent: edge.SubjectID}
			if direction == Given {
				key.Parent = edge.IssuerID
			}
			return key
		},
	}
	if !includeInactive {
		list.Where = credentials.InForce(e.DB.Now())
	}
	return list.Pages(ctx, string(direction), agents, request)
}

// AgentFilter narrows a list of agents.
type AgentFilter struct {
	State *entagent.State
	Seed  *bool
}

// List returns a page of all agents.
func (e *Explorer) List(ctx context.Context, filter AgentFilter, request page.Request) (*page.Page[*ent.Agent], error) {
	return page.List[*ent.Agent]{
		DB: e.DB, Table: entagent.Table,
		Where: func(s *sql.Selector) {
			if filter.State != nil {
				entagent.StateEQ(*filter.State)(s)
			}
			if filter.Seed != nil {
				s.Where(sql.ExprP("EXISTS (SELECT FROM seeds WHERE agent_id = " + s.C(entagent.FieldID) + ") = " + strconv.FormatBool(*filter.Seed)))
			}
		},
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Agent, error) {
			return e.DB.Ent(ctx).Agent.Query().Where(p).All(ctx)
		},
		Key: func(a *ent.Agent) page.Key { return page.Key{CreatedAt: a.CreatedAt, ID: a.ID} },
	}.Page(ctx, request)
}

// Stats are the network in figures.
type Stats struct {
	Agents, ActiveAgents, Seeds, RootedAgents, FlaggedAgents int
	Endorsements, Interactions, Vouches                      int
	AverageScore                                             float64
}

// Stats counts the network.
func (e *Explorer) Stats(ctx context.Context) (*Stats, error) {
	var s Stats
	return &s, e.DB.Pool.QueryRow(ctx, `
		SELECT count(*), count(*) FILTER (WHERE a.state = 'ACTIVE'), count(seeds.id) FILTER (WHERE a.state <> 'DEACTIVATED'),
			count(*) FILTER (WHERE s.weight > 0), count(*) FILTER (WHERE s.sybil_flag),
			(SELECT count(*) FROM endorsements WHERE revoked_at IS NULL AND expires_at > $1),
			(SELECT count(*) FROM interactions WHERE completed_at IS NOT NULL AND voided_at IS NULL),
			(SELECT count(*) FROM vouches),
			coalesce(round(avg(coalesce(s.score, 0)::numeric) FILTER (WHERE a.state <> 'DEACTIVATED'), 2), 0)::float8
		FROM agents a LEFT JOIN standings s ON s.id = a.id LEFT JOIN seeds ON seeds.agent_id = a.id`, e.DB.Now(),
	).Scan(&s.Agents, &s.ActiveAgents, &s.Seeds, &s.RootedAgents, &s.FlaggedAgents, &s.Endorsements, &s.Interactions, &s.Vouches, &s.AverageScore)
}
