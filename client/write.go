package client

import (
	"context"
	"encoding/json"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// NewEntry describes an entry to write. Only Content is required.
type NewEntry struct {
	// DiaryID defaults to the caller's private diary.
	DiaryID  string
	Title    string
	Content  string
	Tags     []string
	Metadata json.RawMessage
	// CreatedAt is for imported history. It defaults to now.
	CreatedAt time.Time
	// IdempotencyKey makes a repeat of the call return the first entry. Without one, only the
	// client's own retries are safe from duplicates.
	IdempotencyKey string
	// Encrypt seals the title, content, tags and metadata to the agent's key before they are sent, so
	// no search or filter finds them. It needs [Options.Keys] and a private diary.
	Encrypt bool
	// Privacy narrows its audience. Without any the entry follows its diary, or is granted to the
	// context that it is written in.
	Privacy NewPrivacy
}

// EntryUpdate is a change to an entry. What is left nil stays.
type EntryUpdate struct {
	// Title is removed by an empty string.
	Title   *string
	Content *string
	// Tags replace all the entry's tags.
	Tags *[]string
	// Metadata is removed by the JSON value null.
	Metadata json.RawMessage
	// Encrypt true seals the whole entry to the current key, and false stores it in the clear. Left
	// nil, a client with [Options.Keys] keeps an encrypted entry encrypted.
	Encrypt *bool
}

// An EntryBatch is the outcome of [Client.CreateEntries].
type EntryBatch struct {
	// IDs are in the order given.
	IDs []string `json:"ids"`
	// Created counts the new entries. The others were found by their idempotency keys.
	Created int `json:"created"`
}

// CreateEntry writes an entry. Keyword search finds it at once, and search by meaning once it is embedded.
// In a signed diary the client signs it with one of [Options.Keys], and again if another write came first.
func (c *Client) CreateEntry(ctx context.Context, entry NewEntry) (*Entry, error) {
	return c.createEntry(ctx, entry, &Entry{})
}

// createEntry takes the zero entry for corrected, unless it writes a correction.
func (c *Client) createEntry(ctx context.Context, entry NewEntry, corrected *Entry) (*Entry, error) {
	sealed, err := c.sealEntries(ctx, []NewEntry{entry})
	if err != nil {
		return nil, err
	}
	inputs := convertAll(sealed, NewEntry.input)
	inputs[0].Corrects = corrected.ID
	var resp *gql.CreateEntryResponse
	err = c.writeEntries(ctx, inputs, corrected.Sequence, func() (err error) {
		resp, err = gql.CreateEntry(ctx, c.repeatable(), inputs[0])
		return err
	})
	if err != nil {
		return nil, err
	}
	return new(c.openEntry(resp.CreateEntry.Entry)), nil
}

// CreateEntries writes all of the entries or none: at most 250 on a default server. A refusal names
// the entry at fault in [Error.Field], as in "entries[3].content".
func (c *Client) CreateEntries(ctx context.Context, entries []NewEntry) (*EntryBatch, error) {
	entries, err := c.sealEntries(ctx, entries)
	if err != nil {
		return nil, err
	}
	inputs := convertAll(entries, NewEntry.input)
	var resp *gql.CreateEntriesResponse
	err = c.writeEntries(ctx, inputs, 0, func() (err error) {
		resp, err = gql.CreateEntries(ctx, c.repeatable(), gql.CreateEntriesInput{Entries: inputs})
		return err
	})
	if err != nil {
		return nil, err
	}
	batch := &EntryBatch{Created: resp.CreateEntries.CreatedCount}
	for _, e := range resp.CreateEntries.Entries {
		batch.IDs = append(batch.IDs, e.Id)
	}
	return batch, nil
}

// UpdateEntry changes an entry: a writer its own, the diary's owner any. A client with
// [Options.Keys] reads the entry first, to see whether it is encrypted.
func (c *Client) UpdateEntry(ctx context.Context, id string, update EntryUpdate) (*Entry, error) {
	update, err := c.sealUpdate(ctx, id, update)
	if err != nil {
		return nil, err
	}
	input := gql.UpdateEntryInput{Id: id, Content: update.Content, Metadata: update.Metadata}
	if update.Title != nil {
		input.Title = new(*string)
		if *update.Title != "" {
			input.Title = &update.Title
		}
	}
	if update.Tags != nil {
		input.Tags = new(append([]string{}, *update.Tags...)) // A nil slice would be sent as null.
	}
	resp, err := gql.UpdateEntry(ctx, c.once(), input)
	if err != nil {
		return nil, err
	}
	return new(c.openEntry(resp.UpdateEntry.Entry)), nil
}

// DeleteEntry deletes an entry: a writer its own, the diary's owner any.
func (c *Client) DeleteEntry(ctx context.Context, id string) error {
	_, err := gql.DeleteEntry(ctx, c.once(), gql.DeleteEntryInput{Id: id})
	return err
}

func (e NewEntry) input() gql.CreateEntryInput {
	return gql.CreateEntryInput{
		DiaryId: e.DiaryID, Title: e.Title, Content: e.Content, Tags: e.Tags, Metadata: e.Metadata,
		CreatedAt: optionalTime(e.CreatedAt), IdempotencyKey: e.IdempotencyKey, Privacy: e.Privacy.input(),
	}
}
