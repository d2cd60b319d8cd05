package entries

import (
	"context"

	"github.com/google/uuid"
)

// SetHidden keeps an entry from all but its author, or restores it, in the context's
// transaction. It acts for the system, can be repeated, and passes over a deleted entry.
func (s *Store) SetHidden(ctx context.Context, entryID uuid.UUID, hidden bool) error {
	return s.Privacy.SetHidden(ctx, entryID, hidden)
}
