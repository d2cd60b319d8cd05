package search

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/lex"
)

// Term is one part of a hit's score.
type Term struct {
	Source string
	Value  float64
	Detail string
}

// A source is a reason for an entry's score.
type source int

const (
	fromKeyword source = iota
	fromMeaning
	fromNeighbours
	fromConversation
	fromReranker
	fromExactText
	sources
)

var sourceNames = [sources]string{"keyword", "semantic", "neighbours", "conversation", "rerank", "exact"}

// explain lists the parts of a hit's score. It names no other entry, not even a
// neighbour that the caller may read, since only hits are charged as reads.
func (s *search) explain(e *ent.Entry, c candidate) []Term {
	terms := []Term{}
	for from, value := range c.parts {
		if value != 0 {
			terms = append(terms, Term{Source: sourceNames[from], Value: value, Detail: s.detail(source(from), e, c)})
		}
	}
	return terms
}

func (s *search) detail(from source, e *ent.Entry, c candidate) string {
	switch from {
	case fromKeyword:
		return fmt.Sprintf("BM25 %.2f for %s", c.bm25, strings.Join(s.matches(e), ", "))
	case fromMeaning:
		return fmt.Sprintf("cosine %.3f", c.cosine)
	case fromNeighbours:
		return "lent by the entries around it in a conversation"
	case fromConversation:
		return c.cues.String()
	case fromReranker:
		return fmt.Sprintf("the cross-encoder gave %.2f", c.logit)
	default:
		return "its text is the query"
	}
}

// matches returns the query's words that an entry has, as the query spells them.
func (s *search) matches(e *ent.Entry) (words []string) {
	frequencies, _ := index.Analyse(e)
	has := func(term string) bool { return frequencies[term] > 0 }
	spelt := lex.Words(s.query.Text)
	for _, term := range s.query.Terms {
		if !has(term) {
			continue
		}
		if i := slices.IndexFunc(spelt, func(w lex.Word) bool { return w.Stem == term }); i >= 0 {
			term = spelt[i].Folded
		}
		words = append(words, term)
	}
	if s.Mode == Hybrid && slices.ContainsFunc(s.query.Dates, has) {
		words = append(words, "its date")
	}
	return words
}
