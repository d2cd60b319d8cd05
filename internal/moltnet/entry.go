package moltnet

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
)

const batchSize = 250

// An entry is a row of diary_entries.
type entry struct {
	id, owner  uuid.UUID
	title      *string
	content    string
	visibility string
	tags       []string
	createdAt  *time.Time
	// metadata holds the ID and every column that an entry has no place for.
	metadata map[string]json.RawMessage
	// repairs say what had to change for the entry to be valid here.
	repairs []string
	home    home
}

// key is the entry's idempotency key, by which a later run knows it.
func (e *entry) key() string { return "moltnet:" + e.id.String() }

// Columns that hold a search index are left out. The target builds its own, with its own model.
const entriesSQL = `
	SELECT id, coalesce(owner_id, $1), title, coalesce(content, ''), coalesce(visibility::text, 'private'),
		array_replace(coalesce(tags, '{}')::text[], NULL, ''),
		CASE WHEN isfinite(created_at) THEN created_at::timestamptz END,
		to_jsonb(e) - '{owner_id, title, content, visibility, tags, created_at, embedding}'::text[] - ARRAY(
			SELECT attname::text FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
			WHERE attrelid = 'diary_entries'::regclass AND typname IN ('vector', 'halfvec', 'tsvector'))
	FROM diary_entries e ORDER BY 2, created_at, id`

// eachBatch streams the entries. Those of one batch have one owner.
func (s *Source) eachBatch(ctx context.Context, step string, visit func([]*entry) error) error {
	rows, err := s.conn.Query(ctx, entriesSQL, uuid.Nil)
	if err != nil {
		return explain(err)
	}
	defer rows.Close()
	var batch []*entry
	for done := 0; ; {
		var e *entry
		if rows.Next() {
			e = &entry{}
			err = rows.Scan(&e.id, &e.owner, &e.title, &e.content, &e.visibility, &e.tags, &e.createdAt, &e.metadata)
		} else {
			err = rows.Err()
		}
		if err != nil {
			return explain(err)
		}
		if len(batch) > 0 && (e == nil || e.owner != batch[0].owner || len(batch) == batchSize) {
			if err := visit(batch); err != nil {
				return err
			}
			done, batch = done+len(batch), nil
			s.progress(step, done, s.entries)
		}
		if e == nil {
			return nil
		}
		e.repair()
		batch = append(batch, e)
	}
}

// repair changes what no diary would take, and keeps the original in the metadata.
func (e *entry) repair() {
	for name, value := range e.metadata {
		if string(value) == "null" {
			delete(e.metadata, name)
		}
	}
	if isBlank(e.content) {
		e.keep("content", e.content, `its content is blank, and becomes "(blank)"`)
		e.content = "(blank)"
	}
	if slices.ContainsFunc(e.tags, isBlank) {
		e.keep("tags", e.tags, "a blank tag is left out")
		e.tags = slices.DeleteFunc(e.tags, isBlank)
	}
	if e.createdAt != nil && e.createdAt.After(time.Now()) {
		e.keep("created_at", e.createdAt.UTC().Format(time.RFC3339Nano), "its date is in the future, and becomes that of the import")
		e.createdAt = nil
	}
}

func (e *entry) keep(column string, original any, repair string) {
	e.metadata[column], _ = json.Marshal(original) // Text always encodes.
	e.repairs = append(e.repairs, repair)
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }
