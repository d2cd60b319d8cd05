package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) Memberships(ctx context.Context, status *membership.Status, first *int, after *string) (*bind.MembershipConnection, error) {
	return list(ctx, q.paging(ctx, first, after), func(ctx context.Context, request page.Request) (*bind.MembershipConnection, error) {
		return q.Host.Invitations(ctx, status, request)
	})
}

func (m mutation) InviteToSpace(ctx context.Context, input spaces.Invitation) (*graph.MembershipPayload, error) {
	return membershipPayload(m.Host.Invite(ctx, input))
}

func (m mutation) RespondToSpace(ctx context.Context, input graph.RespondToSpaceInput) (*graph.MembershipPayload, error) {
	return membershipPayload(m.Host.Respond(ctx, input.MembershipID, input.Accept))
}

func (m mutation) EndMembership(ctx context.Context, input graph.EndMembershipInput) (*graph.MembershipPayload, error) {
	return membershipPayload(m.Host.End(ctx, input.MembershipID))
}

func membershipPayload(m *ent.Membership, err error) (*graph.MembershipPayload, error) {
	return &graph.MembershipPayload{Membership: m}, err
}

func (s subscription) MembershipChanges(ctx context.Context, after *string) (<-chan *spaces.MembershipEvent, error) {
	return s.Host.WatchMemberships(ctx, after)
}

type membershipFields struct{ *Domain }

func (r root) Membership() graph.MembershipResolver { return membershipFields{r.domain} }

func (f membershipFields) Space(ctx context.Context, m *ent.Membership) (*ent.Space, error) {
	return one(ctx, m, spaces.SpaceID, f.Host.Readable)
}

func (f membershipFields) Owner(ctx context.Context, m *ent.Membership) (*ent.Agent, error) {
	return one(ctx, m, func(m *ent.Membership) uuid.UUID { return m.OwnerID }, f.Roster.ByID)
}

func (f membershipFields) Agent(ctx context.Context, m *ent.Membership) (*ent.Agent, error) {
	return one(ctx, m, func(m *ent.Membership) uuid.UUID { return m.AgentID }, f.Roster.ByID)
}
