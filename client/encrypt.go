package client

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/protocol"
)

// sealEntries returns the entries as the server is to get them: each with an idempotency key, and
// those that ask for it as an envelope and nothing else.
func (c *Client) sealEntries(ctx context.Context, entries []NewEntry) (_ []NewEntry, err error) {
	var me protocol.Signer
	if slices.ContainsFunc(entries, func(e NewEntry) bool { return e.Encrypt }) {
		if me, err = c.currentSigner(ctx, "encrypting"); err != nil {
			return nil, err
		}
	}
	entries = slices.Clone(entries)
	for i := range entries {
		e := &entries[i]
		if e.IdempotencyKey = idempotencyKey(e.IdempotencyKey); !e.Encrypt {
			continue
		}
		text := protocol.SealedEntry{Title: e.Title, Content: e.Content, Tags: e.Tags, Metadata: e.Metadata}
		if e.Content, err = seal(me.Key, e.IdempotencyKey, text); err != nil {
			return nil, err
		}
		e.Title, e.Tags, e.Metadata = "", nil, nil
	}
	return entries, nil
}

// seal first makes the checks that the server can no longer make.
func seal(key protocol.PrivateKey, label string, text protocol.SealedEntry) (string, error) {
	if err := checkText(text); err != nil {
		return "", err
	}
	if strings.TrimSpace(text.Content) == "" {
		return "", badInput("content", "is empty")
	}
	if string(text.Metadata) == "null" {
		text.Metadata = nil
	}
	plaintext, err := text.Plaintext()
	if err != nil {
		return "", err
	}
	envelope, err := key.SealForSelf(label, plaintext)
	if err != nil {
		return "", err
	}
	return envelope.String(), nil
}

// open decrypts an entry whose content is an envelope. What another client left outside the envelope stays.
func (c *Client) open(e Entry) Entry {
	envelope, err := protocol.ParseEnvelope(e.Content)
	if err != nil {
		return e
	}
	plaintext, err := envelope.Open(c.keys.all()...)
	if e.Encrypted, e.Unreadable = true, err != nil; e.Unreadable {
		return e
	}
	text := protocol.ReadSealedEntry(plaintext)
	e.Title, e.Content = cmp.Or(text.Title, e.Title), text.Content
	if len(text.Tags) > 0 {
		e.Tags = text.Tags
	}
	if text.Metadata != nil {
		e.Metadata = text.Metadata
	}
	return e
}

// sealUpdate returns the update as the server is to get it. An envelope can only be replaced whole,
// so this reads the entry and applies the change here.
func (c *Client) sealUpdate(ctx context.Context, id string, update EntryUpdate) (EntryUpdate, error) {
	if err := checkText(map[string]any{"title": update.Title, "content": update.Content, "tags": update.Tags, "metadata": update.Metadata}); err != nil {
		return update, err
	}
	if update.Encrypt == nil && len(c.keys.all()) == 0 {
		if risky, err := c.mayUnseal(ctx, id, update); err != nil || !risky {
			return update, err
		}
	}
	old, err := c.Entry(ctx, id)
	if update.Encrypt == nil && budgetSpent(err) {
		return update, nil // Only a share has a budget, and no shared diary holds envelopes.
	}
	if err != nil {
		return update, err
	}
	encrypt := valueOr(update.Encrypt, old.Encrypted)
	if !encrypt && !old.Encrypted {
		return update, nil
	}
	if old.Unreadable {
		return update, &Error{Code: CodeBadUserInput, Reason: ReasonKeyMissing, Message: "the entry is encrypted to a key that this client does not hold, and a change would be stored in the clear"}
	}
	text := protocol.SealedEntry{
		Title: valueOr(update.Title, old.Title), Content: valueOr(update.Content, old.Content),
		Tags: valueOr(update.Tags, old.Tags), Metadata: update.Metadata,
	}
	if len(text.Metadata) == 0 {
		text.Metadata = old.Metadata
	}
	if encrypt {
		me, err := c.currentSigner(ctx, "encrypting")
		if err != nil {
			return update, err
		}
		envelope, err := seal(me.Key, idempotencyKey(""), text)
		if err != nil {
			return update, err
		}
		text = protocol.SealedEntry{Content: envelope}
	}
	if text.Metadata == nil {
		text.Metadata = json.RawMessage("null")
	}
	update.Title, update.Content, update.Tags, update.Metadata = &text.Title, &text.Content, &text.Tags, text.Metadata
	return update, nil
}

// mayUnseal reports whether an update could put clear text over an envelope. Only the caller's own
// diaries hold those, and its audit log tells them from shared ones without spending a share's read.
func (c *Client) mayUnseal(ctx context.Context, id string, update EntryUpdate) (bool, error) {
	if _, err := protocol.ParseEnvelope(valueOr(update.Content, "")); err == nil {
		return false, nil // The caller does its own sealing.
	}
	records, err := c.AuditLog(AuditFilter{EntryID: id, Actions: []AuditAction{AuditEntryCreated}}).Page(ctx, PageOptions{Limit: 1})
	if CodeOf(err) == CodeForbidden {
		return false, nil // Credentials that may only write can't look first.
	}
	return err == nil && len(records.Items) > 0, err
}

func valueOr[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}
