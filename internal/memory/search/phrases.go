package search

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/lex"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// applyPhrases narrows the indexed scope by the query's quotes and exclusions,
// so that they bind both arms and every neighbour.
//
// Postings have no positions. They settle single words, and for longer phrases
// they name the entries whose text must be read.
func (s *search) applyPhrases(ctx context.Context) error {
	scope := &s.indexed
	if scope.Documents == 0 {
		return nil
	}
	narrow := func(p predicate.Entry) { scope.Where = append(slices.Clip(scope.Where), p) }
	words, phrases := splitPhrases(s.query.Excluded)
	if len(words) > 0 {
		narrow(entry.Not(scope.WithAny(termsOf(words))))
	}
	if required := termsOf(s.query.Required); len(required) > 0 {
		narrow(scope.WithAll(required))
	}
	if _, required := splitPhrases(s.query.Required); len(required) > 0 {
		admitted, err := s.readFor(ctx, scope.Entries(), true)
		narrow(store.AnyOf(entry.FieldID, admitted))
		return err
	}
	if len(phrases) == 0 {
		return nil
	}
	suspects := scope.Entries()
	if !slices.ContainsFunc(phrases, func(p lex.Phrase) bool { return len(p.Terms()) == 0 }) {
		suspects = entry.And(suspects, scope.WithAny(termsOf(phrases)))
	}
	refused, err := s.readFor(ctx, suspects, false)
	if len(refused) > 0 {
		narrow(entry.Not(store.AnyOf(entry.FieldID, refused)))
	}
	return err
}

// readFor returns the entries on which the query's phrases give this verdict.
func (s *search) readFor(ctx context.Context, among predicate.Entry, verdict bool) (ids []uuid.UUID, err error) {
	err = s.walk(ctx, among, func(batch []*ent.Entry) error {
		for _, e := range batch {
			if s.query.Admits(index.Fields(e)...) == verdict {
				ids = append(ids, e.ID)
			}
		}
		return nil
	})
	return ids, err
}

func splitPhrases(all []lex.Phrase) (words, phrases []lex.Phrase) {
	for _, p := range all {
		if p.Indexed() {
			words = append(words, p)
		} else {
			phrases = append(phrases, p)
		}
	}
	return words, phrases
}

func termsOf(phrases []lex.Phrase) (terms []string) {
	for _, p := range phrases {
		terms = append(terms, p.Terms()...)
	}
	slices.Sort(terms)
	return slices.Compact(terms)
}
