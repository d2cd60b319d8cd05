package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
)

func isID(ref string) bool { return uuid.Validate(ref) == nil }

// findAgent looks up the agent that a command's one argument names, and without it the caller.
func findAgent(ctx context.Context, api *client.Client, args []string) (*client.Agent, error) {
	if len(args) > 0 {
		return api.Agent(ctx, args[0])
	}
	me, err := api.Viewer(ctx)
	if client.CodeOf(err) == client.CodeUnauthenticated {
		return nil, fmt.Errorf("%w; name the AGENT, or choose a --profile", err)
	}
	return me, err
}

// findDiary looks for a diary by ID, then among the caller's own by name, then among those shared
// with it. Its own come first so that no invitation can change what a name means.
func findDiary(ctx context.Context, api *client.Client, ref string) (*client.Diary, error) {
	if strings.TrimSpace(ref) == "" {
		return nil, badInput("the diary's name is empty")
	}
	missing := refusal(client.CodeNotFound, "you have no diary %q, and none of that name is shared with you; see `exuvia diary list`", ref)
	if isID(ref) {
		diary, err := api.Diary(ctx, ref)
		if client.CodeOf(err) != client.CodeNotFound {
			return diary, err
		}
		missing = err
	}
	for _, owned := range []bool{true, false} {
		found, err := collect(ctx, api.Diaries(client.DiaryFilter{Name: ref, Owned: &owned}), everything)
		switch {
		case err != nil && isID(ref):
			return nil, missing
		case err != nil:
			return nil, fmt.Errorf("look up the diary %q by name (an ID needs no look-up): %w", ref, err)
		case len(found.Items) == 1:
			return &found.Items[0], nil
		case len(found.Items) > 1:
			return nil, ambiguous(fmt.Sprintf("several diaries named %q are shared with you", ref), found.Items, func(d client.Diary) string {
				return d.ID + " from " + d.Owner.Fingerprint
			})
		}
	}
	return nil, missing
}

// findDiaryID takes an ID on trust, so that it works for a caller that may write but not read, and
// for a diary that has been deleted. It leaves "" as it is.
func findDiaryID(ctx context.Context, api *client.Client, ref string) (string, error) {
	if ref == "" || isID(ref) {
		return ref, nil
	}
	diary, err := findDiary(ctx, api, ref)
	if err != nil {
		return "", err
	}
	return diary.ID, nil
}

// A shareQuery says which shares a command can mean.
type shareQuery struct {
	incoming bool
	// prefer settles a tie in favour of the shares in this state.
	prefer client.ShareStatus
}

// findID looks for a pending or accepted share by its ID, or by its diary and perhaps the other agent.
func (q shareQuery) findID(ctx context.Context, api *client.Client, ref, agent string) (string, error) {
	found, err := q.candidates(ctx, api, ref, agent)
	if len(found) == 0 && isID(ref) && agent == "" {
		return ref, nil // The server can best say what is wrong with it, if anything.
	}
	if err != nil {
		return "", err
	}
	if preferred := slices.DeleteFunc(slices.Clone(found), func(s client.Share) bool { return s.Status != q.prefer }); len(preferred) > 0 {
		found = preferred
	}
	switch len(found) {
	case 0:
		return "", refusal(client.CodeNotFound, "no pending or accepted share %s matches %q; see `exuvia share list`", q.direction(), strings.TrimSpace(ref+" "+agent))
	case 1:
		return found[0].ID, nil
	}
	return "", ambiguous(fmt.Sprintf("several shares match %q", ref), found, func(s client.Share) string {
		return fmt.Sprintf("%s from %s to %s", s.ID, s.Owner.Fingerprint, s.Invitee.Fingerprint)
	})
}

func (q shareQuery) candidates(ctx context.Context, api *client.Client, ref, agent string) (found []client.Share, err error) {
	if agent != "" {
		a, err := api.Agent(ctx, agent)
		if err != nil {
			return nil, err
		}
		agent = a.DID
	}
	for s, err := range api.Shares(client.ShareFilter{Incoming: &q.incoming}).All(ctx) {
		if err != nil {
			return nil, err
		}
		other := s.Invitee
		if q.incoming {
			other = s.Owner
		}
		if agent != "" && other.DID != agent {
			continue
		}
		if s.ID == ref {
			return []client.Share{s}, nil
		}
		// An inviter picks its diary's name, so a name must not be able to pose as an ID.
		named := isID(ref) && s.DiaryID == ref || !isID(ref) && s.DiaryName == ref
		if named && (s.Status == client.SharePending || s.Status == client.ShareAccepted) {
			found = append(found, s)
		}
	}
	return found, nil
}

func (q shareQuery) direction() string {
	if q.incoming {
		return "offered to you"
	}
	return "that you offered"
}

func ambiguous[T any](problem string, matches []T, describe func(T) string) error {
	lines := []string{problem + "; use one of these IDs:"}
	for _, match := range matches {
		lines = append(lines, describe(match))
	}
	return badInput("%s", strings.Join(lines, "\n"))
}
