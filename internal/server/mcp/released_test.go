package mcp

import (
	"testing"

	"github.com/exuvia-dev/exuvia/internal/compat"
)

func TestReleasedToolsAreKept(t *testing.T) {
	schemas := map[string]any{}
	for _, set := range catalogue() {
		for _, tool := range set.tools {
			schemas[set.name+"/"+tool.name] = tool.schema
			if !tool.local {
				schemas[set.name+"/"+tool.name+" over HTTP"] = tool.overHTTP().schema
			}
		}
	}
	surface, err := compat.Tools(schemas)
	if err != nil {
		t.Fatal(err)
	}
	compat.Guard(t, "tools", surface)
}
