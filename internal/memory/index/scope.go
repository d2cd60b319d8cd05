package index

import (
	"context"
	"slices"
	"strconv"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Scope is the part of the index that one search may see.
type Scope struct {
	Compartments []uuid.UUID
	// Where narrows the entries before any ranking. It may be empty.
	Where []predicate.Entry
	Corpus

	editions []edition
}

// Corpus is the size of some compartments. BM25 takes it from those searched
// alone, so that a score says nothing about any other.
type Corpus struct{ Documents, Terms int }

// Scope measures those compartments of the diaries that the rule admits.
func (x *Index) Scope(ctx context.Context, diaries []uuid.UUID, rule func(*sql.Selector), where []predicate.Entry) (Scope, error) {
	scope := Scope{Where: where}
	corpora := sql.Dialect(dialect.Postgres).Select("compartment", "documents", "terms").From(sql.Table("corpora"))
	store.AnyOf("diary_id", diaries)(corpora)
	rule(corpora)
	query, args := corpora.Query()
	batch := &pgx.Batch{}
	batch.Queue(query, args...).Query(scope.readCorpora)
	if x.Cache != nil {
		batch.Queue(editionsSQL, diaries).Query(func(rows pgx.Rows) (err error) {
			scope.editions, err = pgx.CollectRows(rows, rowToEdition)
			return err
		})
	}
	err := x.DB.Pool.SendBatch(ctx, batch).Close()
	return scope, err
}

func (s *Scope) readCorpora(rows pgx.Rows) error {
	var id [16]byte
	var size Corpus
	_, err := pgx.ForEachRow(rows, []any{&id, &size.Documents, &size.Terms}, func() error {
		s.Compartments = append(s.Compartments, id)
		s.Corpus = Corpus{s.Documents + size.Documents, s.Terms + size.Terms}
		return nil
	})
	return err
}

// Entries selects the scope's entries.
func (s Scope) Entries() predicate.Entry {
	unrestricted := entry.And(entry.CompartmentIDIsNil(), store.AnyOf(entry.FieldDiaryID, s.Compartments))
	return entry.And(append(slices.Clip(s.Where), entry.Or(unrestricted, store.AnyOf(entry.FieldCompartmentID, s.Compartments)))...)
}

// WithAll selects entries that have all of the distinct terms.
func (s Scope) WithAll(terms []string) predicate.Entry { return s.with(terms, len(terms)) }

// WithAny selects entries that have at least one of the terms.
func (s Scope) WithAny(terms []string) predicate.Entry { return s.with(terms, 1) }

func (s Scope) with(terms []string, least int) predicate.Entry {
	return func(q *sql.Selector) {
		q.Where(sql.P(func(b *sql.Builder) {
			b.WriteString("EXISTS (SELECT FROM (SELECT entry_id FROM postings WHERE compartment = ANY(").Arg(s.Compartments).
				WriteString(") AND term = ANY(").Arg(terms).WriteString(") GROUP BY entry_id HAVING count(*) >= ").Arg(least).
				WriteString(") AS posted WHERE entry_id = ").Ident(q.C(entry.FieldID)).WriteString(")")
		}))
	}
}

// statement joins raw SQL with the scope's ent predicates.
type statement struct {
	args []any
	// admitted is a subquery of entry ids, or empty if the scope admits all.
	admitted string
}

func (s Scope) statement() *statement {
	if len(s.Where) == 0 {
		return &statement{}
	}
	query, args := s.entryIDs()
	return &statement{args: args, admitted: query}
}

func (s Scope) entryIDs() (query string, args []any) {
	ids := sql.Dialect(dialect.Postgres).Select(entry.FieldID).From(sql.Table(entry.Table))
	s.Entries()(ids)
	return ids.Query()
}

// arg adds a parameter and returns its placeholder.
func (s *statement) arg(value any) string {
	s.args = append(s.args, value)
	return "$" + strconv.Itoa(len(s.args))
}

// admits returns the condition that the entry in column is in scope, given that
// its compartment is.
func (s *statement) admits(column string) string {
	if s.admitted == "" {
		return "true"
	}
	return column + " IN (" + s.admitted + ")"
}
