package entries

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// SetHidden keeps an entry from all but its author, or restores it, in the context's
// transaction. It acts for the system, can be repeated, and passes over a deleted entry.
func (s *Store) SetHidden(ctx context.Context, id uuid.UUID, hidden bool) error {
	return s.Privacy.SetHidden(ctx, id, hidden)
}

// ReadDespiteHiding returns those of the entries that anyone could read, were they not
// hidden. It is for showing electors what they judge, and asks for no permission.
func (s *Store) ReadDespiteHiding(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Entry, error) {
	rows, err := s.DB.Ent(ctx).Entry.Query().
		Where(store.AnyOf(entry.FieldID, ids), entry.HasDiaryWith(access.Public), s.Privacy.OpenButForHiding).All(ctx)
	return store.Keyed(rows, entryID), err
}
