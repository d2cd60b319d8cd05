package resolvers

import (
	"context"
	"maps"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/membership"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

func (q query) Space(ctx context.Context, id uuid.UUID) (*ent.Space, error) {
	return single(q.Host.Readable)(ctx, id)
}

func (q query) Spaces(ctx context.Context, name *string, first *int, after *string) (*bind.SpaceConnection, error) {
	return list(ctx, q.paging(ctx, first, after), func(ctx context.Context, request page.Request) (*bind.SpaceConnection, error) {
		return q.Host.List(ctx, name, request)
	})
}

func (m mutation) CreateSpace(ctx context.Context, input spaces.Draft) (*graph.SpacePayload, error) {
	created, err := m.Host.Create(ctx, input)
	return &graph.SpacePayload{Space: created}, err
}

func (m mutation) UpdateSpace(ctx context.Context, input spaces.Change) (*graph.SpacePayload, error) {
	updated, err := m.Host.Update(ctx, input)
	return &graph.SpacePayload{Space: updated}, err
}

func (m mutation) DeleteSpace(ctx context.Context, input graph.DeleteSpaceInput) (*graph.DeletePayload, error) {
	return &graph.DeletePayload{DeletedID: input.ID}, m.Host.Delete(ctx, input.ID)
}

func (m mutation) RekeySpace(ctx context.Context, input graph.DocumentInput) (*graph.SpaceKeyPayload, error) {
	key, err := m.Host.Rekey(ctx, input.Document)
	return &graph.SpaceKeyPayload{Key: key}, err
}

type spaceFields struct{ *Domain }

func (r root) Space() graph.SpaceResolver { return spaceFields{r.domain} }

func spaceID(s *ent.Space) uuid.UUID { return s.ID }

func (f spaceFields) Owner(ctx context.Context, s *ent.Space) (*ent.Agent, error) {
	return one(ctx, s, func(s *ent.Space) uuid.UUID { return s.OwnerID }, f.Roster.ByID)
}

func (f spaceFields) Memberships(ctx context.Context, s *ent.Space, status *membership.Status, first *int, after *string) (*bind.MembershipConnection, error) {
	return many(ctx, s, spaceID, f.paging(ctx, first, after), func(ctx context.Context, ids []uuid.UUID, request page.Request) (map[uuid.UUID]*bind.MembershipConnection, error) {
		return f.Host.Memberships(ctx, ids, status, request)
	})
}

func (f spaceFields) Messages(ctx context.Context, s *ent.Space, filter *spaces.MessageFilter, first *int, after *string) (*bind.MessageConnection, error) {
	return many(ctx, s, spaceID, f.paging(ctx, first, after), filteredPages(filter, f.Host.Messages))
}

func (f spaceFields) KeyDue(ctx context.Context, s *ent.Space) (bool, error) {
	return cohort.Load(ctx, s, spaceID, nil, f.Host.KeysDue)
}

func (f spaceFields) Key(ctx context.Context, s *ent.Space, epoch *int) (*ent.SpaceKey, error) {
	return one(ctx, s, spaceID, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.SpaceKey, error) {
		return f.Host.Keys(ctx, ids, epoch)
	})
}

func (f spaceFields) Recipients(ctx context.Context, s *ent.Space) ([]*ent.Membership, error) {
	return cohort.Load(ctx, s, spaceID, nil, func(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID][]*ent.Membership, error) {
		recipients, err := f.Host.Recipients(ctx, ids)
		cohort.Form(ctx, slices.Concat(slices.Collect(maps.Values(recipients))...))
		return recipients, err
	})
}

type spaceKeyFields struct{ *Domain }

func (r root) SpaceKey() graph.SpaceKeyResolver { return spaceKeyFields{r.domain} }

func (f spaceKeyFields) Sealer(ctx context.Context, k *ent.SpaceKey) (*ent.Agent, error) {
	return one(ctx, k, func(k *ent.SpaceKey) uuid.UUID { return k.SealerID }, f.Roster.ByID)
}
