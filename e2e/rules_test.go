package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"
)

func parseSchemaFile(t *testing.T, path string) *ast.Schema {
	t.Helper()
	return must(gqlparser.LoadSchema(&ast.Source{Name: path, Input: string(must(os.ReadFile(filepath.Clean(path)))(t))}))(t)
}

func apiSchema(t *testing.T) *ast.Schema {
	t.Helper()
	return parseSchemaFile(t, "../schema.graphqls")
}

// ownFields leaves out what GraphQL adds for introspection.
func ownFields(definition *ast.Definition) ast.FieldList {
	return slices.DeleteFunc(slices.Clone(definition.Fields), func(f *ast.FieldDefinition) bool {
		return definition.BuiltIn || strings.HasPrefix(f.Name, "__")
	})
}

func directiveArgument(field *ast.FieldDefinition, directive, argument string) string {
	if d := field.Directives.ForName(directive); d != nil && d.Arguments.ForName(argument) != nil {
		return strings.Trim(d.Arguments.ForName(argument).Value.String(), `"[]`)
	}
	return ""
}

// ruleInWords spells a field's directives as fields.yaml does.
func ruleInWords(field *ast.FieldDefinition) string {
	rule := strings.ToLower(strings.ReplaceAll(directiveArgument(field, "allow", "callers"), ",", " or "))
	switch rule {
	case "":
		rule = "parent"
	case "anonymous or agent or operator":
		rule = "anyone"
	}
	if scope := directiveArgument(field, "allow", "scope"); scope != "" {
		rule += " with " + scope
	}
	if permit := directiveArgument(field, "keto", "permit"); permit != "" {
		rule += fmt.Sprintf(" if %s.%s(%s)", directiveArgument(field, "keto", "namespace"), permit, directiveArgument(field, "keto", "object"))
	}
	return rule
}

func TestEveryFieldHasADeclaredRule(t *testing.T) {
	var file map[string]map[string][]string
	readAccessFile(t, "fields.yaml", &file)
	declared := map[string]string{}
	for typeName, rules := range file {
		for rule, fields := range rules {
			for _, field := range fields {
				if declared[typeName+"."+field] != "" {
					t.Errorf("fields.yaml lists %s.%s twice", typeName, field)
				}
				declared[typeName+"."+field] = rule
			}
		}
	}
	for _, definition := range apiSchema(t).Types {
		if definition.Kind != ast.Object {
			continue
		}
		for _, field := range ownFields(definition) {
			name, rule := definition.Name+"."+field.Name, ruleInWords(field)
			if declared[name] == "" {
				t.Errorf("%s has no declared rule; if %q is right, list it under that in testdata/access/fields.yaml", name, rule)
			} else if declared[name] != rule {
				t.Errorf("%s is declared as %q, but its directives say %q", name, declared[name], rule)
			}
			delete(declared, name)
		}
	}
	for name := range declared {
		t.Errorf("fields.yaml lists %s, which the schema lacks", name)
	}
}

// The last directive runs first, and a caller must be let in before it learns
// anything about an object.
func TestKetoIsWrittenBeforeAllow(t *testing.T) {
	for _, definition := range apiSchema(t).Types {
		for _, field := range definition.Fields {
			place := func(name string) int { return slices.Index(field.Directives, field.Directives.ForName(name)) }
			if place("allow") >= 0 && place("keto") > place("allow") {
				t.Errorf("%s.%s has @keto after @allow", definition.Name, field.Name)
			}
		}
	}
}

func TestEverythingInTheSchemaIsDescribed(t *testing.T) {
	described := func(name, description string) {
		if strings.TrimSpace(description) == "" {
			t.Errorf("%s has no description", name)
		}
	}
	for _, definition := range apiSchema(t).Types {
		if definition.BuiltIn {
			continue
		}
		described(definition.Name, definition.Description)
		for _, field := range ownFields(definition) {
			described(definition.Name+"."+field.Name, field.Description)
		}
		for _, value := range definition.EnumValues {
			described(definition.Name+"."+value.Name, value.Description)
		}
	}
}

func TestTheSchemaContainsItsFixedCore(t *testing.T) {
	data := os.Getenv("EXUVIA_TEST_DATA")
	path := filepath.Join(data, "..", "core.graphqls")
	if _, err := os.Stat(path); data == "" || err != nil { //nolint:gosec // Whoever runs the test names the folder.
		t.Skip("there is no core.graphqls beside the folder that EXUVIA_TEST_DATA names")
	}
	core, schema := parseSchemaFile(t, path), apiSchema(t)
	fixed, promised := schemaPromises(core), schemaPromises(schema)
	for promise := range fixed {
		if !promised[promise] {
			t.Errorf("the schema lacks %s", promise)
		}
	}
	// An addition must not break a request that was written for the core.
	for name, definition := range core.Types {
		for _, field := range ownFields(schema.Types[name]) {
			original := definition.Fields.ForName(field.Name)
			if original == nil && definition.Kind == ast.InputObject && field.Type.NonNull && field.DefaultValue == nil {
				t.Errorf("%s.%s is new and required", name, field.Name)
			}
			for _, a := range field.Arguments {
				if original != nil && original.Arguments.ForName(a.Name) == nil && a.Type.NonNull && a.DefaultValue == nil {
					t.Errorf("%s.%s(%s) is new and required", name, field.Name, a.Name)
				}
			}
		}
	}
}

// schemaPromises lists every name of a schema with its type and its default.
func schemaPromises(schema *ast.Schema) map[string]bool {
	promises := map[string]bool{}
	add := func(format string, args ...any) { promises[fmt.Sprintf(format, args...)] = true }
	for name, definition := range schema.Types {
		add("%s %s", definition.Kind, name)
		for _, implemented := range definition.Interfaces {
			add("%s implements %s", name, implemented)
		}
		for _, value := range definition.EnumValues {
			add("%s.%s", name, value.Name)
		}
		for _, field := range definition.Fields {
			add("%s.%s: %s = %s", name, field.Name, field.Type, field.DefaultValue)
			for _, a := range field.Arguments {
				add("%s.%s(%s: %s = %s)", name, field.Name, a.Name, a.Type, a.DefaultValue)
			}
		}
	}
	return promises
}
