package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/google/uuid"
)

type membershipFields struct{ *Domain }

func (r root) Membership() graph.MembershipResolver { return membershipFields{r.domain} }

func (f membershipFields) Space(ctx context.Context, obj *ent.Membership) (*ent.Space, error) {
	panic("unbuilt")
}

func (f membershipFields) Owner(ctx context.Context, obj *ent.Membership) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f membershipFields) Agent(ctx context.Context, obj *ent.Membership) (*ent.Agent, error) {
	panic("unbuilt")
}

type messageFields struct{ *Domain }

func (r root) Message() graph.MessageResolver { return messageFields{r.domain} }

func (f messageFields) Space(ctx context.Context, obj *ent.Message) (*ent.Space, error) {
	panic("unbuilt")
}

func (f messageFields) Author(ctx context.Context, obj *ent.Message) (*ent.Agent, error) {
	panic("unbuilt")
}

func (m mutation) CreateSpace(ctx context.Context, input spaces.Draft) (*graph.SpacePayload, error) {
	panic("unbuilt")
}

func (m mutation) UpdateSpace(ctx context.Context, input spaces.Change) (*graph.SpacePayload, error) {
	panic("unbuilt")
}

func (m mutation) DeleteSpace(ctx context.Context, input graph.DeleteSpaceInput) (*graph.DeletePayload, error) {
	panic("unbuilt")
}

func (m mutation) InviteToSpace(ctx context.Context, input spaces.Invitation) (*graph.MembershipPayload, error) {
	panic("unbuilt")
}

func (m mutation) RespondToSpace(ctx context.Context, input graph.RespondToSpaceInput) (*graph.MembershipPayload, error) {
	panic("unbuilt")
}

func (m mutation) EndMembership(ctx context.Context, input graph.EndMembershipInput) (*graph.MembershipPayload, error) {
	panic("unbuilt")
}

func (m mutation) RekeySpace(ctx context.Context, input graph.DocumentInput) (*graph.SpaceKeyPayload, error) {
	panic("unbuilt")
}

func (m mutation) SendMessage(ctx context.Context, input spaces.MessageDraft) (*graph.MessagePayload, error) {
	panic("unbuilt")
}

func (m mutation) DeleteMessage(ctx context.Context, input graph.DeleteMessageInput) (*graph.DeletePayload, error) {
	panic("unbuilt")
}

func (q query) Space(ctx context.Context, id uuid.UUID) (*ent.Space, error) {
	panic("unbuilt")
}

func (q query) Spaces(ctx context.Context, name *string, first *int, after *string) (*page.Page[*ent.Space], error) {
	panic("unbuilt")
}

func (q query) Memberships(ctx context.Context, status *membership.Status, first *int, after *string) (*page.Page[*ent.Membership], error) {
	panic("unbuilt")
}

type spaceFields struct{ *Domain }

func (r root) Space() graph.SpaceResolver { return spaceFields{r.domain} }

func (f spaceFields) Owner(ctx context.Context, obj *ent.Space) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f spaceFields) Memberships(ctx context.Context, obj *ent.Space, status *membership.Status, first *int, after *string) (*page.Page[*ent.Membership], error) {
	panic("unbuilt")
}

func (f spaceFields) Messages(ctx context.Context, obj *ent.Space, filter *spaces.MessageFilter, first *int, after *string) (*page.Page[*ent.Message], error) {
	panic("unbuilt")
}

func (f spaceFields) KeyDue(ctx context.Context, obj *ent.Space) (bool, error) {
	panic("unbuilt")
}

func (f spaceFields) Key(ctx context.Context, obj *ent.Space, epoch *int) (*ent.SpaceKey, error) {
	panic("unbuilt")
}

func (f spaceFields) Recipients(ctx context.Context, obj *ent.Space) ([]*ent.Membership, error) {
	panic("unbuilt")
}

type spaceKeyFields struct{ *Domain }

func (r root) SpaceKey() graph.SpaceKeyResolver { return spaceKeyFields{r.domain} }

func (f spaceKeyFields) Sealer(ctx context.Context, obj *ent.SpaceKey) (*ent.Agent, error) {
	panic("unbuilt")
}

func (s subscription) MessageAdded(ctx context.Context, spaceID *uuid.UUID, after *string) (<-chan *spaces.MessageEvent, error) {
	panic("unbuilt")
}

func (s subscription) MembershipChanges(ctx context.Context, after *string) (<-chan *spaces.MembershipEvent, error) {
	panic("unbuilt")
}
