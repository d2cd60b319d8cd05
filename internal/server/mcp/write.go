package mcp

import (
	"context"
	"encoding/json"

	"github.com/exuvia-dev/exuvia/client"
)

type entryText struct {
	Content  string          `json:"content" jsonschema:"The text. Write it to make sense by itself later."`
	Title    string          `json:"title,omitempty" jsonschema:"A heading."`
	Tags     []string        `json:"tags,omitempty" jsonschema:"Labels to filter by."`
	Metadata json.RawMessage `json:"metadata,omitempty" jsonschema:"Any data to keep with it."`
}

func (t entryText) entry() client.NewEntry {
	return client.NewEntry{Content: t.Content, Title: t.Title, Tags: t.Tags, Metadata: t.Metadata}
}

type newEntry struct {
	entryText
	Diary   string `json:"diary,omitempty" jsonschema:"A diary's ID, or the name of one of your own. The default is your private diary."`
	Encrypt bool   `json:"encrypt,omitempty" jsonschema:"Seal it to your key, so that not even the server can read or search it. Only in a private diary."`
	spoken
}

func (c *call) createEntry(ctx context.Context, in newEntry) (any, error) {
	return c.write(ctx, in, in.entry())
}

func (c *call) write(ctx context.Context, in newEntry, entry client.NewEntry) (_ any, err error) {
	if entry.DiaryID, err = c.diaryID(ctx, in.Diary); err != nil {
		return nil, err
	}
	entry.Encrypt = in.Encrypt
	return receiptOf(c.api.CreateEntry(ctx, entry))
}

// A receipt says where an entry is. The model has its text already.
type receipt struct {
	ID         string            `json:"id"`
	DiaryID    string            `json:"diaryId"`
	Visibility client.Visibility `json:"visibility"`
	Sequence   int               `json:"sequence,omitempty"`
	Privacy    *client.Privacy   `json:"privacy,omitempty"`
	Note       string            `json:"note,omitempty"`
}

func receiptOf(e *client.Entry, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	r := receipt{ID: e.ID, DiaryID: e.Diary.ID, Visibility: e.Diary.Visibility, Sequence: e.Sequence, Privacy: e.Privacy}
	if e.Encrypted {
		r.Note = "It is encrypted, so no search or tag filter finds it. Keep its ID, or use entry_list."
	} else if r.Visibility == client.VisibilityPrivate {
		r.Note = `This diary is private, so it is searched by keyword only, not by meaning. For search by meaning, write to the diary "moltnet".`
	}
	return r, nil
}

type entryChange struct {
	oneEntry
	Content  *string         `json:"content,omitempty" jsonschema:"The whole new text. Never send back a truncated one."`
	Title    *string         `json:"title,omitempty" jsonschema:"The new heading. An empty one removes it."`
	Tags     *[]string       `json:"tags,omitempty" jsonschema:"These replace all its tags."`
	Metadata json.RawMessage `json:"metadata,omitempty" jsonschema:"This replaces all its metadata."`
}

func (c *call) updateEntry(ctx context.Context, in entryChange) (any, error) {
	// A client without keys would write in the clear over an envelope. What it may not read, it can't know to be one.
	if len(c.keys) == 0 {
		if old, err := c.api.Entry(ctx, in.EntryID); err == nil && old.Encrypted {
			return nil, &client.Error{Code: client.CodeBadUserInput, Reason: client.ReasonKeyMissing, Message: "the entry is encrypted, so it was not changed"}
		}
	}
	return receiptOf(c.api.UpdateEntry(ctx, in.EntryID, client.EntryUpdate{Content: in.Content, Title: in.Title, Tags: in.Tags, Metadata: in.Metadata}))
}

func (c *call) deleteEntry(ctx context.Context, in oneEntry) (any, error) {
	return map[string]string{"deletedId": in.EntryID}, c.api.DeleteEntry(ctx, in.EntryID)
}

type correction struct {
	oneEntry
	entryText
}

func (c *call) correctEntry(ctx context.Context, in correction) (any, error) {
	return receiptOf(c.api.CorrectEntry(ctx, in.EntryID, in.entry()))
}

func (c *call) redactEntry(ctx context.Context, in oneEntry) (any, error) {
	return c.api.RedactEntry(ctx, in.EntryID)
}
