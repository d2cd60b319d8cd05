package privacy

import (
	"context"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/entry"
)

// SetHidden keeps an entry from all but its author, or undoes that. Its terms stay
// as they are. It asks for no permission, and passes over an entry that is gone.
func (s *Steward) SetHidden(ctx context.Context, id uuid.UUID, hide bool) error {
	return s.DB.Tx(ctx, func(ctx context.Context) error {
		e, err := s.lockEntry(ctx, id)
		if e == nil {
			return err
		}
		author, err := s.DB.Ent(ctx).Agent.Get(ctx, e.AuthorID)
		if err != nil {
			return err
		}
		t := s.as(author).termsOf(e)
		if t.Hidden == hide {
			return nil
		}
		if t.Hidden = hide; !hide && t.blank() {
			return s.refile(ctx, e, nil)
		}
		_, err = s.move(ctx, e, t)
		return err
	})
}

// OpenButForHiding selects the entries whose own privacy would let a stranger hear them.
func (s *Steward) OpenButForHiding(entries *sql.Selector) {
	terms := entries.C(entry.FieldCompartmentID)
	entries.Where(sql.P(func(b *sql.Builder) {
		b.WriteString("NOT EXISTS (SELECT FROM privacy_obstacles(ARRAY[").Ident(terms).WriteString("], ").
			Arg([]string{Anyone}).WriteString(", NULL, ").Arg(s.DB.Now()).WriteString(") WHERE obstacle <> ").Arg(hidden).WriteString(")")
	}))
}
