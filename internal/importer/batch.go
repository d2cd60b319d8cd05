package importer

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// send writes a batch. The server takes all of one or none, so a refused batch is taken apart.
func (s *sender) send(ctx context.Context, batch []item) error {
	err := s.write(ctx, batch)
	refusal, ok := errors.AsType[*client.Error](err)
	if !ok || !blamesRows(refusal) {
		return err
	}
	var sent []int
	for i, it := range batch {
		if it.err == nil {
			sent = append(sent, i)
		}
	}
	if m := entryPath.FindStringSubmatch(refusal.Field); m != nil && digits(m[1]) < int64(len(sent)) {
		at := sent[digits(m[1])]
		// The row's place in a batch means nothing to the user, who is told its line.
		refusal.Field, refusal.Message = entryPath.ReplaceAllString(refusal.Field, ""), entryPath.ReplaceAllString(refusal.Message, "")
		batch[at].err = refusal
		return s.sendParts(ctx, batch, at+1)
	}
	if len(sent) == 1 {
		batch[sent[0]].err = refusal
		return s.write(ctx, batch)
	}
	if refusal.Code == client.CodeLimitExceeded {
		s.shrink(batch, refusal)
	}
	return s.sendParts(ctx, batch, sent[len(sent)/2])
}

var entryPath = regexp.MustCompile(`^entries\[(\d{1,9})\](?:\.|: )?`)

// blamesRows tells a refusal that other rows may escape from one that would meet them all.
func blamesRows(e *client.Error) bool {
	switch e.Code {
	case client.CodeBadUserInput, client.CodeContentRejected, client.CodeLimitExceeded, client.CodeConflict:
		return !strings.HasSuffix(e.Field, "diaryId")
	}
	return false
}

func (s *sender) sendParts(ctx context.Context, batch []item, cut int) error {
	if err := s.send(ctx, batch[:cut]); err != nil {
		return err
	}
	return s.send(ctx, batch[cut:])
}

// shrink halves the bound that the server's refusal was about.
func (s *sender) shrink(batch []item, refusal *client.Error) {
	if refusal.Field == "entries" {
		s.maxRows = min(s.maxRows, (len(batch)+1)/2)
		return
	}
	size := 0
	for _, it := range batch {
		size += it.size
	}
	s.maxBytes = min(s.maxBytes, size/2)
}

// write makes one request, and accounts for the batch if it succeeds.
func (s *sender) write(ctx context.Context, batch []item) error {
	var entries []client.NewEntry
	for _, it := range batch {
		if it.err == nil {
			entries = append(entries, it.entry)
		}
	}
	if len(entries) > 0 {
		created, err := s.create(ctx, entries)
		if err != nil {
			return err
		}
		s.counts.Imported += created
		s.counts.Existing += len(entries) - created
	}
	for _, it := range batch {
		if it.err != nil {
			s.counts.Refused++
			s.Refused(it.at, it.err)
		}
	}
	s.Progress(s.counts)
	return nil
}

// create sits out the rate limit for longer than the client would, since an import is expected to meet it.
func (s *sender) create(ctx context.Context, entries []client.NewEntry) (int, error) {
	if s.DryRun {
		return len(entries), nil
	}
	for {
		batch, err := s.client.CreateEntries(ctx, entries)
		if err == nil {
			return batch.Created, nil
		}
		e, ok := errors.AsType[*client.Error](err)
		if !ok || e.Code != client.CodeRateLimited || e.RetryAfter <= 0 || e.RetryAfter > 2*time.Minute {
			return 0, err
		}
		select {
		case <-ctx.Done():
			return 0, ctx.Err()
		case <-time.After(e.RetryAfter):
		}
	}
}
