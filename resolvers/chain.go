package resolvers

import (
	"context"
	"encoding/base64"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/memory/links"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
)

func (q query) PrepareEntry(ctx context.Context, input entries.Draft) (*links.Proposal, error) {
	input.Link = nil
	return q.Store.Prepare(ctx, input)
}

func (q query) PrepareRedaction(ctx context.Context, id uuid.UUID) (*links.Proposal, error) {
	return q.Store.PrepareRedaction(ctx, id)
}

func (q query) VerifyChain(ctx context.Context, diaryID uuid.UUID, head *string) (*links.Verdict, error) {
	return q.Chains.Verify(ctx, diaryID, head)
}

func (m mutation) RedactEntry(ctx context.Context, input graph.RedactEntryInput) (*graph.RedactEntryPayload, error) {
	link, err := m.Store.Redact(ctx, input.ID, input.Link)
	return &graph.RedactEntryPayload{Link: link}, err
}

func (f diaryFields) Chain(ctx context.Context, d *ent.Diary) (*links.Chain, error) {
	if !d.Signed {
		return nil, nil
	}
	return one(ctx, d, diaryID, f.Chains.Ends)
}

func (f entryFields) Link(ctx context.Context, e *ent.Entry) (*ent.Link, error) {
	if e.Sequence == nil {
		return nil, nil
	}
	return one(ctx, e, entryID, f.Chains.OfEntries)
}

func (f entryFields) Corrects(ctx context.Context, e *ent.Entry) (*ent.Entry, error) {
	return f.linked(ctx, e, f.Store.Corrected)
}

func (f entryFields) CorrectedBy(ctx context.Context, e *ent.Entry) (*ent.Entry, error) {
	return f.linked(ctx, e, f.Store.Correction)
}

func (f entryFields) Corrected(ctx context.Context, e *ent.Entry) (bool, error) {
	if e.Sequence == nil {
		return false, nil
	}
	sequence, err := one(ctx, e, entryID, f.Chains.Corrections)
	return sequence != nil, err
}

func (f entryFields) linked(ctx context.Context, e *ent.Entry, relation cohort.Fetch[[]uuid.UUID]) (*ent.Entry, error) {
	if e.Sequence == nil {
		return nil, nil
	}
	return atMostOne(related(ctx, f.Store, e, entryID, relation))
}

type chainFields struct{ *Domain }

func (r root) Chain() graph.ChainResolver { return chainFields{r.domain} }

func chainDiary(c *links.Chain) uuid.UUID { return c.DiaryID }

func (f chainFields) Links(ctx context.Context, c *links.Chain, first *int, after *string) (*bind.LinkConnection, error) {
	return many(ctx, c, chainDiary, f.paging(ctx, first, after), f.Chains.Pages)
}

func (f chainFields) Anchor(ctx context.Context, c *links.Chain) (*anchor.Anchor, error) {
	return one(ctx, c, chainDiary, f.Domain.Anchors.Newest)
}

func (f chainFields) Anchors(ctx context.Context, c *links.Chain, first *int, after *string) (*bind.AnchorConnection, error) {
	return many(ctx, c, chainDiary, f.paging(ctx, first, after), f.Domain.Anchors.Heads)
}

type linkFields struct{ *Domain }

func (r root) Link() graph.LinkResolver { return linkFields{r.domain} }

func (f linkFields) Author(ctx context.Context, l *ent.Link) (*ent.Agent, error) {
	return one(ctx, l, func(l *ent.Link) uuid.UUID { return l.AuthorID }, f.Roster.ByID)
}

func (linkFields) PublicKey(_ context.Context, l *ent.Link) (string, error) {
	return l.Edges.Key.PublicKey, nil
}

func (linkFields) SigningInput(_ context.Context, l *ent.Link) (string, error) {
	signed, err := links.Restore(l)
	return base64.StdEncoding.EncodeToString(signed.Payload()), err
}

func (f linkFields) Entry(ctx context.Context, l *ent.Link) (*ent.Entry, error) {
	sameID := func(_ context.Context, ids []uuid.UUID) (map[uuid.UUID][]uuid.UUID, error) {
		own := make(map[uuid.UUID][]uuid.UUID, len(ids))
		for _, id := range ids {
			own[id] = []uuid.UUID{id}
		}
		return own, nil
	}
	return atMostOne(related(ctx, f.Store, l, func(l *ent.Link) uuid.UUID { return l.ID }, sameID))
}
