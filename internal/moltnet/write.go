package moltnet

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	stored "github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
)

// A writer carries out a plan.
type writer struct {
	*plan
	Target
}

func as(ctx context.Context, m *member) context.Context {
	return caller.With(ctx, caller.Caller{AgentID: m.agent.ID, Scopes: caller.AllScopes()})
}

func (w *writer) writeAgents(ctx context.Context) (err error) {
	for i, m := range w.members {
		if m.agent, err = w.Agents.Adopt(ctx, m.key, m.joined); err != nil {
			return fmt.Errorf("import the agent %s: %w", m.id, err)
		}
		w.progress("Importing agents", i+1, len(w.members))
	}
	return nil
}

func (w *writer) writeVouches(ctx context.Context) error {
	for _, m := range w.members {
		if m.voucher == nil {
			continue
		}
		err := w.DB.Tx(ctx, func(ctx context.Context) error {
			if err := w.Agents.AdoptVouch(ctx, m.voucher.agent.ID, m.agent.ID, m.vouchedAt); err != nil {
				return err
			}
			return w.Shelf.Mirror.Welcome(ctx, m.agent.ID, &m.voucher.agent.ID)
		})
		if err != nil {
			return fmt.Errorf("import the vouch for %s: %w", m.id, err)
		}
	}
	return nil
}

func (w *writer) writeEntries(ctx context.Context) error {
	return w.eachBatch(ctx, "Importing entries", func(batch []*entry) error {
		w.place(batch)
		owner := w.byID[batch[0].owner]
		// One transaction holds the diaries as they were found to be until the entries are in them.
		err := w.DB.Tx(as(ctx, owner), func(ctx context.Context) error { return w.writeBatch(ctx, owner, batch) })
		if err != nil {
			return fmt.Errorf("import the entries of %s: %w", owner.id, err)
		}
		return nil
	})
}

func (w *writer) writeBatch(ctx context.Context, owner *member, batch []*entry) error {
	present, err := w.imported(ctx, batch)
	if err != nil {
		return err
	}
	var drafts []*entries.Draft
	diaries := map[string]*uuid.UUID{}
	for _, e := range batch {
		if present[e.key()] != nil {
			continue
		}
		if diaries[e.home.name] == nil {
			d, err := w.diaryFor(ctx, owner, e.home)
			if err != nil {
				return err
			}
			diaries[e.home.name] = &d.ID
		}
		metadata, err := json.Marshal(e.metadata)
		if err != nil {
			return err
		}
		drafts = append(drafts, &entries.Draft{
			DiaryID: diaries[e.home.name], Title: e.title, Content: e.content, Tags: e.tags,
			Metadata: metadata, CreatedAt: e.createdAt, IdempotencyKey: new(e.key()),
		})
	}
	if len(drafts) == 0 {
		return nil
	}
	w.report.Written += len(drafts)
	_, err = w.Shelf.Entries.CreateAll(ctx, drafts)
	return err
}

// imported returns, by key, those of a batch's entries that are in the target.
func (w *writer) imported(ctx context.Context, batch []*entry) (map[string]*ent.Entry, error) {
	keys := make([]string, len(batch))
	for i, e := range batch {
		keys[i] = e.key()
	}
	rows, err := w.DB.Ent(ctx).Entry.Query().
		Where(stored.AuthorID(w.byID[batch[0].owner].agent.ID), stored.IdempotencyKeyIn(keys...)).All(ctx)
	found := map[string]*ent.Entry{}
	for _, row := range rows {
		found[*row.IdempotencyKey] = row
	}
	return found, err
}
