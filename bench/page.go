package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const (
	pageSize    = 20
	pageAgents  = 96
	pageWriters = 3
	// Each of a diary's authors has pageRounds turns, and writes pageTurn entries in each.
	pageRounds, pageTurn = 5, 5

	warmUpPeriod = 10 * time.Second
	loadPeriod   = 3 * time.Second
	// The servers take many short turns, so that a slow spell of the machine falls on both.
	loadTurns, turnPeriod = 20, time.Second

	pageQuery = `query($id: ID!) { diary(id: $id) { entries(first: 20) {
		nodes { id title content tags createdAt author { id did } diary { id name } }
		pageInfo { hasNextPage endCursor } } } }`
)

// An entryPage is a reply to [pageQuery], less the cursor, which is each server's own.
type entryPage struct {
	Errors []any
	Data   struct {
		Diary struct {
			Entries struct {
				Nodes []struct {
					ID, Title, Content string
					Tags               []string
					Author             struct{ ID, DID string }
					Diary              struct{ ID, Name string }
				}
			}
		}
	}
}

// pages has many agents ask for the newest entries of their diaries. No worker runs, since
// embedding the entries would only take time.
func (r *run) pages(ctx context.Context) error {
	return r.serveAPI(ctx, scratch("page"), func(s *server) error {
		agents, err := s.sharedDiaries(ctx)
		if err != nil {
			return err
		}
		expected := make([]entryPage, len(agents))
		var own, shared []call
		for i, a := range agents {
			variables := map[string]any{"id": a.diary}
			own = append(own, newCall(s.url, a.token, pageQuery, variables, samePage(&expected[i])))
			shared = append(shared, newCall(s.url, agents[(i+1)%len(agents)].token, pageQuery, variables, samePage(&expected[i])))
		}
		if err := r.ownPages(ctx, s, agents, own, expected); err != nil {
			return err
		}
		rate, err := throughput(ctx, shared, loadPeriod)
		if err == nil {
			r.add(row{what: "The same through a share, which charges and audits each entry", ours: perSecond(rate)})
		}
		return err
	}, crowdFlags...)
}

func (r *run) ownPages(ctx context.Context, s *server, agents []*member, ours []call, expected []entryPage) error {
	result, sides := row{what: "A signed-in page of 20 entries with author and diary"}, [][]call{ours}
	if r.peers != "" {
		peer, err := startPostGraphile(ctx, r.peers, s)
		if err != nil {
			return err
		}
		defer peer.stop()
		theirs, err := peer.pageCalls(agents, expected)
		if err != nil {
			return err
		}
		result.against, result.target, sides = "PostGraphile", atLeast(2), append(sides, theirs)
	}
	rates, err := takeTurns(ctx, sides)
	if err == nil {
		result.ours, result.other = perSecond(rates[0]), perSecond(rates[len(rates)-1])
		r.add(result)
	}
	return err
}

// takeTurns returns each side's mean rate, once it has warmed up.
func takeTurns(ctx context.Context, sides [][]call) ([]float64, error) {
	for _, calls := range sides {
		if _, err := throughput(ctx, calls, warmUpPeriod); err != nil {
			return nil, err
		}
	}
	means := make([]float64, len(sides))
	for range loadTurns {
		for i, calls := range sides {
			rate, err := throughput(ctx, calls, turnPeriod)
			if err != nil {
				return nil, err
			}
			means[i] += rate / loadTurns
		}
	}
	return means, nil
}

// samePage checks that replies hold a full page, and the same as the first to have come from
// any server.
func samePage(expected *entryPage) func([]byte) error {
	var checked []byte
	return func(reply []byte) error {
		if checked != nil && bytes.Equal(reply, checked) {
			return nil
		}
		var got entryPage
		if json.Unmarshal(reply, &got) != nil || got.Errors != nil || len(got.Data.Diary.Entries.Nodes) != pageSize {
			return errors.New("the reply is not a full page")
		}
		if expected.Data.Diary.Entries.Nodes == nil {
			*expected = got
		}
		if !reflect.DeepEqual(got, *expected) {
			return errors.New("the reply differs from the first for this diary")
		}
		checked = bytes.Clone(reply)
		return nil
	}
}

// sharedDiaries returns agents whose diaries they and the next few have written in by turns.
func (s *server) sharedDiaries(ctx context.Context) ([]*member, error) {
	agents, err := s.crowd(ctx, pageAgents)
	if err != nil {
		return nil, err
	}
	err = inParallel(ctx, len(agents), func(ctx context.Context, i int) error {
		authors := []*member{agents[i]}
		for j := range pageWriters {
			authors = append(authors, agents[(i+j+1)%len(agents)])
		}
		return writeTogether(ctx, authors)
	})
	if err != nil {
		return nil, err
	}
	// Autovacuum would do this within a minute, in the middle of someone's turn.
	return agents, s.execute(ctx, "VACUUM ANALYZE")
}

// writeTogether fills the first author's diary.
func writeTogether(ctx context.Context, authors []*member) error {
	owner := authors[0]
	for _, writer := range authors[1:] {
		share, err := owner.Invite(ctx, owner.diary, writer.did, client.InviteOptions{Role: client.RoleWriter})
		if err == nil {
			_, err = writer.AcceptShare(ctx, share.ID)
		}
		if err != nil {
			return err
		}
	}
	texts := sentences(pageRounds*len(authors)*pageTurn, 30)
	for turn := range pageRounds * len(authors) {
		drafts := make([]client.NewEntry, pageTurn)
		for i, text := range texts[turn*pageTurn:][:pageTurn] {
			drafts[i] = client.NewEntry{DiaryID: owner.diary, Title: text[:24], Content: text, Tags: vocabulary[i : i+2]}
		}
		if _, err := authors[turn%len(authors)].CreateEntries(ctx, drafts); err != nil {
			return err
		}
	}
	return nil
}
