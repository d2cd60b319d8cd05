package privacy

import (
	"context"

	"github.com/google/uuid"
)

// SetHidden keeps an entry from all but its author, or undoes that. Its terms stay
// as they are. It asks for no permission, and passes over an entry that is gone.
func (s *Steward) SetHidden(ctx context.Context, id uuid.UUID, hidden bool) error {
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
		if t.Hidden == hidden {
			return nil
		}
		if t.Hidden = hidden; !hidden && t.blank() {
			return s.refile(ctx, e, nil)
		}
		_, err = s.move(ctx, e, t)
		return err
	})
}
