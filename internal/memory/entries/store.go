// Package entries writes and reads entries.
//
// Every write takes its diary's lock first, so the diary's visibility and
// shares can't change under it. Every read goes through the access rule and
// then the meter.
package entries

import (
	"context"
	"encoding/json"
	"time"

	"entgo.io/ent/dialect/sql"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/links"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// DefaultDiary names the private diary that takes entries sent to no other.
const DefaultDiary = "private"

const walkBatch = 250

// Store holds the entries.
type Store struct {
	DB      *store.DB
	Gate    *access.Gate
	Meter   *access.Meter
	Index   *index.Index
	Privacy *privacy.Steward
	Chains  *links.Chains
	Events  *events.Log
	Limits  limit.Limits
}

// Filter narrows a choice of entries.
type Filter struct {
	Tags         []string
	Since, Until *time.Time
}

// Predicates returns the filter as SQL, and nothing for an empty filter.
func (f Filter) Predicates() (where []predicate.Entry) {
	if len(f.Tags) > 0 {
		tags, _ := json.Marshal(f.Tags) // Strings always encode.
		where = append(where, func(s *sql.Selector) {
			s.Where(sql.P(func(b *sql.Builder) { b.Ident(s.C(entry.FieldTags)).WriteString(" @> ").Arg(string(tags)) }))
		})
	}
	if f.Since != nil {
		where = append(where, entry.CreatedAtGTE(*f.Since))
	}
	if f.Until != nil {
		where = append(where, entry.CreatedAtLT(*f.Until))
	}
	return where
}

// Walk visits entries a batch at a time. It applies neither the access rule nor
// the meter: it is for work on diaries that have passed the gate already, and
// what it reads must not be given to a caller.
func (s *Store) Walk(ctx context.Context, among predicate.Entry, visit func([]*ent.Entry) error) error {
	order := []string{entry.FieldDiaryID, entry.FieldCreatedAt, entry.FieldID}
	for where := among; ; {
		batch, err := s.DB.Ent(ctx).Entry.Query().Where(where).Order(ent.Asc(order...)).Limit(walkBatch).All(ctx)
		if err != nil || len(batch) == 0 {
			return err
		}
		if err := visit(batch); err != nil || len(batch) < walkBatch {
			return err
		}
		last := batch[len(batch)-1]
		where = entry.And(among, func(s *sql.Selector) {
			s.Where(sql.CompositeGT(s.Columns(order...), last.DiaryID, last.CreatedAt, last.ID))
		})
	}
}
