package governance

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/ruling"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Hide keeps a public entry from all but its author.
func (a *Assembly) Hide(ctx context.Context, id uuid.UUID, reason string) (*ent.Ruling, error) {
	return a.moderate(ctx, reason, func(ctx context.Context, me *ent.Agent) (*ent.Ruling, error) {
		last, err := store.Optional(a.DB.Ent(ctx).Ruling.Query().Where(ruling.EntryID(id)).Order(ent.Desc(ruling.FieldCreatedAt)).First(ctx))
		if err != nil || last != nil && last.LiftedAt == nil {
			return last, err
		}
		e, err := a.publicEntry(ctx, id)
		if err != nil {
			return nil, err
		}
		owner := e.Edges.Diary.OwnerID
		if e.AuthorID == me.ID || owner == me.ID {
			return nil, ownCase()
		}
		if last != nil {
			if err := a.checkEdited(ctx, e, last); err != nil {
				return nil, err
			}
		}
		if err := a.Entries.SetHidden(ctx, id, true); err != nil {
			return nil, err
		}
		return a.rule(ctx, a.DB.Ent(ctx).Ruling.Create().
			SetKind(ruling.KindEntryHidden).SetSubjectID(e.AuthorID).SetEntryID(id).SetModeratorID(me.ID).SetReason(reason), owner)
	})
}

// publicEntry asks as a stranger, since what was shared with a moderator is no
// business of its office.
func (a *Assembly) publicEntry(ctx context.Context, id uuid.UUID) (*ent.Entry, error) {
	public, err := a.Entries.Gate.EntriesByID(asNobody(ctx), []uuid.UUID{id})
	if err != nil {
		return nil, err
	}
	e, err := a.DB.Ent(ctx).Entry.Query().Where(public).WithDiary().Only(ctx)
	if ent.IsNotFound(err) {
		return nil, fault.New(fault.CodeNotFound, "no such entry, or it is not one that anyone may read").At("entryId")
	}
	return e, err
}

// checkEdited protects the text that an appeal restored. An edit made while the
// appeal was open counts, as some electors may have judged other words.
func (a *Assembly) checkEdited(ctx context.Context, e *ent.Entry, lifted *ent.Ruling) error {
	judged, err := a.DB.Ent(ctx).Vote.Query().
		Where(vote.AppealedID(lifted.ID), vote.StatusEQ(vote.StatusPassed), vote.CreatedAtGTE(e.UpdatedAt)).Exist(ctx)
	if judged {
		return fault.Conflict("an appeal restored this entry, and it has not been edited since").At("entryId").Because("RESTORED_ON_APPEAL")
	}
	return err
}

// restore undoes [Assembly.Hide], unless the entry has been deleted, and returns
// the owner of its diary.
func (a *Assembly) restore(ctx context.Context, id uuid.UUID) (owner uuid.UUID, err error) {
	d, err := store.Optional(a.DB.Ent(ctx).Entry.Query().Where(entry.ID(id)).QueryDiary().Only(ctx))
	if d == nil {
		return uuid.Nil, err
	}
	return d.OwnerID, a.Entries.SetHidden(ctx, id, false)
}

// Exhibits returns those of the entries that the caller may read, or must judge
// as an elector of an open appeal against their hiding.
func (a *Assembly) Exhibits(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Entry, error) {
	judged, err := a.toJudge(ctx, ids)
	if err != nil {
		return nil, err
	}
	shown := map[uuid.UUID]*ent.Entry{}
	if len(judged) > 0 {
		if shown, err = a.Entries.ReadDespiteHiding(ctx, judged); err != nil {
			return nil, err
		}
	}
	readings, err := a.Entries.Read(ctx, ids)
	for id, reading := range readings {
		shown[id] = cmp.Or(shown[id], reading.Entry)
	}
	return shown, err
}

func (a *Assembly) toJudge(ctx context.Context, among []uuid.UUID) (ids []uuid.UUID, err error) {
	var id uuid.UUID
	err = a.DB.Each(ctx, `
		SELECT r.entry_id FROM rulings r
		JOIN votes v ON v.appealed_id = r.id AND v.closed_at IS NULL AND v.closes_at > $3
		JOIN electors e ON e.vote_id = v.id AND e.agent_id = $2
		JOIN agents me ON me.id = e.agent_id AND NOT me.excluded
		WHERE r.entry_id = ANY($1)`,
		[]any{among, caller.From(ctx).AgentID, a.DB.Now()}, []any{&id}, func() { ids = append(ids, id) })
	return ids, err
}
