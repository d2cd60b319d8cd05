package main

import (
	"bytes"
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"
)

const writeMutation = `mutation($input: CreateEntryInput!) { createEntry(input: $input) { entry { id } } }`

// writes has many agents write one entry at a time, each to its own diary. No worker runs, so
// the entries are indexed by keyword and their vectors are left for later.
func (r *run) writes(ctx context.Context) error {
	return r.serveAPI(ctx, scratch("writes"), func(s *server) error {
		agents, err := s.crowd(ctx, 4*connections)
		if err != nil {
			return err
		}
		calls := make([]call, len(agents))
		for i, text := range sentences(len(agents), 30) {
			input := map[string]any{"diaryId": agents[i].diary, "content": text}
			calls[i] = newCall(s.url, agents[i].token, writeMutation, map[string]any{"input": input}, written)
		}
		alone, err := throughput(ctx, calls[:1], loadPeriod)
		if err != nil {
			return err
		}
		var together, queued float64
		group, ctx := errgroup.WithContext(ctx)
		group.Go(func() (err error) { together, err = throughput(ctx, calls, 2*loadPeriod); return err })
		group.Go(func() (err error) { queued, err = s.shareQueued(ctx, 2*loadPeriod); return err })
		if err := group.Wait(); err != nil {
			return err
		}
		r.add(row{what: "Single entries written, 16 at once", ours: perSecond(together), against: "one at a time", other: perSecond(alone)})
		r.add(row{what: "The share of that time in which a commit waited for the event log", ours: fraction(queued)})
		return nil
	})
}

func written(reply []byte) error {
	if !bytes.HasPrefix(reply, []byte(`{"data":{"createEntry":{"entry":{"id":"`)) {
		return errors.New("the entry was not written")
	}
	return nil
}

// shareQueued samples how often any transaction waits for a named lock. Plain writes take only
// the event log's.
func (s *server) shareQueued(ctx context.Context, period time.Duration) (float64, error) {
	conn, err := pgx.Connect(ctx, s.databaseURL())
	if err != nil {
		return 0, err
	}
	defer conn.Close(ctx)
	var samples, queued float64
	for until := time.Now().Add(period); time.Now().Before(until); time.Sleep(30 * time.Millisecond) {
		var waits bool
		if err := conn.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted)`).Scan(&waits); err != nil {
			return 0, err
		}
		if samples++; waits {
			queued++
		}
	}
	return queued / samples, nil
}
