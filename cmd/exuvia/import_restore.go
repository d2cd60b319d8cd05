package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/importer"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

type routeKey struct {
	diaryID    string
	restricted bool
}

// A route is the way of those entries of an export that had the same readers.
type route struct {
	diary *client.Diary
	// refusal is set if the diary would show them to others.
	refusal error
}

// of returns the diary for a row. It never lets more agents read an export's entry than could before.
func (t *importTargets) of(ctx context.Context, origin *importer.Origin) (*client.Diary, error) {
	if origin == nil {
		return t.named, nil
	}
	if present, err := t.holds(ctx, origin); present || err != nil {
		return nil, cmp.Or(err, importer.ErrPresent)
	}
	key := routeKey{origin.Diary.ID, origin.Restricted()}
	if t.routes[key] == nil {
		route, err := t.findRoute(ctx, origin)
		if err != nil {
			return nil, err
		}
		t.routes[key] = route
	}
	return t.routes[key].diary, t.routes[key].refusal
}

func (t *importTargets) findRoute(ctx context.Context, origin *importer.Origin) (_ *route, err error) {
	diary, visibility := t.named, exportedVisibility(origin.Diary)
	if diary == nil {
		if diary, err = t.restore(ctx, origin.Diary); err != nil {
			return nil, err
		}
	}
	if origin.Restricted() {
		return &route{diary: diary}, nil // It is granted to nobody, so the diary's readers don't matter.
	}
	others, err := t.othersRead(ctx, diary)
	if others && visibility != client.VisibilityPublic {
		return &route{refusal: refusal(client.CodeConflict, "the entry was not public, and others may read the diary %q; "+
			"rename that diary, or name an unshared one with --diary", diary.Name)}, err
	}
	return &route{diary: diary}, err
}

// restore finds or makes the diary that stands for an exported one. A private one gets a number after
// its name where its namesake is not private, since that would index its text and refuse its envelopes.
func (t *importTargets) restore(ctx context.Context, exported *bundle.Diary) (*client.Diary, error) {
	name, visibility := exported.Name, exportedVisibility(exported)
	for n := 2; visibility == client.VisibilityPrivate; n++ {
		namesake, err := findOwnDiary(ctx, t.api, name)
		if err != nil || namesake.Visibility == visibility {
			break // An error recurs below.
		}
		name = fmt.Sprintf("%s-%d", exported.Name, n)
	}
	return t.findOrMake(ctx, name, visibility, findOwnDiary)
}

// exportedVisibility takes a level that it does not know for the narrowest.
func exportedVisibility(d *bundle.Diary) client.Visibility {
	if v := client.Visibility(d.Visibility); v == client.VisibilityPublic || v == client.VisibilityMoltNet {
		return v
	}
	return client.VisibilityPrivate
}

// othersRead reports whether anyone but the caller may read a diary, or is invited to.
func (t *importTargets) othersRead(ctx context.Context, diary *client.Diary) (bool, error) {
	if diary.Visibility != client.VisibilityMoltNet || diary.ID == "" {
		return diary.Visibility == client.VisibilityPublic, nil
	}
	// Of another agent's diary, this lists the caller's own share.
	for share, err := range t.api.DiaryShares(diary.ID).All(ctx) {
		if err != nil || share.Status == client.SharePending || share.Status == client.ShareAccepted {
			return true, err
		}
	}
	return false, nil
}

// holds reports whether an entry is still where it was exported from, and is bound for there. An
// import into the same server thus brings back only what was deleted.
func (t *importTargets) holds(ctx context.Context, origin *importer.Origin) (bool, error) {
	ids, known := t.present[origin.Diary.ID]
	if known {
		return ids[origin.EntryID], nil
	}
	ids = map[string]bool{}
	t.present[origin.Diary.ID] = ids
	diary, err := t.named, error(nil)
	if diary == nil {
		diary, err = findOwnDiary(ctx, t.api, origin.Diary.Name)
	}
	if client.CodeOf(err) == client.CodeNotFound || err == nil && diary.ID != origin.Diary.ID {
		return false, nil
	} else if err != nil {
		return false, err
	}
	for entry, err := range t.api.Entries(diary.ID, client.EntryFilter{}).All(ctx) {
		if err != nil {
			return false, err
		}
		ids[entry.ID] = true
	}
	return ids[origin.EntryID], nil
}

// restoreEmpty makes those of an export's diaries that no entry has led to.
func (t *importTargets) restoreEmpty(ctx context.Context, diaries []*bundle.Diary) error {
	if t.named != nil {
		return nil
	}
	for _, d := range diaries {
		if _, err := t.restore(ctx, d); err != nil {
			return err
		}
	}
	return nil
}
