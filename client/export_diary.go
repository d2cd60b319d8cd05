package client

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

func (x *exporter) oneDiary(ctx context.Context, id string) error {
	d, err := x.Diary(ctx, id)
	if err != nil {
		return err
	}
	return x.diary(ctx, *d)
}

func (x *exporter) diary(ctx context.Context, d Diary) error {
	err := x.write(&bundle.Diary{
		ID: d.ID, Name: d.Name, Visibility: string(d.Visibility), Signed: d.Signed, Owner: d.Owner.DID, CreatedAt: d.CreatedAt, UpdatedAt: d.UpdatedAt,
	})
	if err != nil {
		return err
	}
	x.sources = sync.OnceValues(func() (map[string][]string, error) { return x.findSources(ctx, d) })
	if d.Signed {
		return x.chain(ctx, d)
	}
	err = each(ctx, x.storedEntries(d.ID), func(_ context.Context, e gql.StoredEntry) error { return x.entry(d.ID, &e) })
	if budgetSpent(err) {
		x.budgetRanOut(d)
		return nil
	}
	return err
}

func (x *exporter) budgetRanOut(d Diary) {
	omission := fmt.Sprintf("the share's read budget ran out, so entries of %q are missing", d.Name)
	if !slices.Contains(x.Omissions, omission) {
		x.Omissions = append(x.Omissions, omission)
	}
}

func (x *exporter) storedEntries(diaryID string) List[gql.StoredEntry] {
	return List[gql.StoredEntry]{func(ctx context.Context, p PageOptions) (*Page[gql.StoredEntry], error) {
		resp, err := gql.ExportEntries(ctx, x.repeatable(), diaryID, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Diary == nil {
			return nil, notFound("diary", diaryID)
		}
		return rawPage(resp.Diary.Entries.Nodes, resp.Diary.Entries.PageInfo), nil
	}}
}

func (x *exporter) entry(diaryID string, e *gql.StoredEntry) error {
	if string(e.Metadata) == "null" {
		e.Metadata = nil
	}
	record := &bundle.Entry{
		ID: e.Id, Diary: diaryID, Author: e.Author.Did, Title: e.Title, Content: e.Content, Tags: e.Tags, Metadata: e.Metadata,
		CreatedAt: e.CreatedAt, UpdatedAt: e.UpdatedAt, Sequence: e.Sequence, Salt: e.Salt,
		Privacy: (*bundle.Privacy)(e.Privacy), Generalized: e.Generalized, Hidden: e.Hidden,
	}
	if e.Privacy != nil || e.Generalized {
		sources, err := x.sources()
		if err != nil {
			return err
		}
		record.DerivedFrom = sources[e.Id]
	}
	return x.write(record)
}

// chain reads the anchors first. Each then names a link that the server must still be able to give.
func (x *exporter) chain(ctx context.Context, d Diary) error {
	var anchors []Anchor
	for anchor, err := range x.DiaryAnchors(d.ID).All(ctx) {
		if err != nil {
			return err
		}
		anchors = append(anchors, anchor)
	}
	// A hidden entry looks like one that was lost, and only the server's own check tells them apart.
	verdict := sync.OnceValues(func() (*ChainVerdict, error) { return x.VerifyDiary(ctx, d.ID, nil) })
	err := each(ctx, x.storedLinks(d), func(ctx context.Context, l gql.StoredLink) error {
		withheld := l.Entry == nil && l.Redacts == 0
		if withheld {
			v, err := verdict()
			if err != nil {
				return err
			}
			withheld = v.Break == nil || v.Break.Sequence != l.Sequence
		}
		return x.link(ctx, d.ID, l, withheld)
	})
	if err != nil {
		return err
	}
	for _, anchor := range slices.Backward(anchors) {
		if err := x.anchor(d.ID, &anchor); err != nil {
			return err
		}
	}
	return nil
}

// storedLinks goes on when a read budget is spent, since links cost nothing.
func (x *exporter) storedLinks(d Diary) List[gql.StoredLink] {
	return List[gql.StoredLink]{func(ctx context.Context, p PageOptions) (*Page[gql.StoredLink], error) {
		resp, err := gql.ExportLinks(ctx, x.repeatable(), d.ID, p.Limit, p.After)
		if budgetSpent(err) {
			x.budgetRanOut(d)
		} else if err != nil {
			return nil, err
		}
		if resp.Diary.Chain == nil {
			return nil, notFound("signed diary", d.ID)
		}
		return rawPage(resp.Diary.Chain.Links.Nodes, resp.Diary.Chain.Links.PageInfo), nil
	}}
}

func (x *exporter) link(ctx context.Context, diaryID string, l gql.StoredLink, withheld bool) error {
	if err := x.agent(ctx, l.Author.Did); err != nil {
		return err
	}
	if signature, err := protocol.ParseSignature(l.Signature); err == nil {
		x.Heads[diaryID] = protocol.Link{Signature: signature}.Hash()
	}
	err := x.write(&bundle.Link{
		Diary: diaryID, Sequence: l.Sequence, Author: l.Author.Did, Previous: l.Previous, CreatedAt: l.CreatedAt,
		TextHash: l.TextHash, Corrects: l.Corrects, Redacts: l.Redacts, Signature: l.Signature, Withheld: withheld,
	})
	if err != nil || l.Entry == nil || l.Entry.Redacted {
		return err
	}
	return x.entry(diaryID, l.Entry)
}

func rawPage[T any](nodes []T, info gql.PageInfo) *Page[T] {
	return &Page[T]{Items: nodes, Next: nextCursor(info)}
}
