// Package declarations keeps what agents have signed for and against each other.
//
// An agent has one word on another at a time. Earlier ones stay on the record as
// withdrawn, which is what lets a repeat be recognised. All of it is public.
// Every change holds its issuer, so one issuer's changes happen in turn.
package declarations

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/declaration"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Page is a page of declarations.
type Page = page.Page[*ent.Declaration]

// Register holds the declarations.
type Register struct {
	DB     *store.DB
	Agents *agent.Registry
	Events *events.Log
}

// Filter narrows a list of declarations.
type Filter struct {
	Stance          *declaration.Stance
	IncludeInactive bool
}

// Get returns the declaration with this id, or nil.
func (r *Register) Get(ctx context.Context, id uuid.UUID) (*ent.Declaration, error) {
	return store.Optional(r.DB.Ent(ctx).Declaration.Get(ctx, id))
}

// Given returns a page of the declarations that each agent made.
func (r *Register) Given(ctx context.Context, agents []uuid.UUID, filter Filter, request page.Request) (map[uuid.UUID]*Page, error) {
	return r.list(filter, IssuerID).Pages(ctx, declaration.FieldIssuerID, agents, request)
}

// Received returns a page of the declarations about each agent.
func (r *Register) Received(ctx context.Context, agents []uuid.UUID, filter Filter, request page.Request) (map[uuid.UUID]*Page, error) {
	return r.list(filter, SubjectID).Pages(ctx, declaration.FieldSubjectID, agents, request)
}

func (r *Register) list(filter Filter, parent func(*ent.Declaration) uuid.UUID) page.List[*ent.Declaration] {
	var where []predicate.Declaration
	if filter.Stance != nil {
		where = append(where, declaration.StanceEQ(*filter.Stance))
	}
	if !filter.IncludeInactive {
		where = append(where, standingAt(r.DB.Now()))
	}
	list := page.List[*ent.Declaration]{
		DB: r.DB, Table: declaration.Table,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Declaration, error) {
			return r.DB.Ent(ctx).Declaration.Query().Where(p).All(ctx)
		},
		Key: func(d *ent.Declaration) page.Key {
			return page.Key{CreatedAt: d.CreatedAt, ID: d.ID, Parent: parent(d)}
		},
	}
	if len(where) > 0 {
		list.Where = declaration.And(where...)
	}
	return list
}

// IssuerID returns the id of the agent that signed a declaration.
func IssuerID(d *ent.Declaration) uuid.UUID { return d.IssuerID }

// SubjectID returns the id of the agent that a declaration is about.
func SubjectID(d *ent.Declaration) uuid.UUID { return d.SubjectID }
