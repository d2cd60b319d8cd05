package entries

import (
	"bytes"
	"encoding/json"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/memory/links"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// clockSkew is how far ahead a client's "now" may be and still count as now.
const clockSkew = 5 * time.Second

// Draft describes a new entry.
type Draft struct {
	DiaryID        *uuid.UUID
	Title          *string
	Content        string
	Tags           []string
	Metadata       json.RawMessage
	CreatedAt      *time.Time
	IdempotencyKey *string
	Privacy        *privacy.Draft
	// Link and Corrects are for signed diaries.
	Link     *links.Seal
	Corrects *uuid.UUID
}

// item is a draft on its way to being an entry.
type item struct {
	text
	id, diaryID uuid.UUID
	createdAt   *time.Time
	seal        *links.Seal
	corrects    *uuid.UUID
	privacy     *privacy.Draft
	attempt     store.Attempt
	// corrected and compartment are found once the diary is locked.
	corrected   *ent.Entry
	compartment *uuid.UUID
	// path names the draft in an error, where there are several.
	path string
	// entry is the result. An item that repeats an earlier one of the same
	// batch has twin set instead.
	entry *ent.Entry
	twin  *item
}

func newItem(draft *Draft, home uuid.UUID, context string, limits limit.Limits, now time.Time) (it *item, err error) {
	it = &item{text: text{draft.Title, draft.Content, draft.Tags, draft.Metadata}, diaryID: home, corrects: draft.Corrects, privacy: draft.Privacy}
	if draft.DiaryID != nil {
		it.diaryID = *draft.DiaryID
	}
	if err := it.check(limits); err != nil {
		return nil, err
	}
	if draft.CreatedAt != nil {
		it.createdAt = new(draft.CreatedAt.UTC().Truncate(time.Microsecond))
		if it.createdAt.After(now.Add(clockSkew)) {
			return nil, fault.Invalid("createdAt", "createdAt is in the future; the server's time is %s", now.Format(time.RFC3339))
		}
	}
	if draft.Link != nil {
		it.seal = new(*draft.Link)
		it.seal.CreatedAt = it.seal.CreatedAt.UTC().Truncate(time.Microsecond)
	}
	// The link is left out, since a retry may have had to sign again.
	input := []any{it.diaryID, it.title, it.content, it.tags, it.metadata, it.createdAt}
	if it.corrects != nil {
		input = append(input, it.corrects)
	}
	if it.privacy != nil {
		input = append(input, it.privacy)
	}
	if context != "" {
		input = append(input, context) // It decides who may hear the entry.
	}
	it.attempt, err = store.NewAttempt(draft.IdempotencyKey, input...)
	return it, err
}

// result answers a repeat with the text that it sent, which the first write sent
// too. The entry may have been edited since, and reading that is not its right.
func (it *item) result() *ent.Entry {
	if it.twin == nil {
		return it.entry
	}
	first := *it.twin.entry
	first.Title, first.Content, first.Tags, first.Metadata = it.title, it.content, it.tags, it.metadata
	return &first
}

func (it *item) blame(err error) error {
	if it.path == "" || err == nil {
		return err
	}
	return fault.Under(it.path, err)
}

func noPath(int) string { return "" }

func batchPath(i int) string { return fmt.Sprintf("entries[%d]", i) }

// time returns when the entry is said to be written, which is never after now
// unless its author signed that.
func (it *item) time(now time.Time) time.Time {
	if it.seal != nil {
		return it.seal.CreatedAt
	}
	if it.createdAt != nil && it.createdAt.Before(now) {
		return *it.createdAt
	}
	return now
}

// newID sorts after those made before it.
func newID() uuid.UUID { return uuid.Must(uuid.NewV7()) }

func compareIDs(a, b uuid.UUID) int { return bytes.Compare(a[:], b[:]) }
