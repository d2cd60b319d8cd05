package entries

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy/telltale"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
)

// place settles the compartment of an item whose diary is locked.
func (s *Store) place(ctx context.Context, it *item) (err error) {
	if id := it.generalizes(); id != nil {
		source, err := s.source(ctx, "privacy.generalizes", *id)
		if err != nil {
			return err
		}
		if err := s.keepGeneral(ctx, source, it.text); err != nil {
			return err
		}
		made := audit.Record{Action: audit.EntryGeneralized, Owner: caller.From(ctx).AgentID, Diary: &it.diaryID, Entry: &it.id, Object: id}
		if err := audit.Write(ctx, s.DB, made); err != nil {
			return err
		}
	}
	it.compartment, err = s.Privacy.Place(ctx, privacy.Arrival{ID: it.id, Diary: it.diaryID, Privacy: it.privacy, Corrects: it.corrected})
	return err
}

func (it *item) generalizes() *uuid.UUID {
	if it.privacy == nil {
		return nil
	}
	return it.privacy.Generalizes
}

// Review says what a text would give away as a generalisation of an entry.
func (s *Store) Review(ctx context.Context, sourceID uuid.UUID, text string) (*telltale.Review, error) {
	if err := limit.Required("text", text, s.Limits.ContentLength); err != nil {
		return nil, err
	}
	source, err := s.source(ctx, "sourceId", sourceID)
	if err != nil {
		return nil, err
	}
	return s.Privacy.Review(ctx, source, text)
}

// source counts as a read, since a review answers questions about the text.
func (s *Store) source(ctx context.Context, field string, id uuid.UUID) (*ent.Entry, error) {
	if err := caller.From(ctx).Require(caller.DiaryRead); err != nil {
		return nil, err
	}
	source, err := s.Get(ctx, id)
	if err == nil && source == nil {
		err = fault.NotFound("entry to generalise").At(field)
	}
	return source, err
}

// keepGeneral refuses a generalisation that names anyone in its source.
func (s *Store) keepGeneral(ctx context.Context, source *ent.Entry, t text) error {
	var metadata any
	if len(t.metadata) > 0 {
		if err := json.Unmarshal(t.metadata, &metadata); err != nil {
			metadata = string(t.metadata) // It holds a number beyond float64.
		}
	}
	review, err := s.Privacy.Review(ctx, source, privacy.TextOf(t.title, t.content, t.tags)+"\n"+fmt.Sprint(metadata))
	if err != nil || review.Safe {
		return err
	}
	return fault.New(fault.CodeContentRejected, "%s; a generalisation must leave that out", review.Findings[0].Message).Because("NAMES_SUBJECT")
}

// stayGeneral holds an edit to the same test, for as long as the source exists. The
// test confirms guesses at names, so it is only for the author, who has read the source.
func (s *Store) stayGeneral(ctx context.Context, e *ent.Entry, t text) error {
	if e.GeneralizesID == nil {
		return nil
	}
	if e.AuthorID != caller.From(ctx).AgentID {
		return fault.Forbidden("only its author may edit a generalisation")
	}
	source, err := s.DB.Ent(ctx).Entry.Get(ctx, *e.GeneralizesID)
	if err != nil {
		return ent.MaskNotFound(err)
	}
	return s.keepGeneral(ctx, source, t)
}

// Sources returns, for each entry, those that it was derived from or generalises
// and that the caller may read.
func (s *Store) Sources(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]uuid.UUID, error) {
	return s.readableKin(ctx, ids, `
		SELECT e.id, origin::uuid FROM entries e JOIN compartments c ON c.id = e.compartment_id, jsonb_array_elements_text(c.sources) AS origin
		WHERE e.id = ANY($1)
		UNION SELECT id, generalizes_id FROM entries WHERE id = ANY($1) AND generalizes_id IS NOT NULL ORDER BY 2`)
}

// VisibleTo returns a page of the caller's entries that an entity can see, in one
// diary or in all of its own and shared ones.
func (s *Store) VisibleTo(ctx context.Context, entity string, diaryID *uuid.UUID, request page.Request) (*Page, error) {
	among := access.Joined(caller.From(ctx).AgentID)
	if diaryID != nil {
		among = diary.And(among, diary.ID(*diaryID))
	}
	visible, err := s.Privacy.VisibleTo(ctx, entity, among)
	if err != nil {
		return nil, err
	}
	readable, err := s.Gate.EntriesIn(ctx, among)
	if err != nil {
		return nil, err
	}
	found, err := s.list(entry.And(readable, visible), Filter{}).Page(ctx, request)
	if err != nil {
		return nil, err
	}
	admitted, err := s.Meter.Admit(ctx, found.Nodes(), audit.EntryRead)
	if len(admitted) < len(found.Edges) {
		return nil, cmp.Or(err, error(s.Meter.Refusal()))
	}
	return found, nil
}

// Backlog counts, in diaries that have passed the gate, the entries that the
// caller may read and that wait for their embedding.
func (s *Store) Backlog(ctx context.Context, diaries []uuid.UUID) (map[uuid.UUID]int, error) {
	return s.Index.Backlog(ctx, diaries, s.Gate.AudibleIn(ctx, diaries))
}
