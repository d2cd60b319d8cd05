package privacy

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	circles "github.com/exuvia-dev/exuvia/ent/circle"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// mostMembers bounds the work of a read inside a context.
const mostMembers = 256

// Namespace tells the two sorts of circle apart. Both can be granted to, and a
// context can be entered too.
type Namespace string

// The namespaces of circles.
const (
	Context Namespace = "ctx:"
	Group   Namespace = "group:"
)

// Name adds the namespace to a name that was given without it.
func (n Namespace) Name(name string) string { return string(n) + strings.TrimPrefix(name, string(n)) }

// CircleChange makes a circle or changes it. What it leaves nil stays.
type CircleChange struct {
	Name                 string
	Members, Add, Remove []string
	Role                 *string
	Open                 *bool
}

// Circle returns a context or a group that the caller is a member of, or nil.
func (s *Steward) Circle(ctx context.Context, namespace Namespace, name string) (*ent.Circle, error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	entity, err := me.parse(ctx, "name", namespace.Name(name), circle)
	if err != nil {
		return nil, err
	}
	return me.circle(ctx, entity)
}

func (me *speaker) circle(ctx context.Context, entity string) (*ent.Circle, error) {
	found, err := store.Optional(me.DB.Ent(ctx).Circle.Query().Where(circles.Entity(entity)).Only(ctx))
	if found == nil || !slices.Contains(found.Members, me.entity) || me.Excluded && found.OwnerID != me.ID {
		return nil, err
	}
	return found, nil
}

// requireCircle keeps a mistyped name from becoming a grant that nobody holds.
func (me *speaker) requireCircle(ctx context.Context, field, entity string) (*ent.Circle, error) {
	found, err := me.circle(ctx, entity)
	if err == nil && found == nil {
		err = fault.New(fault.CodeNotFound, "you are in no context or group named %s; make it first", me.show(entity)).At(field)
	}
	return found, err
}

// Circles returns a page of the caller's own contexts or groups.
func (s *Steward) Circles(ctx context.Context, namespace Namespace, request page.Request) (*page.Page[*ent.Circle], error) {
	return page.List[*ent.Circle]{
		DB: s.DB, Table: circles.Table, Where: circles.And(circles.OwnerID(caller.From(ctx).AgentID), circles.NameHasPrefix(string(namespace))),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Circle, error) {
			return s.DB.Ent(ctx).Circle.Query().Where(p).All(ctx)
		},
		Key: func(c *ent.Circle) page.Key { return page.Key{CreatedAt: c.CreatedAt, ID: c.ID} },
	}.Page(ctx, request)
}

// SaveCircle makes or changes one of the caller's circles.
func (s *Steward) SaveCircle(ctx context.Context, namespace Namespace, change CircleChange) (*ent.Circle, error) {
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*ent.Circle, error) {
		me, entity, before, err := s.lockCircle(ctx, namespace, change.Name)
		if err != nil {
			return nil, err
		}
		if before == nil {
			before, err = s.DB.Ent(ctx).Circle.Create().SetOwnerID(me.ID).SetName(me.show(entity)).SetEntity(entity).
				SetMembers([]string{me.entity}).SetOpen(false).SetCreatedAt(s.DB.Now()).Save(ctx)
		}
		if err != nil {
			return nil, err
		}
		return me.changeCircle(ctx, before, change)
	})
}

func (me *speaker) changeCircle(ctx context.Context, before *ent.Circle, change CircleChange) (*ent.Circle, error) {
	members, err := me.membersAfter(ctx, before, change)
	if err != nil {
		return nil, err
	}
	update := me.DB.Ent(ctx).Circle.UpdateOne(before).SetMembers(members).SetNillableOpen(change.Open)
	if change.Role != nil && *change.Role == "" {
		update.ClearRole()
	} else if change.Role != nil {
		if err := limit.Name("role", *change.Role); err != nil {
			return nil, err
		}
		update.SetRole(*change.Role)
	}
	if err := me.recordMembers(ctx, before, members); err != nil {
		return nil, err
	}
	return update.Save(ctx)
}

func (me *speaker) membersAfter(ctx context.Context, before *ent.Circle, change CircleChange) ([]string, error) {
	lists := map[string][]string{"members": change.Members, "add": change.Add, "remove": change.Remove}
	for field, texts := range lists {
		parsed, err := me.parseAll(ctx, field, texts, individual, mostMembers)
		if err != nil {
			return nil, err
		}
		lists[field] = parsed
	}
	if change.Members == nil {
		lists["members"] = before.Members
	}
	members := union(without(union(lists["members"], lists["add"]), lists["remove"]), []string{me.entity})
	if len(members) > mostMembers {
		return nil, fault.TooMuch("members", "that makes %d members, and the limit is %d", len(members), mostMembers)
	}
	if len(without(members, before.Members)) > 0 {
		return members, me.mayOpen(ctx, listHas(compartment.FieldGrants, before.Entity))
	}
	return members, nil
}

func (me *speaker) recordMembers(ctx context.Context, before *ent.Circle, members []string) error {
	about := audit.Record{Owner: me.ID, Object: &before.ID}
	return audit.Write(ctx, me.DB, slices.Concat(
		records(about, audit.MemberAdded, without(members, before.Members)),
		records(about, audit.MemberRemoved, without(before.Members, members)))...)
}

// DeleteCircle removes one of the caller's circles, so that grants to it reach nobody.
func (s *Steward) DeleteCircle(ctx context.Context, namespace Namespace, name string) (uuid.UUID, error) {
	return store.InTx(ctx, s.DB, func(ctx context.Context) (uuid.UUID, error) {
		me, _, found, err := s.lockCircle(ctx, namespace, name)
		if err != nil || found == nil {
			return uuid.Nil, cmp.Or(err, error(fault.NotFound("context or group").At("name")))
		}
		if err := me.recordMembers(ctx, found, []string{me.entity}); err != nil {
			return uuid.Nil, err
		}
		return found.ID, s.DB.Ent(ctx).Circle.DeleteOne(found).Exec(ctx)
	})
}

// lockCircle returns the caller's circle of that name, or nil if there is none yet.
func (s *Steward) lockCircle(ctx context.Context, namespace Namespace, name string) (me *speaker, entity string, found *ent.Circle, err error) {
	if me, err = s.me(ctx); err != nil {
		return nil, "", nil, err
	}
	if entity, err = me.parse(ctx, "name", namespace.Name(name), circle); err != nil {
		return nil, "", nil, err
	}
	if short := me.show(entity); qualified.MatchString(short) {
		return nil, "", nil, fault.Forbidden("only its owner may change a context or a group").At("name")
	}
	if err := s.DB.Lock(ctx, entity); err != nil {
		return nil, "", nil, err
	}
	found, err = me.circle(ctx, entity)
	return me, entity, found, err
}

// records makes one audit record for each entity.
func records(about audit.Record, action string, entities []string) []audit.Record {
	all := make([]audit.Record, len(entities))
	for i := range entities {
		about.Action, about.Entity = action, &entities[i]
		all[i] = about
	}
	return all
}

// listHas selects the rows whose JSON list in a column holds any of the entities.
func listHas(column string, entities ...string) func(*sql.Selector) {
	return func(s *sql.Selector) {
		list := s.C(column)
		s.Where(sql.P(func(b *sql.Builder) { b.Ident(list).WriteString(" ?| ").Arg(entities) }))
	}
}
