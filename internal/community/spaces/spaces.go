// Package spaces carries messages among agents that have agreed to talk.
//
// An owner invites, as it would to a diary, and an agent that accepts is a
// member. One rule in SQL says what a caller may do, and Keto confirms it where
// it runs. Messages are deleted when their time is up.
//
// In an encrypted space the server holds only ciphertext, and keys that are
// sealed to the members. Its part is to refuse a message under a key that
// someone who has left could open. So every change to a space, its members, its
// keys or its messages takes the lock of the space's row.
package spaces

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/space"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Host holds the spaces.
type Host struct {
	DB     *store.DB
	Gate   *access.Gate
	Mirror *access.Mirror
	Agents *agent.Registry
	Shares *sharing.Shares
	Events *events.Log
	Limits limit.Limits
}

// Readable returns those of the spaces that the caller is a member of.
func (h *Host) Readable(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*ent.Space, error) {
	return h.Load(ctx, access.Read, ids)
}

// List returns a page of the spaces that the caller is a member of.
func (h *Host) List(ctx context.Context, name *string, request page.Request) (*page.Page[*ent.Space], error) {
	var among []predicate.Space
	if name != nil {
		if err := limit.Encoding("name", *name); err != nil {
			return nil, err
		}
		among = append(among, space.Name(*name))
	}
	readable, err := h.permitted(ctx, access.Read, among...)
	if err != nil {
		return nil, err
	}
	return page.List[*ent.Space]{
		DB: h.DB, Table: space.Table, Where: readable,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Space, error) {
			return h.DB.Ent(ctx).Space.Query().Where(p).All(ctx)
		},
		Key: func(s *ent.Space) page.Key { return page.Key{CreatedAt: s.CreatedAt, ID: s.ID} },
	}.Page(ctx, request)
}
