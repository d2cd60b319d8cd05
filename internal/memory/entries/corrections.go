package entries

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/entry"
)

// Corrected returns, for each entry, the one that it corrects, if the caller may
// read that.
func (s *Store) Corrected(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]uuid.UUID, error) {
	return s.readableKin(ctx, ids, `other.sequence = own.corrects`)
}

// Correction returns, for each entry, its latest correction that the caller may read.
func (s *Store) Correction(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]uuid.UUID, error) {
	return s.readableKin(ctx, ids, `other.corrects = own.sequence`)
}

func (s *Store) readableKin(ctx context.Context, ids []uuid.UUID, relation string) (map[uuid.UUID]uuid.UUID, error) {
	var owns, others []uuid.UUID
	var own, other uuid.UUID
	err := s.DB.Each(ctx, `
		SELECT own.id, other.id FROM links own JOIN links other ON other.diary_id = own.diary_id AND `+relation+`
		WHERE own.id = ANY($1) ORDER BY other.sequence`,
		[]any{ids}, []any{&own, &other}, func() { owns, others = append(owns, own), append(others, other) })
	if err != nil || len(others) == 0 {
		return nil, err
	}
	rule, err := s.Gate.EntriesByID(ctx, others)
	if err != nil {
		return nil, err
	}
	readable, err := s.DB.Ent(ctx).Entry.Query().Where(rule).Order(entry.ByID()).IDs(ctx)
	kin := map[uuid.UUID]uuid.UUID{}
	for i, other := range others {
		if _, found := slices.BinarySearchFunc(readable, other, compareIDs); found {
			kin[owns[i]] = other
		}
	}
	return kin, err
}
