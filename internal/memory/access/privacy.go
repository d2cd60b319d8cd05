package access

import (
	"context"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Audible is the half of the rule that entries' privacy adds to [Rule]. It selects
// the rows, of any table with a diary_id and a compartment_id, that the caller and
// all others in its context may hear. Restricted rows must be in one of the
// compartments given.
//
// What a compartment allows is decided by privacy_obstacles, in its migration.
func (g *Gate) Audible(ctx context.Context, among predicate.Compartment) func(*sql.Selector) {
	who, now := caller.From(ctx), g.DB.Now()
	reader := uuid.NullUUID{UUID: who.AgentID, Valid: who.IsAgent()}
	return func(s *sql.Selector) {
		terms, diary := s.C(entry.FieldCompartmentID), s.C(entry.FieldDiaryID)
		s.Where(sql.P(func(b *sql.Builder) {
			b.WriteString("CASE WHEN ").Ident(terms).WriteString(" IS NOT NULL THEN ").Ident(terms).
				WriteString(" IN (SELECT privacy_admitted(ARRAY(").Join(CompartmentIDs(among)).WriteString("), ").Args(reader, who.Context, now).WriteString(")) ELSE ")
			if who.Context == "" {
				b.WriteString("true END")
				return
			}
			// Listeners hold no shares.
			b.WriteString("(SELECT heard.visibility = 'PUBLIC' FROM diaries AS heard WHERE heard.id = ").Ident(diary).WriteString(") END")
		}))
	}
}

// CompartmentIDs is a subquery of some compartments' ids.
func CompartmentIDs(among predicate.Compartment) *sql.Selector {
	ids := sql.Dialect(dialect.Postgres).Select(compartment.FieldID).From(sql.Table(compartment.Table))
	among(ids)
	return ids
}

// AudibleIn is [Gate.Audible] for the rows of some diaries.
func (g *Gate) AudibleIn(ctx context.Context, diaries []uuid.UUID) func(*sql.Selector) {
	return g.Audible(ctx, store.AnyOf(compartment.FieldDiaryID, diaries))
}

// columnOfEntries selects the rows that a column of the entries refers to.
func columnOfEntries(column string, ids []uuid.UUID) func(*sql.Selector) {
	return func(s *sql.Selector) {
		id := s.C("id")
		s.Where(sql.P(func(b *sql.Builder) {
			b.Ident(id).WriteString(" = ANY(ARRAY(SELECT named." + column + " FROM entries AS named WHERE named.id = ANY(")
			store.IDs(b, ids).WriteString(")))")
		}))
	}
}

// Keeper returns the agent in whose audit log an entry's records belong. For a
// restricted entry that is its author, since the diary's owner may not know of it.
func Keeper(owner uuid.UUID, e *ent.Entry) uuid.UUID {
	if e.CompartmentID != nil {
		return e.AuthorID
	}
	return owner
}
