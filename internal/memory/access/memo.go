package access

import (
	"context"
	"sync"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
)

// A memo holds what has been allowed in the course of one reply, by question.
type memo struct {
	confirmed sync.Map
	diaries   sync.Map
	// changing says that the reply's own work may change diaries, so none is kept.
	changing bool
}

type (
	memoKey  struct{}
	question struct {
		namespace, permit string
		agent, object     uuid.UUID
	}
)

// Remember returns a context in which Keto is not asked twice about something
// that it has allowed, and, unless the work changes things, a readable diary is
// loaded once. Make one for each reply, so that a revocation holds for every
// request that follows it. Entries are always read through the rule itself.
func Remember(ctx context.Context, changing bool) context.Context {
	return context.WithValue(ctx, memoKey{}, &memo{changing: changing})
}

func memoOf(ctx context.Context) *memo {
	if m, ok := ctx.Value(memoKey{}).(*memo); ok {
		return m
	}
	return &memo{}
}

func diaryQuestion(ctx context.Context, permit Permit, id uuid.UUID) question {
	return question{keto.DiaryNamespace, string(permit), caller.From(ctx).AgentID, id}
}

// recall returns a diary on which this reply has found the caller to have the
// permit, or nil. It is a copy, since resolvers tell rows apart by their addresses.
func recall(ctx context.Context, permit Permit, id uuid.UUID) *ent.Diary {
	if d, ok := memoOf(ctx).diaries.Load(diaryQuestion(ctx, permit, id)); ok {
		return new(*d.(*ent.Diary))
	}
	return nil
}

func memorize(ctx context.Context, permit Permit, d *ent.Diary) {
	if m := memoOf(ctx); !m.changing {
		m.diaries.Store(diaryQuestion(ctx, permit, d.ID), d)
	}
}
