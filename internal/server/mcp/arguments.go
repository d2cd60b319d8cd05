package mcp

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// arguments stay raw until a tool decodes them, so that numbers keep their digits.
type arguments map[string]json.RawMessage

// readArguments holds a call's arguments to their schema. One that is unknown is
// refused: to ignore "encrypt" or "subjects" would expose the text.
func readArguments(schema *jsonschema.Schema, raw []byte) (arguments, error) {
	var args arguments
	if len(raw) > 0 && door.DecodeJSON(raw, &args) != nil {
		return nil, badInput("", "send the arguments as one JSON object")
	}
	maps.DeleteFunc(args, func(name string, value json.RawMessage) bool { return isUnset(schema.Properties[name], value) })
	for _, name := range slices.Sorted(maps.Keys(args)) {
		property := schema.Properties[name]
		if property == nil {
			return nil, badInput("", "there is no argument %.40q here; this tool takes [%s]", name, strings.Join(schema.PropertyOrder, ", "))
		}
		var err error
		if args[name], err = conform(name, property, args[name]); err != nil {
			return nil, err
		}
	}
	for _, name := range schema.Required {
		if value := args[name]; value == nil || string(value) == `""` {
			return nil, badInput(name, "%s is required: %s", name, schema.Properties[name].Description)
		}
	}
	return args, nil
}

// isUnset knows how hosts that fill in every argument leave one out. An empty text is a value, and
// for a list such as grants it could mean either none or the default.
func isUnset(property *jsonschema.Schema, value json.RawMessage) bool {
	if string(value) == `""` && property != nil {
		return property.Enum != nil || property.Type != "string" && property.Type != "array"
	}
	return string(value) == "null"
}

// conform mends what models and their hosts commonly send: a list, an object or
// a number inside a string, and a choice in another letter case. Where text is
// wanted, text stays as it is, whatever it looks like.
func conform(name string, property *jsonschema.Schema, value json.RawMessage) (json.RawMessage, error) {
	var text string
	if json.Unmarshal(value, &text) != nil {
		return value, nil
	}
	if property.Enum != nil {
		for _, choice := range property.Enum {
			if strings.EqualFold(fmt.Sprint(choice), text) {
				return json.Marshal(choice)
			}
		}
		return nil, badInput(name, "%s must be one of %v", name, property.Enum)
	}
	// A null here would pass for a required argument, and then read as false or 0.
	if property.Type != "string" && json.Valid([]byte(text)) && strings.TrimSpace(text) != "null" {
		return door.MarkInvalidText([]byte(text)), nil
	}
	return value, nil
}

// decode fills the struct's fields from the arguments of their names.
func (args arguments) decode(into any) error {
	var raw strings.Builder
	encoder := json.NewEncoder(&raw)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(args); err != nil {
		return err
	}
	err := json.Unmarshal([]byte(raw.String()), into)
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		name := mistyped.Field[strings.LastIndexByte(mistyped.Field, '.')+1:]
		return badInput(name, "%s can't take this %.40s; send %s", name, mistyped.Value, wanted(mistyped.Type.Kind()))
	}
	if err != nil {
		return badInput("", "%v", err)
	}
	return nil
}

func wanted(kind reflect.Kind) string {
	switch kind {
	case reflect.Slice:
		return `a list, such as ["a"]`
	case reflect.Bool:
		return "true or false"
	case reflect.Int, reflect.Uint32:
		return "a whole number, from 0 on"
	case reflect.Float64:
		return "a number"
	default:
		return "text"
	}
}
