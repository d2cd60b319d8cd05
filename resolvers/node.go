package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

// Node asks each type in turn, through the same read as the type's own field.
// A type whose scope the caller lacks has no objects for it.
func (q query) Node(ctx context.Context, id uuid.UUID) (bind.Node, error) {
	for _, find := range []finder{
		nodeOf(q.Store.Get, caller.DiaryRead),
		nodeOf(q.Shelf.Get, caller.DiaryRead),
		nodeOf(single(q.Roster.ByID)),
		nodeOf(q.Sharing.Get, caller.DiaryRead),
		nodeOf(q.Roster.Vouch),
		nodeOf(q.Authority.APIKey, caller.AgentKeys),
		nodeOf(q.Notary.Get, caller.AgentSign),
		nodeOf(q.Explorer.Endorsement),
		nodeOf(q.Declarations.Get),
		nodeOf(single(q.Vault.ByID)),
		nodeOf(single(q.Book.ByID)),
		nodeOf(q.Board.Violation),
		nodeOf(q.Archive.Get),
		nodeOf(single(q.Host.Readable), caller.DiaryRead),
		nodeOf(q.Host.Membership, caller.DiaryRead),
		nodeOf(q.Host.Message, caller.DiaryRead),
		nodeOf(q.Vote),
		nodeOf(q.Ruling),
	} {
		if node, err := find(ctx, id); node != nil || err != nil {
			return node, err
		}
	}
	return nil, nil
}

type finder func(context.Context, uuid.UUID) (bind.Node, error)

func nodeOf[T any](get func(context.Context, uuid.UUID) (*T, error), scopes ...string) finder {
	return func(ctx context.Context, id uuid.UUID) (bind.Node, error) {
		if caller.From(ctx).Require(scopes...) != nil {
			return nil, nil
		}
		row, err := get(ctx, id)
		if row == nil {
			return nil, err
		}
		return row, err
	}
}
