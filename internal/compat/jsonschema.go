package compat

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// object is a decoded JSON or YAML mapping.
type object = map[string]any

func child(parent object, key string) object {
	value, _ := parent[key].(object)
	return value
}

// list returns the elements of a sequence, and anything else as a sequence of one.
func list(value any) []any {
	if elements, ok := value.([]any); ok || value == nil {
		return elements
	}
	return []any{value}
}

func spell(value any) string {
	text, _ := json.Marshal(value) // It was decoded from JSON, or from YAML with plain keys.
	return string(text)
}

// bounds narrow what a schema accepts.
var bounds = []string{
	"const", "format", "pattern", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "minLength", "maxLength", "minItems", "maxItems",
}

// A schemaWalk adds JSON Schemas to a surface. A request may come to accept
// more and a reply to promise more, so the same keyword counts differently in each.
type schemaWalk struct {
	Surface
	// document is what references point into.
	document object
	request  bool
}

func (w schemaWalk) resolve(node object) object {
	ref, isRef := node["$ref"].(string)
	if !isRef {
		return node
	}
	target := w.document
	for key := range strings.SplitSeq(strings.TrimPrefix(ref, "#/"), "/") {
		target = child(target, key)
	}
	merged := maps.Clone(node)
	delete(merged, "$ref")
	maps.Copy(merged, w.resolve(target))
	return merged
}

// walk is given the references that led to the schema, so that a recursive one ends.
func (w schemaWalk) walk(path string, schema object, within ...string) {
	w.offer("%s", path)
	if ref, isRef := schema["$ref"].(string); isRef {
		if slices.Contains(within, ref) {
			return
		}
		schema, within = w.resolve(schema), append(slices.Clip(within), ref)
	}
	if w.request {
		w.accepts(path, schema)
	} else {
		w.returns(path, schema)
	}
	for name := range child(schema, "properties") {
		w.walk(path+"."+name, child(child(schema, "properties"), name), within...)
	}
	for keyword, suffix := range map[string]string{"items": "[]", "additionalProperties": ".*", "allOf": "", "anyOf": "|", "oneOf": "|"} {
		for _, part := range list(schema[keyword]) {
			if part, isSchema := part.(object); isSchema {
				w.walk(path+suffix, part, within...)
			}
		}
	}
}

func (w schemaWalk) accepts(path string, schema object) {
	for keyword, what := range map[string]string{"type": "a type", "enum": "a listed value"} {
		for _, choice := range list(schema[keyword]) {
			w.offer("%s accepts %s %s", path, keyword, spell(choice))
			w.demand(path, "%s", what)
		}
	}
	for _, name := range list(schema["required"]) {
		w.demand(path, "%s", name)
	}
	for _, keyword := range bounds {
		if bound, ok := schema[keyword]; ok {
			w.demand(path, "%s %s", keyword, spell(bound))
		}
	}
	if schema["additionalProperties"] == false {
		w.demand(path, "known members")
	}
	if preset, ok := schema["default"]; ok {
		w.offer("%s defaults to %s", path, spell(preset))
	}
}

func (w schemaWalk) returns(path string, schema object) {
	for _, keyword := range append([]string{"type"}, bounds...) {
		if value, ok := schema[keyword]; ok {
			w.offer("%s has %s %s", path, keyword, spell(value))
		}
	}
	// Clients are told to expect new values.
	for _, value := range list(schema["enum"]) {
		w.offer("%s can be %s", path, spell(value))
	}
	for _, name := range list(schema["required"]) {
		w.offer("%s always has %s", path, name)
	}
}

// Tools returns the surface of MCP tools, given the JSON Schema of each one's arguments.
func Tools(schemas map[string]any) (Surface, error) {
	var decoded map[string]object
	text, err := json.Marshal(schemas)
	if err == nil {
		err = json.Unmarshal(text, &decoded)
	}
	s := Surface{}
	for name, schema := range decoded {
		schemaWalk{Surface: s, document: schema, request: true}.walk(name, schema)
	}
	return s, err
}
