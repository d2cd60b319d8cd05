package privacy

import (
	"cmp"
	"context"

	"entgo.io/ent/dialect/sql"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
)

// mayOpen is [mayWiden] for a change that opens up some compartments. An agent that
// may not publish is refused if that reaches an entry of its own in a public diary,
// whether the entry is in one of them or was derived from one that is.
func (me *speaker) mayOpen(ctx context.Context, opened predicate.Compartment) error {
	ban := caller.From(ctx).PublishingBan
	if err := mayWiden(ctx); err != nil || ban == nil {
		return err
	}
	published, err := me.DB.Ent(ctx).Compartment.Query().
		Where(compartment.AuthorID(me.ID), compartment.HasDiaryWith(access.Public), compartment.Or(opened, derivedFrom(opened))).Exist(ctx)
	if err != nil || published {
		return cmp.Or(err, ban)
	}
	return nil
}

// awaiting selects the compartments whose entries a consent can let someone hear.
func (me *speaker) awaiting(c *ent.Consent) predicate.Compartment {
	return compartment.And(compartment.AuthorID(me.ID), listHas(compartment.FieldScopes, c.Scope), func(s *sql.Selector) {
		s.Where(sql.ExprP(s.C(compartment.FieldParties) + " <> '[]'"))
	})
}
