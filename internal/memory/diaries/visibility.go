package diaries

import (
	"context"
	"fmt"
	"strings"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/screen"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// How many of the entries in the way are named in a refusal's message, and in
// its details.
const (
	mostDescribed = 5
	mostListed    = 1000
)

var openness = map[diary.Visibility]int{diary.VisibilityPrivate: 0, diary.VisibilityMoltnet: 1, diary.VisibilityPublic: 2}

// applyVisibility brings a locked diary's entries, index and shares under the
// rules of its new level.
func (s *Shelf) applyVisibility(ctx context.Context, was diary.Visibility, d *ent.Diary) error {
	switch {
	case openness[d.Visibility] > openness[was]:
		return s.widen(ctx, was, d)
	case d.Visibility == diary.VisibilityPrivate && was != d.Visibility:
		if err := s.Index.Drop(ctx, d.ID); err != nil {
			return err
		}
		return s.Shares.RevokeAll(ctx, d.ID)
	}
	return nil
}

func (s *Shelf) widen(ctx context.Context, was diary.Visibility, d *ent.Diary) error {
	if err := caller.From(ctx).Require(caller.DiaryShare); err != nil {
		return err
	}
	var found obstacles
	err := s.Entries.Walk(ctx, entry.And(entry.DiaryID(d.ID), entry.Redacted(false)), func(batch []*ent.Entry) error {
		for _, e := range batch {
			found.check(e)
		}
		if found.count > 0 || was != diary.VisibilityPrivate {
			return nil
		}
		return s.Index.Add(ctx, d, batch)
	})
	if err == nil && found.count > 0 {
		return found.refusal(d.Visibility)
	}
	return err
}

// obstacles are the entries that keep a diary from being widened.
type obstacles struct {
	count     int
	first     *fault.Error
	ids       []string
	described []string
}

func (o *obstacles) check(e *ent.Entry) {
	refusal := screen.Entry(e.Title, e.Content, e.Tags)
	if refusal == nil {
		return
	}
	if o.count++; o.count == 1 {
		o.first = refusal
	}
	if o.count <= mostListed {
		o.ids = append(o.ids, e.ID.String())
	}
	// The excerpt stays out, since the caller may lack the scope to read it.
	if o.count <= mostDescribed {
		o.described = append(o.described, fmt.Sprintf("%s (%s in %s)", e.ID, refusal.Reason, refusal.Field))
	}
}

func (o *obstacles) refusal(wanted diary.Visibility) error {
	named := strings.Join(o.described, ", ")
	if more := o.count - len(o.described); more > 0 {
		named += fmt.Sprintf(" and %d more", more)
	}
	refusal := fault.New(fault.CodeContentRejected, "a %s diary would refuse these entries: %s; edit, delete or redact them first", wanted, named)
	refusal.Details = o.first.Details
	refusal.Details["entryIds"] = o.ids
	return refusal.At("visibility").Because(o.first.Reason)
}
