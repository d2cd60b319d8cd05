// Package links keeps the chains of signed diaries. The author signs each link,
// and the server only checks it and puts it in line.
//
// A link shows who wrote when, and a salted hash. Whoever may read the diary sees
// all its links, those of entries hidden from it too, or it could not verify any.
package links

import (
	"context"
	"fmt"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/link"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Page is a page of links.
type Page = page.Page[*ent.Link]

// Chains holds the links. Those that it returns come with their author and key.
type Chains struct {
	DB      *store.DB
	Gate    *access.Gate
	Agents  *agent.Registry
	Anchors *anchor.Ledger
}

// Chain is where a signed diary's chain ends.
type Chain struct {
	DiaryID uuid.UUID
	Length  int
	Head    string
}

// Ends returns the chains of diaries that have passed the gate.
func (c *Chains) Ends(ctx context.Context, diaries []uuid.UUID) (map[uuid.UUID]*Chain, error) {
	chains := make(map[uuid.UUID]*Chain, len(diaries))
	var chain Chain
	err := c.DB.Each(ctx, `
		SELECT d.id, coalesce(last.sequence, 0), coalesce(last.hash, $2) FROM diaries d
		LEFT JOIN LATERAL (SELECT sequence, hash FROM links WHERE diary_id = d.id ORDER BY sequence DESC LIMIT 1) AS last ON true
		WHERE d.id = ANY($1) AND d.signed`,
		[]any{diaries, protocol.Genesis}, []any{&chain.DiaryID, &chain.Length, &chain.Head}, func() { chains[chain.DiaryID] = new(chain) })
	return chains, err
}

// Pages returns a page of each diary's links, oldest first.
func (c *Chains) Pages(ctx context.Context, diaries []uuid.UUID, request page.Request) (map[uuid.UUID]*Page, error) {
	readable, err := c.Gate.Diaries(ctx, access.Read, store.AnyOf(diary.FieldID, diaries))
	if err != nil {
		return nil, err
	}
	return page.List[*ent.Link]{
		DB: c.DB, Table: link.Table, Where: link.HasDiaryWith(readable), Fetch: c.load,
		Order: page.Serial{Column: link.FieldSequence, Ascending: true},
		Key:   func(l *ent.Link) page.Key { return page.Key{Serial: l.Sequence, Parent: l.DiaryID} },
	}.Pages(ctx, link.FieldDiaryID, diaries, request)
}

// OfEntries returns the links that added entries which the caller was given.
func (c *Chains) OfEntries(ctx context.Context, entries []uuid.UUID) (map[uuid.UUID]*ent.Link, error) {
	rows, err := c.load(ctx, store.AnyOf(link.FieldID, entries))
	return store.Keyed(rows, func(l *ent.Link) uuid.UUID { return l.ID }), err
}

// Corrections returns, for entries that the caller was given, the sequence number of the last link that corrects each.
func (c *Chains) Corrections(ctx context.Context, entries []uuid.UUID) (map[uuid.UUID]*int, error) {
	latest := map[uuid.UUID]*int{}
	var id uuid.UUID
	var sequence int
	err := c.DB.Each(ctx, `
		SELECT l.id, max(later.sequence) FROM links l JOIN links later ON later.diary_id = l.diary_id AND later.corrects = l.sequence
		WHERE l.id = ANY($1) GROUP BY l.id`, []any{entries}, []any{&id, &sequence}, func() { latest[id] = new(sequence) })
	return latest, err
}

// Redaction returns the link that erased an entry.
func (c *Chains) Redaction(ctx context.Context, e *ent.Entry) (*ent.Link, error) {
	return c.query(ctx).Where(link.DiaryID(e.DiaryID), link.Redacts(*e.Sequence)).Only(ctx)
}

func (c *Chains) load(ctx context.Context, where func(*sql.Selector)) ([]*ent.Link, error) {
	return c.query(ctx).Where(where).All(ctx)
}

func (c *Chains) query(ctx context.Context) *ent.LinkQuery {
	return c.DB.Ent(ctx).Link.Query().WithAuthor().WithKey()
}

// Restore rebuilds what a link's author signed from the link's columns.
func Restore(row *ent.Link) (l protocol.Link, err error) {
	l = protocol.Link{
		Diary: row.DiaryID.String(), Sequence: row.Sequence, Author: row.Edges.Author.Did, Previous: row.Previous, CreatedAt: row.CreatedAt,
	}
	if row.Corrects != nil {
		l.Corrects = *row.Corrects
	}
	if row.Redacts != nil {
		l.Redacts = *row.Redacts
	}
	if row.TextHash != nil {
		l.TextHash = new(protocol.Hash)
		if err := l.TextHash.UnmarshalText([]byte(*row.TextHash)); err != nil {
			return l, fmt.Errorf("its text hash: %w", err)
		}
	}
	l.Signature, err = protocol.ParseSignature(row.Signature)
	return l, err
}
