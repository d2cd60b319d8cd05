package main

import (
	"context"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const (
	mostIdleMegabytes = 300
	// rest is how long a server is left alone before it counts as idle.
	rest = 10 * time.Second
)

// memory weighs a server that has embedded an import and answered searches. Some of the
// entries fill the model's window, which is when it needs the most room.
func (r *run) memory(ctx context.Context) error {
	return r.serve(ctx, scratch("memory"), func(s *server) error {
		agent, err := s.member(ctx)
		if err != nil {
			return err
		}
		if err := agent.fill(ctx, append(sentences(480, 20), sentences(20, 600)...)); err != nil {
			return err
		}
		for _, query := range sentences(100, 4) {
			if _, err := agent.Search(ctx, query, client.SearchOptions{}); err != nil {
				return err
			}
		}
		time.Sleep(rest)
		idle, err := s.vitals(ctx)
		if err == nil {
			r.add(row{what: "Resident memory with the model, idle after an import and searches", ours: megabytes(idle.resident), target: atMost(mostIdleMegabytes)})
		}
		return err
	})
}

// fill writes the texts to the member's diary, and waits for their vectors.
func (m *member) fill(ctx context.Context, texts []string) error {
	for batch := range slices.Chunk(texts, importBatch) {
		drafts := make([]client.NewEntry, len(batch))
		for i, text := range batch {
			drafts[i] = client.NewEntry{DiaryID: m.diary, Content: text}
		}
		if _, err := m.CreateEntries(ctx, drafts); err != nil {
			return err
		}
	}
	return awaitEmbeddings(ctx, m.Client, m.diary)
}
