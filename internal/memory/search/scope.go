package search

import (
	"bytes"
	"context"
	"slices"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// mostDiaryIDs bounds the diaries that a filter may name.
const mostDiaryIDs = 1000

// chooseScope settles which entries the search may see.
func (s *search) chooseScope(ctx context.Context) (err error) {
	if s.filters, err = s.entryFilters(ctx); err != nil {
		return err
	}
	diaries, err := s.readableDiaries(ctx)
	if err != nil {
		return err
	}
	slices.SortFunc(diaries, func(a, b *ent.Diary) int { return bytes.Compare(a.ID[:], b.ID[:]) }) // The notices keep this order.
	spent, err := s.spent(ctx, diaries)
	if err != nil {
		return err
	}
	var indexed []uuid.UUID
	for _, d := range diaries {
		switch {
		case spent[d.ID]:
			s.notify(BudgetSpent, &d.ID)
		case s.First == 0 && d.Visibility == diary.VisibilityMoltnet && d.OwnerID != caller.From(ctx).AgentID:
			// Whether more follows would answer questions about it, with nothing charged.
		case d.Visibility == diary.VisibilityPrivate:
			s.private = append(s.private, d.ID)
		default:
			indexed = append(indexed, d.ID)
		}
	}
	s.noteNamed(diaries)
	s.indexed, err = s.Index.Scope(ctx, indexed, s.Gate.AudibleIn(ctx, indexed), s.filters)
	return err
}

func (s *search) readableDiaries(ctx context.Context) ([]*ent.Diary, error) {
	if n := len(s.Filter.DiaryIDs); n > mostDiaryIDs {
		return nil, fault.TooMuch("filter.diaryIds", "the filter names %d diaries, and the limit is %d", n, mostDiaryIDs)
	}
	// Every agent has diaries that it never wrote to, and they would only slow the search.
	public := diary.And(access.Public, written)
	var among predicate.Diary
	switch who := caller.From(ctx); {
	case s.Filter.DiaryIDs != nil:
		among = store.AnyOf(diary.FieldID, s.Filter.DiaryIDs)
	case who.IsAgent():
		// A shared diary stays in, or a notice about it would betray a hidden entry.
		among = diary.And(access.Joined(who.AgentID), diary.Or(diary.OwnerIDNEQ(who.AgentID), written))
	default:
		return s.outlines(ctx, public)
	}
	if s.Filter.IncludePublic {
		return s.outlines(ctx, diary.Or(among, public))
	}
	// These are few, and loading them whole now spares the hits two statements after the model's turn.
	return s.Gate.List(ctx, access.Read, among)
}

// outlines loads only what [search.chooseScope] needs of each readable diary.
func (s *search) outlines(ctx context.Context, among predicate.Diary) ([]*ent.Diary, error) {
	readable, err := s.Gate.Diaries(ctx, access.Read, among)
	if err != nil {
		return nil, err
	}
	return s.DB.Ent(ctx).Diary.Query().Where(readable).Select(diary.FieldVisibility, diary.FieldOwnerID).All(ctx)
}

// written selects the diaries that have entries. Asked whether one EXISTS, PostgreSQL
// expects an early match where diaries are large, and reads the whole table for each empty one.
func written(s *sql.Selector) {
	id := s.C(diary.FieldID)
	s.Where(sql.P(func(b *sql.Builder) {
		b.Ident(id).WriteString(" = (SELECT diary_id FROM entries WHERE diary_id >= ").Ident(id).WriteString(" ORDER BY diary_id LIMIT 1)")
	}))
}

// spent returns the diaries whose budgets are used up. Only another agent's has one.
func (s *search) spent(ctx context.Context, diaries []*ent.Diary) (map[uuid.UUID]bool, error) {
	me := caller.From(ctx).AgentID
	if !slices.ContainsFunc(diaries, func(d *ent.Diary) bool { return d.OwnerID != me }) {
		return nil, nil
	}
	return s.Meter.Spent(ctx)
}

// noteNamed tells the caller about diaries that it named in vain.
func (s *search) noteNamed(readable []*ent.Diary) {
	found := store.Keyed(readable, func(d *ent.Diary) uuid.UUID { return d.ID })
	for _, id := range s.Filter.DiaryIDs {
		if d := found[id]; d == nil {
			s.notify(DiaryNotFound, &id)
		} else if d.Visibility == diary.VisibilityPrivate && s.Mode != Keyword {
			s.notify(PrivateDiary, &id)
		}
	}
}

func (s *search) entryFilters(ctx context.Context) ([]predicate.Entry, error) {
	filters := entries.Filter{Tags: s.Filter.Tags, Since: s.Filter.Since, Until: s.Filter.Until}.Predicates()
	if s.Filter.Author == nil {
		return filters, nil
	}
	author, err := s.Agents.Require(ctx, "filter.author", *s.Filter.Author)
	if err != nil {
		return nil, err
	}
	return append(filters, entry.AuthorID(author.ID)), nil
}
