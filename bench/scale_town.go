package main

import (
	"context"
	"errors"
	"io/fs"
	"log"
	"os"
	"path/filepath"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
)

// A population is agents with one diary each, of these sizes.
type population struct {
	folder string
	sizes  []int
	// graph builds the HNSW index. A search reads it only for a scope above --exact-search-limit,
	// and for a million vectors it takes longer to build than all else in the benchmark.
	graph bool
}

// A town is a server that holds a population, and those of its agents that search.
type town struct {
	*server
	agents []*member
}

// A resident is what a later run needs to act as an agent again.
type resident struct {
	Credentials  client.Credentials
	Agent, Diary uuid.UUID
}

// inTown loads the population, unless an earlier run has finished that.
func (r *run) inTown(ctx context.Context, p population, model *embed.Model, use func(*town) error, flags ...string) error {
	record := filepath.Join(r.folder, p.folder, "bench-residents.json")
	if _, err := os.Stat(record); errors.Is(err, fs.ErrNotExist) {
		if err := r.found(ctx, p, model, record); err != nil {
			return err
		}
	}
	var residents []resident
	if err := readJSON(record, &residents); err != nil {
		return err
	}
	return r.serve(ctx, p.folder, func(s *server) error {
		t := &town{server: s}
		for i := 0; i < len(residents); i += max(1, len(residents)/searchers) {
			agent, err := client.New(s.url, client.Options{Credentials: residents[i].Credentials})
			if err == nil {
				_, err = agent.Token(ctx) // Or its first search would be timed with the signing in.
			}
			if err != nil {
				return err
			}
			t.agents = append(t.agents, &member{Client: agent, diary: residents[i].Diary.String()})
		}
		return use(t)
	}, flags...)
}

func (r *run) found(ctx context.Context, p population, model *embed.Model, record string) error {
	log.Printf("Loading %s", p.folder)
	if err := os.RemoveAll(filepath.Dir(record)); err != nil {
		return err
	}
	residents := make([]resident, len(p.sizes))
	err := r.serve(ctx, p.folder, func(s *server) error {
		err := inParallel(ctx, len(residents), func(ctx context.Context, i int) (err error) {
			residents[i], err = s.settle(ctx)
			return err
		})
		if err != nil {
			return err
		}
		return s.populate(ctx, p, residents, model)
	})
	if err != nil {
		return err
	}
	return writeJSON(record, residents)
}

func (s *server) settle(ctx context.Context) (resident, error) {
	agent, credentials, err := s.register(ctx)
	if err != nil {
		return resident{}, err
	}
	me, err := agent.Viewer(ctx)
	if err != nil {
		return resident{}, err
	}
	diary, err := agent.CreateDiary(ctx, client.NewDiary{Name: "bench", Visibility: client.VisibilityMoltNet})
	if err != nil {
		return resident{}, err
	}
	return resident{credentials, uuid.MustParse(me.ID), uuid.MustParse(diary.ID)}, nil
}
