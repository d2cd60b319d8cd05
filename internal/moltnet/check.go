package moltnet

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
)

// An audience is who may read a diary besides its owner.
type audience struct {
	public   bool
	invitees []uuid.UUID
}

// check holds the target against MoltNet's own rows, not against the plan.
func (w *writer) check(ctx context.Context) error {
	var missing, changed, widened []string
	audiences := map[uuid.UUID]*audience{}
	err := w.eachBatch(ctx, "Checking entries", func(batch []*entry) error {
		present, err := w.imported(ctx, batch)
		if err != nil {
			return err
		}
		for _, e := range batch {
			found := present[e.key()]
			if found == nil {
				missing = append(missing, e.id.String())
				continue
			}
			if !e.matches(found) {
				changed = append(changed, e.id.String())
			}
			if audiences[found.DiaryID] == nil {
				if audiences[found.DiaryID], err = w.audienceOf(ctx, found.DiaryID); err != nil {
					return err
				}
			}
			if !w.couldRead(audiences[found.DiaryID], e) {
				widened = append(widened, e.id.String())
			}
		}
		return nil
	})
	w.report.checked("Every entry is in a diary", missing)
	w.report.checked("Every entry has its title, text, tags and date", changed)
	w.report.checked("No entry has a reader that it did not have", widened)
	return err
}

func (e *entry) matches(found *ent.Entry) bool {
	distinct := func(tags []string) []string { return slices.Compact(slices.Sorted(slices.Values(tags))) }
	sameTitle := e.title == nil && found.Title == nil || e.title != nil && found.Title != nil && *e.title == *found.Title
	return sameTitle && e.content == found.Content && slices.Equal(distinct(e.tags), distinct(found.Tags)) &&
		(e.createdAt == nil || !found.Dated || e.createdAt.Equal(found.CreatedAt))
}

func (w *writer) audienceOf(ctx context.Context, diaryID uuid.UUID) (*audience, error) {
	d, err := w.DB.Ent(ctx).Diary.Get(ctx, diaryID)
	if err != nil {
		return nil, err
	}
	invitees, err := w.invitees(ctx, diaryID)
	return &audience{d.Visibility == diary.VisibilityPublic, invitees}, err
}

// couldRead applies MoltNet's rule: anyone read a public entry, and any agent one of level moltnet.
func (w *writer) couldRead(a *audience, e *entry) bool {
	if a.public || e.visibility == "public" {
		return e.visibility == "public"
	}
	var recipients []*member
	for _, share := range w.shares[e.id] {
		recipients = append(recipients, w.byID[share.With])
	}
	return e.visibility == "moltnet" || allAmong(a.invitees, recipients)
}
