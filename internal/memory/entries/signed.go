package entries

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/memory/links"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Prepare returns the link that the caller would have to sign to write a draft.
// It stores nothing, and reserves no place in the chain.
func (s *Store) Prepare(ctx context.Context, draft Draft) (*links.Proposal, error) {
	items, err := s.prepare(ctx, []*Draft{&draft}, noPath)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*links.Proposal, error) {
		diaries, err := s.lockDiaries(ctx, items)
		if err != nil {
			return nil, err
		}
		it := items[0]
		d := diaries[it.diaryID]
		if !d.Signed {
			return nil, notSigned("diaryId")
		}
		step, err := s.stepOf(ctx, d, it)
		if err != nil {
			return nil, err
		}
		tail, err := s.Chains.Open(ctx, d)
		if err != nil {
			return nil, err
		}
		return tail.Propose(step, it.time(s.DB.Now()))
	})
}

// link appends the items that go to signed diaries to their chains, in order.
func (s *Store) link(ctx context.Context, diaries map[uuid.UUID]*ent.Diary, items []*item) (err error) {
	tails := map[uuid.UUID]*links.Tail{}
	for _, it := range items {
		d := diaries[it.diaryID]
		if d.Signed && tails[d.ID] == nil {
			if tails[d.ID], err = s.Chains.Open(ctx, d); err != nil {
				return err
			}
		}
		if err := s.linkOne(ctx, d, tails[d.ID], it); err != nil {
			return it.blame(err)
		}
	}
	return nil
}

func (s *Store) linkOne(ctx context.Context, d *ent.Diary, tail *links.Tail, it *item) error {
	switch {
	case !d.Signed && it.seal != nil:
		return notSigned("link")
	case !d.Signed && it.corrects != nil:
		return notSigned("corrects")
	case !d.Signed:
		return nil
	case it.seal != nil && it.createdAt != nil && !it.createdAt.Equal(it.seal.CreatedAt):
		return fault.Invalid("link.createdAt", "the link's createdAt must be the entry's")
	}
	step, err := s.stepOf(ctx, d, it)
	if err != nil {
		return err
	}
	return tail.Append(ctx, it.id, step, it.seal)
}

func (s *Store) stepOf(ctx context.Context, d *ent.Diary, it *item) (links.Step, error) {
	step := links.Step{Text: &protocol.EntryText{Title: it.title, Content: it.content, Tags: it.tags, Metadata: it.metadata}}
	if it.corrects == nil {
		return step, nil
	}
	readable, err := s.Gate.EntriesByID(ctx, []uuid.UUID{*it.corrects})
	if err != nil {
		return step, err
	}
	earlier, err := store.Optional(s.DB.Ent(ctx).Entry.Query().Where(readable).WithCompartment().Only(ctx))
	switch {
	case err != nil:
		return step, err
	case earlier == nil || earlier.DiaryID != d.ID:
		return step, fault.New(fault.CodeNotFound, "this diary has no such entry to correct, or you may not see it").At("corrects")
	case earlier.Redacted:
		return step, fault.Conflict("a redacted entry can't be corrected; write a new one").At("corrects").Because("ENTRY_REDACTED")
	case earlier.CompartmentID != nil && earlier.Edges.Compartment.Hidden:
		// A correction stands in for the entry, and would be shown.
		return step, fault.Conflict("a moderator has hidden this entry, so it can't be corrected; appeal, or redact it").At("corrects").Because("ENTRY_HIDDEN")
	}
	step.Corrects, it.corrected = *earlier.Sequence, earlier
	return step, mayChange(ctx, d, earlier)
}

func notSigned(field string) error {
	return fault.Invalid(field, "this diary is not signed, so it has no links, corrections or redactions; edit or delete its entries instead").
		Because("DIARY_NOT_SIGNED")
}

func appendOnly(instead string) error {
	return fault.Conflict("a signed diary only grows; %s", instead).At("id").Because("DIARY_SIGNED")
}
