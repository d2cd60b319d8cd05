package compat

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/spf13/cobra"
)

// An edit replaces some text. The guard's report must have the given words, or be empty if there are none.
type edit struct{ old, new, report string }

func tryEdits(t *testing.T, surfaceOf func(string) (Surface, error), source string, edits []edit) {
	t.Helper()
	released := must(surfaceOf(source))(t)
	for _, e := range edits {
		if !strings.Contains(source, e.old) {
			t.Fatalf("the source has no %q", e.old)
		}
		report := strings.Join(must(surfaceOf(strings.Replace(source, e.old, e.new, 1)))(t).breaks(released), "\n")
		if (report == "") != (e.report == "") || !strings.Contains(report, e.report) {
			t.Errorf("changing %q to %q: got the report %q, want %q", e.old, e.new, report, e.report)
		}
	}
}

func TestSchemaBreaks(t *testing.T) {
	tryEdits(t, GraphQL, `
		type Query { find(text: String!, first: Int = 20, in: Filter): [Hit!]! }
		input Filter { tags: [String], mode: Mode }
		enum Mode { FAST EXACT }
		union Hit = Entry | Note
		type Entry { id: ID! title: String }
		type Note { id: ID }`, []edit{
		{" title: String", "", "Entry.title"},
		{"id: ID!", "id: Int!", "Entry.id: ID"},
		{"id: ID!", "id: ID", "Entry.id is never null"},
		{"[Hit!]!", "[Hit]!", "Query.find[] is never null"},
		{"text: String!, ", "", "takes text"},
		{"in: Filter", "in: Filter!", "requires in"},
		{"in: Filter", "in: Filter, after: ID!", "requires after"},
		{"= 20", "= 10", "first = 20"},
		{"[String]", "[String!]", "tags[] is not null"},
		{"mode: Mode", "mode: Mode, key: ID!", "Filter requires key"},
		{" EXACT", "", "Mode.EXACT"},
		{" | Note", "", "includes Note"},
		{"title: String", "title: String! @deprecated body(max: Int!): String", ""},
		{"text: String!", "text: String, limit: Int! = 3", ""},
		{"EXACT", "EXACT DEEP", ""},
	})
}

func TestRouteBreaks(t *testing.T) {
	tryEdits(t, OpenAPI, `
paths:
  /notes:
    post:
      security: [{bearer: []}, {}]
      parameters: [{name: dry, in: query, schema: {type: boolean}}]
      requestBody: {content: {application/json: {schema: {required: [text], properties: {text: {type: string}, mode: {enum: [a, b]}}}}}}
      responses: {"201": {content: {application/json: {schema: {$ref: "#/components/schemas/Note"}}}}}
components:
  schemas:
    Note: {required: [id], properties: {id: {type: integer}, parent: {$ref: "#/components/schemas/Note"}}}`, []edit{
		{"/notes", "/memos", "POST /notes"},
		{", {}]", "]", "admits {}"},
		{"in: query", "in: query, required: true", "requires query dry"},
		{"[text]", "[text, mode]", "requires mode"},
		{"type: string", "type: string, maxLength: 9", "requires maxLength 9"},
		{"[a, b]", "[a]", `accepts enum "b"`},
		{`"201"`, `"200"`, "-> 201"},
		{"[id]", "[]", "always has id"},
		{"type: integer", `type: [integer, "null"]`, `$.id has type "integer"`},
		{"parent:", "mother:", "$.parent"},
		{"[text]", "[]", ""},
		{"[a, b]", "[a, b, c]", ""},
		{"[id], properties: {", "[id, at], properties: {at: {type: string}, ", ""},
	})
}

func TestPackageBreaks(t *testing.T) {
	surfaceOf := func(source string) (Surface, error) {
		files := token.NewFileSet()
		file := must(parser.ParseFile(files, "", source, 0))(t)
		pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
		return Go(pkg), err
	}
	tryEdits(t, surfaceOf, `package p
		const Mode = "fast"
		type base struct{ ID int }
		type Note struct { base; Text string "json:\"text\"" }
		func (Note) Len() int { return 0 }
		type Store interface{ Get() }
		func Open(path string) {}`, []edit{
		{"Open", "open", "p.Open"},
		{"path string", "path string, more ...int", "p.Open is a func(string)"},
		{"fast", "quick", "p.Mode"},
		{"ID int", "ID uint", "p.Note.ID"},
		{`\"text`, `\"body`, `"text" in JSON`},
		{"(Note)", "(*Note)", "(p.Note).Len"},
		{"Get()", "Get(); Put()", "requires the method Put"},
		{"Get()", "", "(p.Store).Get"},
		{"path string", "name string", ""},
		{"base;", "base; Title string;", ""},
	})
}

func TestCommandBreaks(t *testing.T) {
	surfaceOf := func(source string) (Surface, error) {
		use, flags, _ := strings.Cut(source, ";")
		cmd := &cobra.Command{Use: use}
		for flag := range strings.FieldsSeq(flags) {
			name, required := strings.CutSuffix(flag, "!")
			if cmd.Flags().String(name, "", ""); required {
				cobra.CheckErr(cmd.MarkFlagRequired(name))
			}
		}
		return Commands(cmd), nil
	}
	tryEdits(t, surfaceOf, "write [TEXT]; diary", []edit{
		{"write", "add", "write"},
		{"[TEXT]", "TEXT", "requires argument 1"},
		{"diary", "book", "--diary"},
		{"diary", "diary!", "requires --diary"},
		{"]; diary", "] [TITLE]; diary tag", ""},
	})
}

func TestToolBreaks(t *testing.T) {
	surfaceOf := func(source string) (Surface, error) { return Tools(map[string]any{"find": json.RawMessage(source)}) }
	tryEdits(t, surfaceOf, `{"required": [], "properties": {"query": {"type": "string"}}}`, []edit{
		{"query", "text", "find.query"},
		{"[]", `["query"]`, "find requires query"},
		{`{"query"`, `{"limit": {"minimum": 1}, "query"`, ""},
	})
}

func TestMigrationBreaks(t *testing.T) {
	surfaceOf := func(source string) (Surface, error) {
		files := fstest.MapFS{}
		for file := range strings.SplitSeq(source, ";") {
			name, text, _ := strings.Cut(file, ":")
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
		return Migrations(files)
	}
	tryEdits(t, surfaceOf, "1_a.sql:SELECT 1", []edit{
		{"SELECT 1", "SELECT 2", "1_a.sql"},
		{"1_a", "2_a", "1_a.sql"},
		{"SELECT 1", "SELECT 1;2_b.sql:SELECT 2", ""},
	})
}
