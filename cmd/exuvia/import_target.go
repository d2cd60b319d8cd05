package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/importer"
)

// importTargets finds and makes the diaries of one import.
type importTargets struct {
	*importRun
	api *client.Client
	// named is the diary of --diary, if that was given.
	named *client.Diary
	used  []*client.Diary
	// routes say where the entries of an export's diaries go.
	routes map[routeKey]*route
	// present holds, for each of those diaries, the entries that are in it on this server too.
	present map[string]map[string]bool
}

func (r *importRun) findTargets(ctx context.Context, api *client.Client, format importer.Format) (t *importTargets, err error) {
	t = &importTargets{importRun: r, api: api, routes: map[routeKey]*route{}, present: map[string]map[string]bool{}}
	usual := client.VisibilityMoltNet
	switch {
	case r.diary == "" && format != importer.Bundle:
		return nil, badInput(`required flag(s) "diary" not set; name the diary that takes the entries, as in --diary memories`)
	case r.diary == "" && r.visibility != "":
		return nil, badInput("an export's diaries keep their own visibility; leave out --visibility, or name one diary with --diary")
	case r.diary == "":
		return t, nil
	case format == importer.Bundle:
		usual = client.VisibilityPrivate // Only that takes every entry, encrypted ones too.
	}
	t.named, err = t.findOrMake(ctx, r.diary, cmp.Or(r.visibility, usual), findDiary)
	if err != nil {
		return nil, err
	}
	if r.visibility != "" && r.visibility != t.named.Visibility {
		return nil, refusal(client.CodeConflict, "the diary %q is %s, not %s; choose another, or change it with `exuvia diary update`",
			t.named.Name, lower(t.named.Visibility), lower(r.visibility))
	}
	r.hintIfPrivate(t.named.Name, t.named.Visibility)
	return t, nil
}

type diaryFinder func(ctx context.Context, api *client.Client, ref string) (*client.Diary, error)

func (t *importTargets) findOrMake(ctx context.Context, name string, visibility client.Visibility, find diaryFinder) (*client.Diary, error) {
	if at := slices.IndexFunc(t.used, func(d *client.Diary) bool { return d.Name == name }); at >= 0 {
		return t.used[at], nil
	}
	diary, err := find(ctx, t.api, name)
	switch {
	case client.CodeOf(err) != client.CodeNotFound || name == t.diary && isID(name):
	case t.dryRun:
		diary, err = &client.Diary{Name: name, Visibility: visibility}, nil
		t.notice("The diary %q would be made, with visibility %s.", name, lower(visibility))
	default:
		if diary, err = t.api.CreateDiary(ctx, client.NewDiary{Name: name, Visibility: visibility}); err == nil {
			t.notice("Made the diary %q, with visibility %s.", name, lower(visibility))
		} else if client.CodeOf(err) == client.CodeConflict {
			diary, err = find(ctx, t.api, name) // Another import has just made it.
		}
	}
	if err == nil {
		t.used = append(t.used, diary)
	}
	return diary, err
}

// findOwnDiary goes by name alone. A name in a file must not be able to pose as an ID, or lead to a
// diary that someone else has shared.
func findOwnDiary(ctx context.Context, api *client.Client, name string) (*client.Diary, error) {
	for diary, err := range api.Diaries(client.DiaryFilter{Name: name, Owned: new(true)}).All(ctx) {
		if err != nil || diary.Name == name {
			return &diary, err
		}
	}
	return nil, refusal(client.CodeNotFound, "you have no diary %q", name)
}
