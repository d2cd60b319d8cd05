package importer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"strings"
	"time"
	"unicode/utf8"
)

// A field is one named value of a record, whatever format it came in.
type field struct {
	name  string
	value json.RawMessage
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// newRow takes the fields that an entry has, under any case and word separator, and keeps all
// others in the metadata.
func newRow(fields []field) (row Row, err error) {
	extra := map[string]json.RawMessage{}
	seen := map[string]bool{}
	for _, f := range fields {
		key := separators.Replace(strings.ToLower(f.name))
		switch key {
		case "content":
			row.Content, err = parseText(f.value)
		case "title":
			row.Title, err = parseText(f.value)
		case "tags":
			row.Tags, err = parseTags(f.value)
		case "createdat":
			row.CreatedAt, err = parseCreatedAt(f.value)
		case "metadata":
			row.Metadata = f.value
		case "id":
			extra[key] = f.value
		default:
			key = f.name
			extra[key] = f.value
		}
		if err != nil {
			return Row{}, fmt.Errorf("%s: %w", f.name, err)
		}
		if seen[key] {
			return Row{}, fmt.Errorf("%q is given twice; keep one", f.name)
		}
		seen[key] = true
	}
	if strings.TrimSpace(row.Content) == "" {
		return Row{}, errors.New(`"content" is missing or blank; it must hold the entry's text`)
	}
	row.Metadata, err = mergeMetadata(row.Metadata, extra)
	return row, err
}

// parseText takes a number or a boolean as it is spelled, since spreadsheets turn "2024" into 2024.
func parseText(value json.RawMessage) (string, error) {
	switch value[0] {
	case '{', '[':
		return "", errors.New("must be text, not an object or a list")
	case '"', 'n':
		var text string
		err := json.Unmarshal(value, &text)
		// encoding/json puts U+FFFD in the place of a broken escape, and reports nothing.
		spelled := bytes.Count(value, []byte("\uFFFD")) + bytes.Count(bytes.ToLower(value), []byte(`\ufffd`))
		if strings.Count(text, string(utf8.RuneError)) > spelled {
			return "", errors.New("holds half of a surrogate pair, which is not a character; remove it")
		}
		return text, err
	}
	return string(value), nil
}

// parseTags takes a list, or one text with commas between the tags.
func parseTags(value json.RawMessage) (tags []string, err error) {
	var items []json.RawMessage
	if json.Unmarshal(value, &items) != nil {
		text, err := parseText(value)
		for tag := range strings.SplitSeq(text, ",") {
			tags = appendTag(tags, tag)
		}
		return tags, err
	}
	for _, item := range items {
		tag, err := parseText(item)
		if err != nil {
			return nil, err
		}
		tags = appendTag(tags, tag)
	}
	return tags, nil
}

func appendTag(tags []string, tag string) []string {
	if tag = strings.TrimSpace(tag); tag == "" {
		return tags
	}
	return append(tags, tag)
}

func parseCreatedAt(value json.RawMessage) (time.Time, error) {
	text, err := parseText(value)
	if err != nil || strings.TrimSpace(text) == "" {
		return time.Time{}, err
	}
	return ParseTime(text)
}

// mergeMetadata adds extra to the row's own metadata. Metadata that is not an object, or that has a
// key of extra's, goes whole under the key "metadata", so that nothing is lost.
func mergeMetadata(own json.RawMessage, extra map[string]json.RawMessage) (json.RawMessage, error) {
	if string(own) == "null" {
		own = nil
	}
	if len(extra) == 0 {
		return own, nil
	}
	if own != nil {
		var object map[string]json.RawMessage
		fits := json.Unmarshal(own, &object) == nil
		for key, value := range object {
			if other, taken := extra[key]; taken && !bytes.Equal(value, other) {
				fits = false
			}
		}
		if fits {
			maps.Copy(extra, object)
		} else {
			extra["metadata"] = own
		}
	}
	return json.Marshal(extra)
}
