package privacy

import (
	"context"
	"time"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/acquaintance"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
)

// Holding is an entry as its subject may know of it: without its text.
type Holding struct {
	EntryID, AuthorID uuid.UUID
	CreatedAt         time.Time
	// Told says that the entity is the entry's source.
	Told   bool
	Grants []string
}

// HeldAbout returns a page of the entries that an entity told or is a subject of,
// with those derived from them: the caller's own, and those of others in which the caller has a say.
func (s *Steward) HeldAbout(ctx context.Context, text string, request page.Request) (*page.Page[*Holding], error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	entity, err := me.parse(ctx, "subject", text, subject)
	if err != nil {
		return nil, err
	}
	about, err := me.about(ctx, entity)
	if err != nil {
		return nil, err
	}
	where := entry.HasCompartmentWith(about)
	if caller.From(ctx).Context != "" {
		where = entry.And(where, s.Gate.Audible(ctx, about))
	}
	rows, err := page.List[*ent.Entry]{
		DB: s.DB, Table: entry.Table, Where: where,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Entry, error) {
			return s.DB.Ent(ctx).Entry.Query().Where(p).Select(entry.FieldAuthorID, entry.FieldCreatedAt, entry.FieldCompartmentID).WithCompartment().All(ctx)
		},
		Key: func(e *ent.Entry) page.Key { return page.Key{CreatedAt: e.CreatedAt, ID: e.ID} },
	}.Page(ctx, request)
	if err != nil {
		return nil, err
	}
	return page.Convert(rows, func(e *ent.Entry) *Holding {
		c := e.Edges.Compartment
		return &Holding{e.ID, e.AuthorID, e.CreatedAt, c.Source != nil && *c.Source == entity, me.showAll(c.Grants)}
	}), nil
}

func (me *speaker) about(ctx context.Context, entity string) (predicate.Compartment, error) {
	own := compartment.And(compartment.AuthorID(me.ID), compartment.Or(compartment.Source(entity), listHas(compartment.FieldSubjects, entity)))
	party := predicate.Compartment(listHas(compartment.FieldParties, entity))
	if entity != me.entity {
		var naming []uuid.UUID // The agents that name the caller as its guardian.
		err := me.DB.Ent(ctx).Acquaintance.Query().Where(acquaintance.Entity(entity), listHas(acquaintance.FieldGuardians, me.entity)).
			Select(acquaintance.FieldOwnerID).Scan(ctx, &naming)
		if err != nil {
			return nil, err
		}
		party = compartment.And(party, compartment.AuthorIDIn(naming...))
	}
	return compartment.Or(own, party, compartment.And(compartment.AuthorID(me.ID), derivedFrom(own)), derivedFrom(party)), nil
}

// derivedFrom selects the compartments that go back to an entry in one of the others.
func derivedFrom(sources predicate.Compartment) predicate.Compartment {
	return func(s *sql.Selector) {
		ancestors := s.C(compartment.FieldAncestors)
		s.Where(sql.P(func(b *sql.Builder) {
			b.Ident(ancestors).WriteString(" ?| ARRAY(SELECT id::text FROM entries WHERE compartment_id IN (").Join(access.CompartmentIDs(sources)).WriteString("))")
		}))
	}
}

// VisibleTo selects, of the entries that the caller may audit, those that an entity
// can hear or can read for itself. A context or a group hears what all its members do.
func (s *Steward) VisibleTo(ctx context.Context, text string, among predicate.Diary) (predicate.Entry, error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	entity, err := me.parse(ctx, "entity", text, grantee)
	if err != nil {
		return nil, err
	}
	listeners, err := me.listeners(ctx, entity)
	if err != nil {
		return nil, err
	}
	own := compartment.And(compartment.AuthorID(me.ID), compartment.HasDiaryWith(among))
	visible := s.heardBy(listeners, own)
	if hasKey(entity) {
		reader, err := s.Agents.Find(ctx, "entity", entity)
		if err != nil {
			return nil, err
		}
		if reader != nil {
			// Shares count only in the caller's own diaries, as it may know of no others.
			theirs := caller.Caller{AgentID: reader.ID}
			reads := entry.HasDiaryWith(access.Rule(theirs, access.Read), diary.Or(diary.OwnerID(me.ID), access.Public))
			visible = entry.Or(visible, entry.And(reads, s.Gate.Audible(caller.With(ctx, theirs), own)))
		}
	}
	auditable := entry.Or(entry.AuthorID(me.ID), entry.And(entry.CompartmentIDIsNil(), entry.HasDiaryWith(diary.OwnerID(me.ID))))
	return entry.And(auditable, visible), nil
}

// listeners are those who are there for an entity, apart from the caller.
func (me *speaker) listeners(ctx context.Context, entity string) ([]string, error) {
	if kindOf(entity) != circle {
		return []string{entity}, nil
	}
	c, err := me.requireCircle(ctx, "entity", entity)
	if err != nil {
		return nil, err
	}
	return me.others(c), nil
}

func (me *speaker) others(c *ent.Circle) []string {
	others := without(c.Members, []string{me.entity})
	if c.Open || len(others) == 0 {
		others = append(others, Anyone)
	}
	return others
}

func (s *Steward) heardBy(listeners []string, among predicate.Compartment) predicate.Entry {
	restricted := func(q *sql.Selector) {
		column := q.C(entry.FieldCompartmentID)
		q.Where(sql.P(func(b *sql.Builder) {
			b.Ident(column).WriteString(" IN (").Join(access.CompartmentIDs(among)).
				WriteString(" EXCEPT SELECT compartment FROM privacy_obstacles(ARRAY(").Join(access.CompartmentIDs(among)).
				WriteString("), ").Arg(listeners).WriteString(", NULL, ").Arg(s.DB.Now()).WriteString("))")
		}))
	}
	return entry.Or(entry.And(entry.CompartmentIDIsNil(), entry.HasDiaryWith(access.Public)), restricted)
}
