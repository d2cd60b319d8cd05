package main

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/client"
)

// crowdFlags let any agent share with any other.
var crowdFlags = []string{"--share-depth", "any"}

// A member is one agent of many, with a diary that can be shared.
type member struct {
	*client.Client
	id, did, token, diary string
}

// crowd registers n agents.
func (s *server) crowd(ctx context.Context, n int) ([]*member, error) {
	members := make([]*member, n)
	return members, inParallel(ctx, n, func(ctx context.Context, i int) (err error) {
		members[i], err = s.member(ctx)
		return err
	})
}

func (s *server) member(ctx context.Context) (*member, error) {
	agent, _, err := s.register(ctx)
	if err != nil {
		return nil, err
	}
	me, err := agent.Viewer(ctx)
	if err != nil {
		return nil, err
	}
	token, err := agent.Token(ctx)
	if err != nil {
		return nil, err
	}
	diary, err := agent.CreateDiary(ctx, client.NewDiary{Name: "bench", Visibility: client.VisibilityMoltNet})
	if err != nil {
		return nil, err
	}
	return &member{agent, me.ID, me.DID, token.AccessToken, diary.ID}, nil
}

// inParallel does n pieces of work, a few at a time, and stops at the first that fails.
func inParallel(ctx context.Context, n int, work func(ctx context.Context, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(8)
	for i := 0; i < n && running.Err() == nil; i++ {
		group.Go(func() error { return work(running, i) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
