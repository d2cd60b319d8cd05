package gql

import (
	"fmt"
	"math"
	"strings"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

// inputChecker holds every argument to its type, more strictly than gqlparser
// does, and to [limit.Encoding]. No resolver then sees a value that the database
// would choke on, and every refusal names its field.
type inputChecker struct {
	schema    *ast.Schema
	variables map[string]any
	// budget bounds the bytes examined, since one variable can be used many times.
	budget int
}

func newInputChecker(schema *ast.Schema, op *graphql.OperationContext, limits limit.Limits) *inputChecker {
	return &inputChecker{schema: schema, variables: op.Variables, budget: 4 * limits.BodyBytes}
}

// arguments returns a field's checked arguments, with their defaults.
func (c *inputChecker) arguments(field *ast.Field) (map[string]any, error) {
	if len(field.Definition.Arguments) == 0 {
		return nil, nil
	}
	for _, argument := range field.Arguments {
		value, err := argument.Value.Value(c.variables)
		if err != nil {
			return nil, fault.Invalid(argument.Name, "%s holds a number that is too large to write inline; pass it as a variable", argument.Name)
		}
		if err := c.check(field.Definition.Arguments.ForName(argument.Name).Type, value, argument.Name); err != nil {
			return nil, err
		}
	}
	return field.ArgumentMap(c.variables), nil
}

// conditions checks the arguments of @skip and @include, on which gqlgen panics
// if they are null.
func (c *inputChecker) conditions(directives ast.DirectiveList) error {
	for _, directive := range directives {
		if condition := directive.Arguments.ForName("if"); condition != nil {
			value, _ := condition.Value.Value(c.variables)
			if _, ok := value.(bool); !ok {
				return fault.Invalid("if", "the condition of @%s must be true or false", directive.Name)
			}
		}
	}
	return nil
}

func (c *inputChecker) check(t *ast.Type, value any, path string) error {
	text, _ := value.(string)
	if c.budget -= len(text) + 1; c.budget < 0 {
		return fault.TooMuch("query", "the query uses its variables too often; split it").Because("INPUT_SIZE")
	}
	if value == nil && t.NonNull {
		return mustBe(path, "given, and not null") // A variable with a default gets this far.
	}
	if value == nil {
		return nil
	}
	if t.Elem != nil {
		return c.list(t.Elem, value, path)
	}
	switch definition := c.schema.Types[t.NamedType]; definition.Kind {
	case ast.InputObject:
		fields, _ := value.(map[string]any)
		for _, field := range definition.Fields {
			if _, given := fields[field.Name]; !given && field.DefaultValue != nil {
				continue
			}
			if err := c.check(field.Type, fields[field.Name], path+"."+field.Name); err != nil {
				return err
			}
		}
		return nil
	case ast.Enum:
		if definition.EnumValues.ForName(text) == nil {
			return mustBe(path, "a value of "+definition.Name+", in capitals")
		}
		return nil
	}
	return c.scalar(t.NamedType, value, path)
}

// list names an item by its index only if it has fields of its own.
func (c *inputChecker) list(item *ast.Type, value any, path string) error {
	for i, value := range graphql.CoerceList(value) {
		itemPath := path
		if _, isObject := value.(map[string]any); isObject {
			itemPath = fmt.Sprintf("%s[%d]", path, i)
		}
		if err := c.check(item, value, itemPath); err != nil {
			return err
		}
	}
	return nil
}

func (c *inputChecker) scalar(name string, value any, path string) error {
	text, isText := value.(string)
	if err := limit.Encoding(fieldName(path), text); err != nil {
		return err
	}
	switch name {
	case "String":
		if !isText {
			return mustBe(path, "a string")
		}
	case "Int":
		if n, err := graphql.UnmarshalInt64(value); isText || err != nil || n > math.MaxInt32 || n < math.MinInt32 {
			return mustBe(path, "a whole number of 32 bits")
		}
	case "DateTime":
		if _, err := bind.UnmarshalDateTime(value); err != nil {
			return fault.Invalid(fieldName(path), "%s %v", fieldName(path), err)
		}
	case "JSON":
		return c.json(value, path)
	}
	return nil
}

func (c *inputChecker) json(value any, path string) error {
	nested, _ := value.([]any)
	object, _ := value.(map[string]any)
	for key, member := range object {
		nested = append(nested, key, member)
	}
	for _, member := range nested {
		if err := c.check(jsonType, member, path); err != nil {
			return err
		}
	}
	return nil
}

var jsonType = ast.NamedType("JSON", nil)

func mustBe(path, what string) error {
	return fault.Invalid(fieldName(path), "%s must be %s", fieldName(path), what)
}

// fieldName is a path as errors give it: a mutation's input goes without saying.
func fieldName(path string) string { return strings.TrimPrefix(path, "input.") }
