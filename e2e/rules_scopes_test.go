package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/vektah/gqlparser/v2/ast"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
)

// lacking returns the agent with a token that has every scope but one.
func (w *world) lacking(t *testing.T, a *actor, scope string) *actor {
	t.Helper()
	narrowed := *a
	narrowed.Client = w.client(t, client.Options{
		Credentials: a.credentials, Scopes: slices.DeleteFunc(caller.AllScopes(), func(s string) bool { return s == scope }),
	})
	return &narrowed
}

func (s suite) EveryRootFieldRefusesTheCallersAndTokensThatItsRuleLeavesOut(t *testing.T) {
	schema, agent := apiSchema(t), s.founder(t)
	kinds := map[string]http.Header{"ANONYMOUS": nil, "AGENT": agent.header(t), "OPERATOR": {"X-Admin-Key": {s.server.AdminKey}}}
	without := map[string]http.Header{}
	for _, scope := range caller.AllScopes() {
		without[scope] = s.lacking(t, agent, scope).header(t)
	}
	for _, root := range []*ast.Definition{schema.Query, schema.Mutation, schema.Subscription} {
		for _, field := range ownFields(root) {
			query := strings.ToLower(root.Name) + " { " + sampleSelection(schema, field) + " }"
			if scope := directiveArgument(field, "allow", "scope"); scope != "" {
				refusal := s.firstRefusal(t, without[scope], query)
				equal(t, query+" without "+scope, []any{refusal["code"], refusal["reason"]}, []any{"FORBIDDEN", "MISSING_SCOPE"})
			}
			for kind, header := range kinds {
				want := "UNAUTHENTICATED"
				if kind == "AGENT" {
					want = "FORBIDDEN"
				}
				if !strings.Contains(directiveArgument(field, "allow", "callers"), kind) {
					equal(t, query+" as "+kind, s.firstRefusal(t, header, query)["code"], any(want))
				}
			}
		}
	}
}

func (s suite) AScopeCannotBeSidesteppedThroughARelation(t *testing.T) {
	owner := s.founder(t)
	diary := owner.diary(t, "plans", client.VisibilityMoltNet)
	facts := accessFacts{"diary": diary, "entry": owner.write(t, diary, "A secret."), "friend": s.friend(t, owner).did}
	blind := s.lacking(t, owner, client.ScopeDiaryRead).header(t)
	for _, query := range []string{
		`{ viewer { diaries { totalCount } } }`,
		`mutation { updateEntry(input: {id: $entry}) { entry { content } } }`,
		`mutation { updateDiary(input: {id: $diary}) { diary { entries { nodes { content } } } } }`,
		`mutation { updateDiary(input: {id: $diary}) { diary { tags { tag } } } }`,
		`mutation { updateDiary(input: {id: $diary}) { diary { shares { totalCount } } } }`,
		`mutation { inviteToDiary(input: {diaryId: $diary, agent: $friend}) { share { diary { name } } } }`,
	} {
		equal(t, query, s.firstRefusal(t, blind, facts.fill(query))["reason"], "MISSING_SCOPE")
	}
	nodes := s.graphql(t, blind, facts.fill(`{ d: node(id: $diary) { id } e: node(id: $entry) { id } }`), nil)
	equal(t, "nodes without the scope", string(nodes.Data), `{"d":null,"e":null}`)

	unsharing := s.lacking(t, owner, client.ScopeDiaryShare)
	refused(t, client.CodeForbidden, errorOf(unsharing.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Visibility: client.VisibilityPublic})))
	must(unsharing.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Visibility: client.VisibilityPrivate}))(t)
}

// firstRefusal returns the extensions of an operation's first error, or nil.
func (w *world) firstRefusal(t *testing.T, header http.Header, query string) map[string]any {
	t.Helper()
	var r reply
	if strings.HasPrefix(query, "subscription") {
		sock := connect(t, w.server.URL, header)
		defer sock.Close()
		sock.say(t, "1", "subscribe", vars{"query": query})
		check(t, json.Unmarshal(sock.hear(t).Payload, &r.Errors))
	} else {
		r = w.graphql(t, header, query, nil)
	}
	if len(r.Errors) == 0 {
		return nil
	}
	return r.Errors[0].Extensions
}

// sampleSelection selects a field with any values for what it requires.
func sampleSelection(schema *ast.Schema, field *ast.FieldDefinition) string {
	var arguments []string
	for _, argument := range field.Arguments {
		if argument.Type.NonNull {
			arguments = append(arguments, argument.Name+": "+sampleLiteral(schema, argument.Type))
		}
	}
	selection := field.Name
	if len(arguments) > 0 {
		selection += "(" + strings.Join(arguments, ", ") + ")"
	}
	if schema.Types[field.Type.Name()].IsCompositeType() {
		selection += " { __typename }"
	}
	return selection
}

func sampleLiteral(schema *ast.Schema, t *ast.Type) string {
	switch definition := schema.Types[t.Name()]; {
	case t.Elem != nil:
		return "[]"
	case definition.Kind == ast.Enum:
		return definition.EnumValues[0].Name
	case definition.Kind == ast.InputObject:
		var fields []string
		for _, field := range definition.Fields {
			if field.Type.NonNull {
				fields = append(fields, fmt.Sprintf("%s: %s", field.Name, sampleLiteral(schema, field.Type)))
			}
		}
		return "{" + strings.Join(fields, ", ") + "}"
	case t.Name() == "Boolean":
		return "true"
	case t.Name() == "Int" || t.Name() == "Float":
		return "1"
	}
	return `"2026-01-01T00:00:00Z"` // Every other scalar takes this.
}
