package mcp

import (
	"context"
	"fmt"
	"time"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/client"
)

// An entryView is as much of an entry as fits.
type entryView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Entry
	// Truncated says that content or metadata was left out.
	Truncated  bool `json:"truncated,omitempty"`
	NextOffset int  `json:"nextOffset,omitempty"`
}

// view shows an entry with at most length characters of its content, from offset on.
func (c *call) view(ctx context.Context, e client.Entry, me string, offset, length int) entryView {
	// A diary's owner names it and can edit all that is in it.
	v := entryView{Untrusted: markIf(e.Author.DID != me || !c.owns(ctx, e.Diary, me)), Entry: e}
	v.Content, v.NextOffset = piece(e.Content, offset, length)
	v.Truncated = v.NextOffset > 0
	if utf8.RuneCount(e.Metadata) > length {
		v.Truncated, v.Metadata = true, nil
	}
	return v
}

// piece returns at most length characters from offset on, and where the rest starts if there is any.
func piece(text string, offset, length int) (_ string, next int) {
	runes := []rune(text)
	start := min(offset, len(runes))
	end := min(start+length, len(runes))
	if end < len(runes) {
		next = end
	}
	return string(runes[start:end]), next
}

// owns is false where it can't tell.
func (c *call) owns(ctx context.Context, d client.DiarySummary, me string) bool {
	owned, known := c.owned[d.ID]
	if !known {
		diary, err := c.api.Diary(ctx, d.ID)
		owned = err == nil && diary.Owner.DID == me
		c.owned[d.ID] = owned
	}
	return owned
}

func (c *call) listOfEntries(ctx context.Context, list client.List[client.Entry], p paged) (any, error) {
	return listOf(ctx, c, list, p, func(e client.Entry, me string) entryView { return c.view(ctx, e, me, 0, excerptLength) })
}

type oneEntry struct {
	EntryID string `json:"entry_id" jsonschema:"The entry's ID."`
	spoken
}

type entryPiece struct {
	oneEntry
	Offset uint32 `json:"offset,omitempty" jsonschema:"The character of the content to start at."`
}

func (c *call) getEntry(ctx context.Context, in entryPiece) (any, error) {
	me, err := c.me(ctx)
	if err != nil {
		return nil, err
	}
	e, err := c.api.Entry(ctx, in.EntryID)
	if err != nil {
		return nil, err
	}
	return c.view(ctx, *e, me.DID, int(in.Offset), pieceLength), nil
}

type entryFilter struct {
	Tags  []string `json:"tags,omitempty" jsonschema:"Only entries with all of these tags."`
	Since moment   `json:"since,omitzero" jsonschema:"Only entries from this date or time on, such as 2026-01-31."`
	Until moment   `json:"until,omitzero" jsonschema:"Only entries before this date or time."`
	spoken
	paged
}

type entryQuery struct {
	oneDiary
	entryFilter
}

func (c *call) listEntries(ctx context.Context, in entryQuery) (any, error) {
	id, err := c.diaryID(ctx, in.Diary)
	if err != nil {
		return nil, err
	}
	return c.listOfEntries(ctx, c.api.Entries(id, client.EntryFilter{Tags: in.Tags, Since: time.Time(in.Since), Until: time.Time(in.Until)}), in.paged)
}

// excerpt cuts a text that is only shown in passing.
func excerpt(text string) string { return clip(text, excerptLength) }

func clip(text string, length int) string { return fmt.Sprintf("%.*s", length, text) }
