package gql

import (
	"errors"
	"strings"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"
	"github.com/vektah/gqlparser/v2/parser"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
)

const (
	// mostRepeats bounds how often one place in the reply may be selected.
	// Validation compares each such selection with every other.
	mostRepeats = 100
	// mostRivals bounds the pairs of such selections that could disagree, by an alias
	// or an argument. Validation builds an error for each pair that does.
	mostRivals = 10_000
	// longestAlias matters because the reply repeats an alias for every node.
	longestAlias = 128
	// introspectionDepth is what common tools need to unwrap nested list types.
	introspectionDepth = 20
)

// checkShape bounds a query before it is validated, because validation can
// itself take quadratic or exponential time. Afterwards, a walk that expands
// every fragment is known to be short.
func checkShape(schema *ast.Schema, query string, limits limit.Limits) error {
	if err := limit.Encoding("query", query); err != nil {
		return err
	}
	document, err := parser.ParseQueryWithTokenLimit(&ast.Source{Input: query}, limits.QueryTokens)
	if err != nil && strings.Contains(err.Error(), "exceeded token limit") {
		return fault.TooMuch("query", "the query has more than %d tokens; pass large input as variables", limits.QueryTokens).Because("QUERY_TOKENS")
	}
	if err != nil {
		located, _ := errors.AsType[*gqlerror.Error](gqlerror.WrapIfUnwrapped(err))
		return requestErrors("GRAPHQL_PARSE_FAILED", located)[0]
	}
	w := &shapeWalker{limits: limits, fragments: map[string]*fragment{}}
	for _, definition := range document.Fragments {
		if w.fragments[definition.Name] != nil {
			return fault.Invalid("query", "there are two fragments named %.100s", definition.Name).Because("GRAPHQL_VALIDATION_FAILED")
		}
		w.fragments[definition.Name] = &fragment{selections: definition.SelectionSet}
	}
	for _, operation := range document.Operations {
		if err := w.walk(operation.SelectionSet, &place{}, limits.QueryDepth); err != nil {
			return err
		}
	}
	for _, definition := range document.Fragments {
		if !w.fragments[definition.Name].used {
			return fault.Invalid("query", "the fragment %.100s is never used", definition.Name).Because("GRAPHQL_VALIDATION_FAILED")
		}
	}
	return checkSpelling(schema, document, len(query))
}

type shapeWalker struct {
	limits     limit.Limits
	fragments  map[string]*fragment
	selections int
	rivals     int
}

type fragment struct {
	selections ast.SelectionSet
	used, open bool
}

// place is a path in the reply, and the number of times it is selected.
type place struct {
	repeats  int
	children map[string]*place
}

func (p *place) enter(key string) (*place, error) {
	if p.children == nil {
		p.children = map[string]*place{}
	}
	if p.children[key] == nil {
		p.children[key] = &place{}
	}
	child := p.children[key]
	if child.repeats++; child.repeats > mostRepeats {
		return nil, fault.TooMuch("query", "the query selects %.100q more than %d times in one place", key, mostRepeats).Because("QUERY_REPEATS")
	}
	return child, nil
}

func (w *shapeWalker) walk(selections ast.SelectionSet, at *place, depthLeft int) (err error) {
	for _, selection := range selections {
		if w.selections++; w.selections > w.limits.QueryTokens {
			return fault.TooMuch("query", "with its fragments expanded, the query has more than %d fields", w.limits.QueryTokens).Because("QUERY_TOKENS")
		}
		switch selection := selection.(type) {
		case *ast.Field:
			err = w.field(selection, at, depthLeft)
		case *ast.InlineFragment:
			err = w.spread(&fragment{selections: selection.SelectionSet}, at, depthLeft)
		case *ast.FragmentSpread:
			err = w.spread(w.fragments[selection.Name], at, depthLeft)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *shapeWalker) field(field *ast.Field, at *place, depthLeft int) error {
	if depthLeft <= 0 {
		return fault.TooMuch("query", "the query is more than %d levels deep; split it", w.limits.QueryDepth).Because("QUERY_DEPTH")
	}
	if len(field.Alias) > longestAlias {
		return fault.TooMuch("query", "the name %.40s... has more than %d characters; use a shorter alias", field.Alias, longestAlias).Because("ALIAS_LENGTH")
	}
	if field.Name == "__schema" || field.Name == "__type" {
		depthLeft = introspectionDepth
	}
	child, err := at.enter(field.Alias)
	if err != nil {
		return err
	}
	if field.Alias != field.Name || len(field.Arguments) > 0 {
		w.rivals += child.repeats - 1
	}
	if w.rivals > mostRivals {
		return fault.TooMuch("query", "the query repeats too many aliases and arguments; select each field once").Because("QUERY_REPEATS")
	}
	return w.walk(field.SelectionSet, child, depthLeft-1)
}

// spread leaves an unknown fragment for validation to report.
func (w *shapeWalker) spread(f *fragment, at *place, depthLeft int) error {
	if _, err := at.enter("..."); err != nil || f == nil {
		return err
	}
	if f.open {
		return fault.Invalid("query", "a fragment spreads itself").Because("GRAPHQL_VALIDATION_FAILED")
	}
	f.used, f.open = true, true
	defer func() { f.open = false }()
	return w.walk(f.selections, at, depthLeft)
}
