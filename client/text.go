package client

import (
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"unicode/utf8"
)

// checkText refuses variables that hold text which the server could not store as given. Left alone,
// encoding/json would replace invalid UTF-8 without a word, and the server would never know.
func checkText(variables any) error { return checkValue(reflect.ValueOf(variables), "", 0) }

// maxDepth ends the walk of a cyclic value, which encoding/json then reports.
const maxDepth = 1000

func checkValue(v reflect.Value, field string, depth int) error {
	if depth++; depth > maxDepth {
		return nil
	}
	switch v.Kind() {
	case reflect.String:
		return checkString(v.String(), field)
	case reflect.Pointer, reflect.Interface:
		return checkValue(v.Elem(), field, depth)
	case reflect.Slice, reflect.Array:
		if v.Type() == reflect.TypeFor[json.RawMessage]() {
			return checkJSON(v.Bytes(), field)
		}
		for i := range v.Len() {
			if err := checkValue(v.Index(i), fmt.Sprintf("%s[%d]", field, i), depth); err != nil {
				return err
			}
		}
	case reflect.Map:
		for key, value := range v.Seq2() {
			if err := checkValue(key, field, depth); err != nil {
				return err
			}
			if err := checkValue(value, subfield(field, fmt.Sprint(key)), depth); err != nil {
				return err
			}
		}
	case reflect.Struct:
		for f, value := range v.Fields() {
			name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
			if !f.IsExported() || name == "-" {
				continue
			}
			if err := checkValue(value, subfield(field, name), depth); err != nil {
				return err
			}
		}
	}
	return nil
}

// subfield names a field as the server does, which leaves out a mutation's one argument.
func subfield(parent, name string) string {
	if parent == "" || parent == "input" {
		return name
	}
	return parent + "." + name
}

func checkString(s, field string) error {
	if !utf8.ValidString(s) {
		return badInput(field, "is not valid UTF-8; convert the text to UTF-8")
	}
	if strings.Contains(s, "\x00") {
		return badInput(field, "holds the character U+0000; remove it")
	}
	return nil
}

// jsonEscape matches each escape in JSON text. Its groups are U+0000 and half a surrogate pair.
var jsonEscape = regexp.MustCompile(`(?i)\\(?:ud[89ab]..\\ud[c-f]..|(u0000)|(ud[89a-f]..)|.)`)

func checkJSON(raw []byte, field string) error {
	if len(raw) == 0 {
		return nil
	}
	if err := checkString(string(raw), field); err != nil {
		return err
	}
	if !json.Valid(raw) {
		return badInput(field, "is not valid JSON")
	}
	for _, match := range jsonEscape.FindAllSubmatch(raw, -1) {
		if match[1] != nil {
			return badInput(field, "holds the character U+0000; remove it")
		}
		if match[2] != nil {
			return badInput(field, "holds half of a surrogate pair, which is not a character; remove it")
		}
	}
	return nil
}

func badInput(field, problem string) error {
	return &Error{Code: CodeBadUserInput, Field: field, Message: field + " " + problem}
}
