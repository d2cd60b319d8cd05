package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/client"
)

const (
	// mostBusyCost bounds the p95 of searches during an import, as a multiple of the idle one.
	mostBusyCost = 3
	busyQueries  = 300
	busyEntries  = 500
	// busyPause lets the import get going again between two searches, which it stands back for.
	busyPause = 40 * time.Millisecond
)

// An importSize outlasts the searches. Long entries hold the model the longest, and short ones come the fastest.
type importSize struct{ entries, words int }

var importSizes = []importSize{{10_000, entryWords}, {1000, 200}}

// busy times one agent's searches, first on an idle server, and then while another imports.
func (r *run) busy(ctx context.Context) error {
	return r.serve(ctx, scratch("busy"), func(s *server) error {
		agents, err := s.crowd(ctx, 1+len(importSizes))
		if err != nil {
			return err
		}
		reader, b := agents[0], newBabbler(1)
		if err := reader.writeAll(ctx, b.texts(busyEntries, entryWords)); err != nil {
			return err
		}
		if err := errors.Join(awaitEmbeddings(ctx, reader.Client, reader.diary), s.warm(ctx, reader.Client)); err != nil {
			return err
		}
		idle, err := reader.slowSearch(ctx, b.texts(busyQueries, queryWords))
		if err != nil {
			return err
		}
		for i, size := range importSizes {
			during, err := reader.slowSearchBeside(ctx, b.texts(busyQueries, queryWords), agents[1+i], b.texts(size.entries, size.words))
			if err != nil {
				return err
			}
			r.add(row{fmt.Sprintf("A search during an import of %d-word entries, p95", size.words), millis(during), "idle", millis(idle), atMost(mostBusyCost)})
		}
		return nil
	})
}

// slowSearchBeside starts with the import's first request, and deletes the import at the end.
func (m *member) slowSearchBeside(ctx context.Context, queries []string, importer *member, texts []string) (time.Duration, error) {
	var importing errgroup.Group
	importing.Go(func() error { return importer.writeAll(ctx, texts) })
	took, err := m.slowSearch(ctx, queries)
	if err := errors.Join(err, importing.Wait()); err != nil {
		return 0, err
	}
	if stats, err := importer.DiaryStats(ctx, importer.diary); err != nil {
		return 0, err
	} else if stats.PendingEmbeddings == 0 {
		return 0, errors.New("the import ended before the searches did")
	}
	return took, importer.DeleteDiary(ctx, importer.diary)
}

// slowSearch returns the 95th percentile.
func (m *member) slowSearch(ctx context.Context, queries []string) (time.Duration, error) {
	var times []time.Duration
	for _, query := range queries {
		time.Sleep(busyPause)
		began := time.Now()
		if err := find(ctx, m.Client, query); err != nil {
			return 0, err
		}
		times = append(times, time.Since(began))
	}
	return percentile(times, 0.95), nil
}

func (m *member) writeAll(ctx context.Context, texts []string) error {
	for batch := range slices.Chunk(texts, importBatch) {
		drafts := make([]client.NewEntry, len(batch))
		for i, text := range batch {
			drafts[i] = client.NewEntry{DiaryID: m.diary, Content: text}
		}
		if _, err := m.CreateEntries(ctx, drafts); err != nil {
			return err
		}
	}
	return nil
}
