package governance

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/ruling"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// VoteFilter narrows a list of votes.
type VoteFilter struct {
	Kind    *vote.Kind
	Status  *vote.Status
	Subject *string
}

// RulingFilter narrows a list of rulings.
type RulingFilter struct {
	Kind    *ruling.Kind
	Subject *string
	Lifted  *bool
}

// VotesByID returns the votes with these ids.
func (a *Assembly) VotesByID(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Vote, error) {
	rows, err := a.DB.Ent(ctx).Vote.Query().Where(store.AnyOf(vote.FieldID, ids)).All(ctx)
	return store.Keyed(rows, func(v *ent.Vote) uuid.UUID { return v.ID }), err
}

// Votes returns a page of all votes.
func (a *Assembly) Votes(ctx context.Context, filter VoteFilter, request page.Request) (*page.Page[*ent.Vote], error) {
	var where []predicate.Vote
	if filter.Kind != nil {
		where = append(where, vote.KindEQ(*filter.Kind))
	}
	if filter.Status != nil {
		where = append(where, vote.StatusEQ(*filter.Status))
	}
	if filter.Subject != nil {
		subject, err := a.Agents.Require(ctx, "filter.subject", *filter.Subject)
		if err != nil {
			return nil, err
		}
		where = append(where, vote.SubjectID(subject.ID))
	}
	return a.votes(where...).Page(ctx, request)
}

// Appeals returns a page of the appeals against each ruling.
func (a *Assembly) Appeals(ctx context.Context, rulings []uuid.UUID, request page.Request) (map[uuid.UUID]*page.Page[*ent.Vote], error) {
	return a.votes().Pages(ctx, vote.FieldAppealedID, rulings, request)
}

func (a *Assembly) votes(where ...predicate.Vote) page.List[*ent.Vote] {
	return page.List[*ent.Vote]{
		DB: a.DB, Table: vote.Table, Where: vote.And(where...),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Vote, error) {
			return a.DB.Ent(ctx).Vote.Query().Where(p).All(ctx)
		},
		Key: func(v *ent.Vote) page.Key {
			return page.Key{CreatedAt: v.CreatedAt, ID: v.ID, Parent: orNil(v.AppealedID)}
		},
	}
}

// RulingsByID returns the rulings with these ids.
func (a *Assembly) RulingsByID(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Ruling, error) {
	rows, err := a.DB.Ent(ctx).Ruling.Query().Where(store.AnyOf(ruling.FieldID, ids)).All(ctx)
	return store.Keyed(rows, func(r *ent.Ruling) uuid.UUID { return r.ID }), err
}

// Rulings returns a page of all rulings.
func (a *Assembly) Rulings(ctx context.Context, filter RulingFilter, request page.Request) (*page.Page[*ent.Ruling], error) {
	var where []predicate.Ruling
	if filter.Kind != nil {
		where = append(where, ruling.KindEQ(*filter.Kind))
	}
	if filter.Lifted != nil && *filter.Lifted {
		where = append(where, ruling.LiftedAtNotNil())
	} else if filter.Lifted != nil {
		where = append(where, ruling.LiftedAtIsNil())
	}
	if filter.Subject != nil {
		subject, err := a.Agents.Require(ctx, "filter.subject", *filter.Subject)
		if err != nil {
			return nil, err
		}
		where = append(where, ruling.SubjectID(subject.ID))
	}
	return page.List[*ent.Ruling]{
		DB: a.DB, Table: ruling.Table, Where: ruling.And(where...),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Ruling, error) {
			return a.DB.Ent(ctx).Ruling.Query().Where(p).All(ctx)
		},
		Key: func(r *ent.Ruling) page.Key { return page.Key{CreatedAt: r.CreatedAt, ID: r.ID} },
	}.Page(ctx, request)
}
