package privacy

import (
	"context"
	"slices"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/acquaintance"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Description is what an agent records of an entity. A nil list stays as it is.
type Description struct {
	Entity           string
	Names, Guardians []string
}

// Describe records an entity's names and guardians, for the caller's entries
// alone. A record that is left with neither is deleted.
func (s *Steward) Describe(ctx context.Context, given Description) (*ent.Acquaintance, error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	d, err := me.checkDescription(ctx, given)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*ent.Acquaintance, error) {
		row, err := me.lockAcquaintance(ctx, d.Entity)
		if err != nil {
			return nil, err
		}
		update := s.DB.Ent(ctx).Acquaintance.UpdateOne(row)
		if d.Names != nil {
			update.SetNames(union(d.Names))
		}
		if d.Guardians != nil {
			if err := me.recordGuardians(ctx, row, d.Guardians); err != nil {
				return nil, err
			}
			update.SetGuardians(union(d.Guardians))
		}
		if row, err = update.Save(ctx); err == nil && len(row.Names)+len(row.Guardians) == 0 {
			err = s.DB.Ent(ctx).Acquaintance.DeleteOne(row).Exec(ctx)
		}
		return row, err
	})
}

func (me *speaker) checkDescription(ctx context.Context, d Description) (_ Description, err error) {
	if d.Entity, err = me.parse(ctx, "entity", d.Entity, subject); err != nil {
		return d, err
	}
	if d.Guardians, err = me.parseAll(ctx, "guardians", d.Guardians, individual, mostListed); err != nil {
		return d, err
	}
	switch {
	case len(d.Names) > mostListed:
		return d, fault.TooMuch("names", "there are %d names, and the limit is %d", len(d.Names), mostListed)
	case len(d.Guardians) > 0 && (hasKey(d.Entity) || kindOf(d.Entity) == topic):
		return d, fault.Invalid("guardians", "%s can have no guardian: an agent consents for itself, and a topic needs no consent", d.Entity)
	case slices.Contains(d.Guardians, me.entity):
		return d, fault.Invalid("guardians", "you can't be the guardian of your own entries' subject; attest its consent instead")
	}
	for _, name := range d.Names {
		if err := limit.Name("names", name); err != nil {
			return d, err
		}
	}
	return d, nil
}

func (me *speaker) lockAcquaintance(ctx context.Context, entity string) (*ent.Acquaintance, error) {
	if err := me.DB.Lock(ctx, me.entity+" knows "+entity); err != nil {
		return nil, err
	}
	table := me.DB.Ent(ctx).Acquaintance
	row, err := table.Query().Where(acquaintance.OwnerID(me.ID), acquaintance.Entity(entity)).Only(ctx)
	if ent.IsNotFound(err) {
		return table.Create().SetOwnerID(me.ID).SetEntity(entity).SetNames(union()).SetGuardians(union()).SetCreatedAt(me.DB.Now()).Save(ctx)
	}
	return row, err
}

// recordGuardians takes any change for a widening, since it changes whose consent counts.
func (me *speaker) recordGuardians(ctx context.Context, before *ent.Acquaintance, guardians []string) error {
	if slices.Equal(before.Guardians, guardians) {
		return nil
	}
	if err := me.mayOpen(ctx, compartment.And(compartment.AuthorID(me.ID), listHas(compartment.FieldParties, before.Entity))); err != nil {
		return err
	}
	about := audit.Record{Owner: me.ID, Object: &before.ID}
	return audit.Write(ctx, me.DB, slices.Concat(
		records(about, audit.GuardianAdded, without(guardians, before.Guardians)),
		records(about, audit.GuardianRemoved, without(before.Guardians, guardians)))...)
}

// Acquaintances returns a page of the entities that the caller has described.
func (s *Steward) Acquaintances(ctx context.Context, request page.Request) (*page.Page[*ent.Acquaintance], error) {
	return page.List[*ent.Acquaintance]{
		DB: s.DB, Table: acquaintance.Table, Where: acquaintance.OwnerID(caller.From(ctx).AgentID),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Acquaintance, error) {
			return s.DB.Ent(ctx).Acquaintance.Query().Where(p).All(ctx)
		},
		Key: func(a *ent.Acquaintance) page.Key { return page.Key{CreatedAt: a.CreatedAt, ID: a.ID} },
	}.Page(ctx, request)
}
