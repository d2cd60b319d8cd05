package compat

import (
	"strings"

	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"
)

// GraphQL returns the surface of a schema.
func GraphQL(source string) (Surface, error) {
	schema, err := gqlparser.LoadSchema(&ast.Source{Input: source})
	if err != nil {
		return nil, err
	}
	s := Surface{}
	for _, definition := range schema.Types {
		if !definition.BuiltIn {
			s.graphQLType(definition)
		}
	}
	return s, nil
}

func (s Surface) graphQLType(d *ast.Definition) {
	s.offer("%s", d.Name)
	s.offer("%s is of kind %s", d.Name, d.Kind)
	for _, value := range d.EnumValues {
		s.offer("%s.%s", d.Name, value.Name)
	}
	for _, member := range d.Types {
		s.offer("%s includes %s", d.Name, member)
	}
	for _, contract := range d.Interfaces {
		s.offer("%s implements %s", d.Name, contract)
	}
	if d.Directives.ForName("oneOf") != nil {
		s.demand(d.Name, "exactly one field")
	}
	for _, field := range d.Fields {
		switch {
		case d.Kind == ast.InputObject:
			s.graphQLInput(d.Name, field.Name, field.Type, field.DefaultValue)
		case !strings.HasPrefix(field.Name, "__"):
			s.graphQLOutput(d.Name+"."+field.Name, field)
		}
	}
}

// graphQLOutput lets a field stop being nullable, and not the reverse.
func (s Surface) graphQLOutput(name string, field *ast.FieldDefinition) {
	line := name + ": " + nullable(field.Type)
	s.offer("%s", line)
	for t, level := field.Type, name; t != nil; t, level = t.Elem, level+"[]" {
		if t.NonNull {
			s.offer("%s is never null", level)
		}
	}
	for _, argument := range field.Arguments {
		s.graphQLInput(line, argument.Name, argument.Type, argument.DefaultValue)
	}
}

// graphQLInput lets an argument or an input field become optional, and not the reverse.
func (s Surface) graphQLInput(owner, name string, kind *ast.Type, preset *ast.Value) {
	s.offer("%s takes %s: %s", owner, name, nullable(kind))
	if preset != nil {
		s.offer("%s takes %s = %s", owner, name, preset)
	} else if kind.NonNull {
		s.demand(owner, "%s", name)
	}
	for t, level := kind, name; t != nil; t, level = t.Elem, level+"[]" {
		if t.NonNull {
			s.demand(owner+" takes "+name+": "+nullable(kind), "that %s is not null", level)
		}
	}
}

func nullable(t *ast.Type) string { return strings.ReplaceAll(t.String(), "!", "") }
