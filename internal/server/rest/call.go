package rest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/protocol"
)

// call is one request on its way through the server.
type call struct {
	*http.Request
	w http.ResponseWriter
	// body is a JSON object, byte for byte as it came.
	body []byte
}

// readBody refuses what two parsers might read differently, and text that the
// database can't hold.
func (c *call) readBody(mostBytes int) error {
	body, status, err := door.ReadBody(c.w, c.Request, mostBytes)
	if err != nil {
		return withStatus(status, err)
	}
	var value any
	if err := door.DecodeJSON(bytes.Clone(body), &value); err != nil {
		return fault.Invalid("", "the body is not valid JSON: %v", err)
	}
	if _, isObject := value.(map[string]any); !isObject {
		return fault.Invalid("", "the body must be one JSON object")
	}
	if err := protocol.CheckUniqueKeys(body); err != nil {
		return fault.Invalid("", "the body is ambiguous: %.300v", err).Because("DUPLICATE_KEY")
	}
	c.body = body
	if path, found := findBadText(value); found {
		return limit.Encoding(fmt.Sprintf("%.200s", strings.TrimSuffix(path, ".")), "\x00")
	}
	return nil
}

// findBadText returns the path to a U+0000, which also marks invalid Unicode.
func findBadText(value any) (path string, found bool) {
	switch value := value.(type) {
	case string:
		return "", strings.ContainsRune(value, 0)
	case []any:
		for _, item := range value {
			if path, found := findBadText(item); found {
				return path, true
			}
		}
	case map[string]any:
		for key, member := range value {
			if strings.ContainsRune(key, 0) {
				return "a key", true
			}
			if path, found := findBadText(member); found {
				return key + "." + path, true
			}
		}
	}
	return "", false
}

// decode reads the body into a struct, and ignores the fields that it lacks.
func (c *call) decode(into any) error { return explain(json.Unmarshal(c.body, into)) }

// decodeStrictly is for a body in which a misspelt field must not go unnoticed.
func (c *call) decodeStrictly(into any) error {
	decoder := json.NewDecoder(bytes.NewReader(c.body))
	decoder.DisallowUnknownFields()
	return explain(decoder.Decode(into))
}

var kindsInWords = map[reflect.Kind]string{
	reflect.String: "a string", reflect.Bool: "true or false", reflect.Int: "a whole number", reflect.Float64: "a number",
	reflect.Slice: "a list", reflect.Struct: "an object",
}

func explain(err error) error {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := strings.TrimPrefix(wrong.Field, "DIDDocument.") // The name of an embedded struct is in no body.
		return fault.Invalid(field, "%s must be %s", field, kindsInWords[wrong.Type.Kind()])
	}
	if err != nil {
		return fault.Invalid("", "the body does not fit this route: %.300s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}

// require refuses a body that lacks a field.
func require(field string, given bool) error {
	if !given {
		return fault.Invalid(field, "%s is required", field)
	}
	return nil
}

// number reads a query parameter that counts from 1.
func (c *call) number(name string, byDefault, most int) (int, error) {
	text := c.URL.Query().Get(name)
	if text == "" {
		return min(byDefault, most), nil
	}
	n, err := strconv.Atoi(text)
	switch {
	case err != nil || n < 1:
		return 0, fault.Invalid(name, "%s must be a whole number from 1 to %d", name, most)
	case n > most:
		return 0, fault.TooMuch(name, "%s is %d, and the most is %d", name, n, most)
	}
	return n, nil
}
