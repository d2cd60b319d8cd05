// Command generate runs gqlgen, and trims what it writes.
//
// gqlgen resolves every row and relation on a goroutine of its own, so that
// dataloaders can gather their keys. Cohorts need none of that, and the
// goroutines cost more than the fields do. So below a query's root, fields are
// resolved in order.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"strings"

	"github.com/99designs/gqlgen/api"
	"github.com/99designs/gqlgen/codegen"
	"github.com/99designs/gqlgen/codegen/config"
)

// inOrder is a plugin that has each object resolve its fields one after another.
type inOrder struct{}

func (inOrder) Name() string { return "inOrder" }

func (inOrder) GenerateCode(data *codegen.Data) error {
	for _, object := range data.Objects {
		object.DisableConcurrency = object.DisableConcurrency || !object.Root
	}
	return nil
}

// trims are what gqlgen has no setting for. In a pattern, a space stands for any white space.
var trims = []struct{ what, pattern, replacement string }{
	{"a goroutine for each item of a list", `graphql\.MarshalSliceConcurrently\(ctx, len\(v\), 0, false,`, `marshalInOrder(ctx, len(v),`},
	{"a path for each object, which only @defer reads", `\s+deferred := graphql\.NewDeferredGroup\(ctx\)`, ``},
	{"an object's deferred fields", `if n := len\(deferred\.Defers\); n > 0 \{[^}]+\} return out`, `return marshalObject(fields, out)`},
	{"an import that only @defer uses", `\s+"math"`, ``},
	{
		"a context for each plain scalar, which has no directive and can't fail",
		`return graphql\.ResolveField\( ctx, ec\.OperationContext, field, func[^{]+\{[^}]+\}, ` +
			`func[^{]+\{ return (obj\.\w+), nil \}, nil, ` +
			`func[^{]+\{ return (ec\.marshal(?:N` + scalars + `2[a-z]|O` + scalars + `2)[^(]*)\(ctx, selections, v\) \}, true, \w+, \)`,
		`return $2(ctx, field.Selections, $1)`,
	},
}

const scalars = `(?:String|ID|Int|Boolean|DateTime)`

func main() {
	log.SetOutput(io.Discard) // gqlgen logs every field that it binds.
	if err := generate(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func generate() error {
	settings, err := config.LoadConfigFromDefaultLocations()
	if err != nil {
		return err
	}
	if err := api.Generate(settings, api.AddPlugin(inOrder{})); err != nil {
		return err
	}
	code, err := os.ReadFile(settings.Exec.Filename)
	if err != nil {
		return err
	}
	for _, trim := range trims {
		pattern := regexp.MustCompile(strings.ReplaceAll(trim.pattern, " ", `\s+`))
		if !pattern.Match(code) {
			return fmt.Errorf("gqlgen no longer writes %s as it did; change or drop that trim", trim.what)
		}
		code = pattern.ReplaceAll(code, []byte(trim.replacement))
	}
	return os.WriteFile(settings.Exec.Filename, code, 0o600) //nolint:gosec // gqlgen.yml names the file.
}
