package gql

import (
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/validator"
	"github.com/vektah/gqlparser/v2/validator/rules"
)

// suggestedQueryBytes is the longest query whose errors may ask "Did you mean".
const suggestedQueryBytes = 4 << 10

// checkSpelling refuses a long query for its first unknown name, and suggests no
// other. Full validation would measure each one's distance to every name that
// could stand there, which takes seconds for a megabyte.
func checkSpelling(schema *ast.Schema, document *ast.QueryDocument, queryBytes int) error {
	if queryBytes <= suggestedQueryBytes {
		return nil
	}
	unknown := validator.ValidateWithRules(schema, document, rules.NewRules(
		rules.FieldsOnCorrectTypeRuleWithoutSuggestions, rules.KnownArgumentNamesRuleWithoutSuggestions,
		rules.KnownTypeNamesRuleWithoutSuggestions, rules.ValuesOfCorrectTypeRuleWithoutSuggestions,
	))
	if len(unknown) > 0 {
		return requestErrors("GRAPHQL_VALIDATION_FAILED", unknown[0])[0]
	}
	return nil
}
