package mcp

import (
	"encoding/json"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"
)

// Arguments that pass are known, hold what is required, and are still JSON once they are mended.
func FuzzReadArguments(f *testing.F) {
	schema := &jsonschema.Schema{Required: []string{"limit"}, Properties: map[string]*jsonschema.Schema{
		"text": {Type: "string"}, "limit": {Type: "integer"}, "tags": {Type: "array"}, "role": {Type: "string", Enum: []any{"READER"}},
	}}
	f.Add([]byte(`{"text": "[1]", "limit": "3", "tags": "[\"\\ud800\"]", "role": "reader", "other": null}`))
	f.Add([]byte(`{"limit": " null", "role": ""}`))
	f.Fuzz(func(t *testing.T, raw []byte) {
		args, err := readArguments(schema, raw)
		if err != nil {
			return
		}
		for name, value := range args {
			if schema.Properties[name] == nil || !json.Valid(value) {
				t.Errorf("%s is %s", name, value)
			}
		}
		var decoded struct{ Limit *int }
		if args.decode(&decoded) == nil && decoded.Limit == nil {
			t.Errorf("%s passed without its limit", raw)
		}
	})
}
