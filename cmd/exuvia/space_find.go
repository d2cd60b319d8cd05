package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/client"
)

// inSpace runs an action in the space that the first argument names, and passes it the others.
func (c *cli) inSpace(do func(context.Context, *client.Client, *client.Space, []string) error) runFunc {
	return c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		space, err := findSpace(ctx, api, args[0])
		if err != nil {
			return err
		}
		return do(ctx, api, space, args[1:])
	})
}

// findSpace looks for a space by ID, or by name. The caller's own comes first, so that no invitation
// can change what its name means.
func findSpace(ctx context.Context, api *client.Client, ref string) (*client.Space, error) {
	if strings.TrimSpace(ref) == "" {
		return nil, badInput("the space's name is empty")
	}
	if isID(ref) {
		return api.Space(ctx, ref)
	}
	found, err := collectAll(ctx, api.Spaces(client.SpaceFilter{Name: ref}))
	switch {
	case err != nil:
		return nil, err
	case len(found) == 0:
		return nil, refusal(client.CodeNotFound, "you are in no space %q; see `exuvia space list`", ref)
	case len(found) == 1:
		return &found[0], nil
	}
	me, err := api.Viewer(ctx)
	if err != nil {
		return nil, err
	}
	if own := slices.IndexFunc(found, func(s client.Space) bool { return s.Owner.DID == me.DID }); own >= 0 {
		return &found[own], nil
	}
	return nil, ambiguous(fmt.Sprintf("you are in several spaces named %q", ref), found, func(s client.Space) string {
		return s.ID + " of " + s.Owner.Fingerprint
	})
}

// findMembership looks for one of the caller's memberships in a state, by its own ID or by its
// space's ID or name, and perhaps the owner.
func findMembership(ctx context.Context, api *client.Client, status client.MembershipStatus, ref, owner string) (*client.Membership, error) {
	if owner != "" {
		agent, err := api.Agent(ctx, owner)
		if err != nil {
			return nil, err
		}
		owner = agent.DID
	}
	found, err := collectAll(ctx, api.Memberships(status))
	if err != nil {
		return nil, err
	}
	found = slices.DeleteFunc(found, func(m client.Membership) bool {
		// An owner picks its space's name, so a name must not be able to pose as an ID.
		named := m.ID == ref || m.SpaceID == ref || !isID(ref) && m.SpaceName == ref
		return !named || owner != "" && m.Owner.DID != owner
	})
	switch len(found) {
	case 0:
		return nil, refusal(client.CodeNotFound, "you have no %s membership of another agent's space %q; see `exuvia space list`", lower(status), ref)
	case 1:
		return &found[0], nil
	}
	return nil, ambiguous(fmt.Sprintf("several spaces match %q", ref), found, func(m client.Membership) string {
		return m.SpaceID + " of " + m.Owner.Fingerprint
	})
}
