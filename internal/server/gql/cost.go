package gql

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
)

const (
	// introspectionFanOut is about how many types one selection under __schema covers.
	introspectionFanOut = 20
	// schemaWalk is how many such selections it takes to cover the whole schema.
	// Tools walk it once, but each alias in an introspection can walk it again.
	schemaWalk = 25
	// rerankWeight is added for a true rerank argument, which @cost can't express.
	// Reranking takes the time of some twenty plain searches.
	rerankWeight = 2000
)

// price checks an operation's arguments and returns its cost: the most objects
// that its reply can hold, plus the weights that @cost adds.
func price(schema *ast.Schema, op *graphql.OperationContext, limits limit.Limits) (int, error) {
	p := &pricer{inputs: newInputChecker(schema, op, limits), limits: limits}
	cost, err := p.selections(op.Operation.SelectionSet)
	if err == nil && cost > float64(limits.QueryCost) {
		err = fault.TooMuch("query", "the query could return %.0f nodes, and the limit is %d; lower first on its lists", cost, limits.QueryCost).
			Because("QUERY_COST")
	}
	return int(math.Max(1, math.Min(cost, math.MaxInt32))), err
}

// pricer counts in floats, since pages nested to the depth limit overflow an int.
type pricer struct {
	inputs *inputChecker
	limits limit.Limits
}

func (p *pricer) selections(selections ast.SelectionSet) (total float64, err error) {
	for _, selection := range selections {
		var cost float64
		var directives ast.DirectiveList
		switch selection := selection.(type) {
		case *ast.Field:
			directives = selection.Directives
			cost, err = p.field(selection)
		case *ast.InlineFragment:
			directives = selection.Directives
			cost, err = p.selections(selection.SelectionSet)
		case *ast.FragmentSpread:
			directives = selection.Directives
			cost, err = p.selections(selection.Definition.SelectionSet)
		}
		if err := cmp.Or(err, p.inputs.conditions(directives)); err != nil {
			return 0, err
		}
		total += cost
	}
	return total, nil
}

func (p *pricer) field(field *ast.Field) (float64, error) {
	arguments, err := p.inputs.arguments(field)
	if err != nil {
		return 0, err
	}
	cost, err := p.selections(field.SelectionSet)
	if err != nil {
		return 0, err
	}
	if field.Name == "__schema" || field.Alias != field.Name && isIntrospection(field.ObjectDefinition.Name) {
		cost += schemaWalk
	}
	if first := field.Definition.Arguments.ForName("first"); first != nil {
		cost = max(cost, 1) * p.pageSize(cmp.Or(arguments["first"], any(first.DefaultValue.Raw)))
	} else if field.Name == "__schema" || field.Name == "__type" {
		cost *= introspectionFanOut
	}
	if countsAsNode(field) {
		cost++
	}
	if arguments["rerank"] == true {
		cost += rerankWeight
	}
	if directive := field.Definition.Directives.ForName("cost"); directive != nil {
		weight, _ := strconv.ParseFloat(directive.Arguments.ForName("weight").Value.Raw, 64)
		cost += weight
		if per := directive.Arguments.ForName("per"); per != nil {
			items, _ := argumentAt(arguments, per.Value.Raw).([]any)
			cost *= float64(max(1, min(len(items), p.limits.Batch)))
		}
	}
	return cost, nil
}

// pageSize leaves a size that is out of range for its resolver to refuse, which
// makes for the clearer message.
func (p *pricer) pageSize(first any) float64 {
	size, err := graphql.UnmarshalInt(first)
	if err != nil || size > p.limits.Page {
		size = p.limits.Page
	}
	return float64(max(size, 1))
}

// countsAsNode leaves out scalars and the wrapping of a page. An alias always
// counts, since it can repeat either of them.
func countsAsNode(field *ast.Field) bool {
	name := field.Definition.Type.Name()
	wrapping := strings.HasSuffix(name, "Edge") || name == "PageInfo" || name == "SearchNotice" || name == "ScoreTerm"
	return field.Alias != field.Name || len(field.SelectionSet) > 0 && !wrapping
}
