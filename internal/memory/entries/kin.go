package entries

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Corrected returns, for each entry, the one that it corrects, if the caller may
// read that.
func (s *Store) Corrected(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]uuid.UUID, error) {
	return s.readableKin(ctx, ids, linked+`other.sequence = own.corrects`)
}

// Correction returns, for each entry, its latest correction that the caller may read.
func (s *Store) Correction(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]uuid.UUID, error) {
	kin, err := s.readableKin(ctx, ids, linked+`other.corrects = own.sequence ORDER BY other.sequence DESC`)
	for id, all := range kin {
		kin[id] = all[:1]
	}
	return kin, err
}

const linked = `SELECT own.id, other.id FROM links own JOIN links other ON other.diary_id = own.diary_id WHERE own.id = ANY($1) AND `

// readableKin runs a query for pairs of entries, and keeps those whose second the
// caller may read.
func (s *Store) readableKin(ctx context.Context, ids []uuid.UUID, pairs string) (map[uuid.UUID][]uuid.UUID, error) {
	var owns, others []uuid.UUID
	var own, other uuid.UUID
	err := s.DB.Each(ctx, pairs, []any{ids}, []any{&own, &other}, func() { owns, others = append(owns, own), append(others, other) })
	if err != nil || len(others) == 0 {
		return nil, err
	}
	rule, err := s.Gate.EntriesByID(ctx, others)
	if err != nil {
		return nil, err
	}
	allowed, err := s.DB.Ent(ctx).Entry.Query().Where(rule).IDs(ctx)
	readable := store.Keyed(allowed, func(id uuid.UUID) uuid.UUID { return id })
	kin := map[uuid.UUID][]uuid.UUID{}
	for i, other := range others {
		if _, ok := readable[other]; ok {
			kin[owns[i]] = append(kin[owns[i]], other)
		}
	}
	return kin, err
}
