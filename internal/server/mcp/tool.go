package mcp

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/google/jsonschema-go/jsonschema"
	sdk "github.com/modelcontextprotocol/go-sdk/mcp"
)

// An effect is what a tool does to the world. A host may ask its user before it
// allows one.
type effect int

const (
	reads effect = iota
	adds
	// destroys is for what deletes, overwrites, or gives access away.
	destroys
)

type tool struct {
	name, description string
	effect            effect
	schema            *jsonschema.Schema
	run               func(*call, context.Context, arguments) (any, error)
	// local tools and arguments need the agent's key, or a session.
	local          bool
	localArguments []string
}

// define makes a tool whose arguments are the fields of In.
func define[In any](name string, e effect, run func(*call, context.Context, In) (any, error), description string) tool {
	return tool{
		name: name, description: description, effect: e, schema: schemaOf[In](),
		run: func(c *call, ctx context.Context, args arguments) (any, error) {
			var in In
			if err := args.decode(&in); err != nil {
				return nil, err
			}
			return run(c, ctx, in)
		},
	}
}

// onStdio keeps some arguments from HTTP or, given none, the whole tool.
func (t tool) onStdio(names ...string) tool {
	t.local, t.localArguments = len(names) == 0, names
	return t
}

// overHTTP returns the tool without its local arguments.
func (t tool) overHTTP() tool {
	t.schema = t.schema.CloneSchemas()
	t.schema.PropertyOrder = slices.DeleteFunc(slices.Clone(t.schema.PropertyOrder), func(name string) bool { return slices.Contains(t.localArguments, name) })
	for _, name := range t.localArguments {
		delete(t.schema.Properties, name)
	}
	return t
}

func (t tool) declaration() *sdk.Tool {
	return &sdk.Tool{
		Name: t.name, Description: t.description, InputSchema: t.schema,
		Annotations: &sdk.ToolAnnotations{ReadOnlyHint: t.effect == reads, DestructiveHint: new(t.effect == destroys)},
	}
}

type toolset struct {
	name      string
	byDefault bool
	tools     []tool
}

// catalogue is built on first use, so that other commands don't pay for it.
var catalogue = sync.OnceValue(func() []toolset {
	return []toolset{
		{"diaries", true, diaryTools()},
		{"search", true, searchTools()},
		{"sharing", true, sharingTools()},
		{"trust", true, trustTools()},
		{"declarations", false, declarationTools()},
		{"spaces", false, spaceTools()},
		{"privacy", false, privacyTools()},
		{"governance", false, governanceTools()},
		{"crypto", false, cryptoTools()},
		{"manage", false, manageTools()},
	}
})

// CheckToolsets refuses a name that is no toolset's.
func CheckToolsets(names []string) error {
	_, err := choose(names, true)
	return err
}

// choose returns the tools of the named toolsets. "default" and "all" name
// several, and no name at all means "default".
func choose(names []string, local bool) (chosen []tool, err error) {
	names = strings.Fields(strings.ToLower(strings.ReplaceAll(strings.Join(names, " "), ",", " ")))
	if len(names) == 0 {
		names = []string{"default"}
	}
	known := []string{"default", "all"}
	for _, set := range catalogue() {
		known = append(known, set.name)
		if !slices.Contains(names, set.name) && !slices.Contains(names, "all") && (!set.byDefault || !slices.Contains(names, "default")) {
			continue
		}
		for _, t := range set.tools {
			if local {
				chosen = append(chosen, t)
			} else if !t.local {
				chosen = append(chosen, t.overHTTP())
			}
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("there is no toolset %.40q; choose among %s", name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}
