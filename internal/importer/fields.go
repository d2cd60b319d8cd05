package importer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"strings"
)

// rows is [parser.row] for a caller that may yield several.
func (p *parser) rows(fields record, names vocabulary) ([]Row, error) {
	row, err := p.row(fields, names)
	return []Row{row}, err
}

// row takes the fields that an entry has, and keeps all others in the metadata.
func (p *parser) row(fields record, names vocabulary) (row Row, err error) {
	parts := p.assign(fields, names)
	extra := map[string]json.RawMessage{}
	seen := map[string]bool{}
	for _, f := range fields {
		key := fold(f.name)
		if part, ok := parts[key]; ok {
			err = p.set(&row, part, f.value)
		} else {
			if key != "id" {
				key = f.name
			}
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
		return Row{}, errors.New(`"content" is missing or blank; it must hold the entry's text, unless --field content=NAME says what does`)
	}
	if row.CreatedAt.IsZero() {
		p.noticeUnusedDate(extra)
	}
	row.Metadata, err = mergeMetadata(row.Metadata, extra)
	return row, err
}

func (p *parser) set(row *Row, part part, value json.RawMessage) (err error) {
	switch part {
	case content:
		row.Content, err = parseText(value)
	case title:
		row.Title, err = parseText(value)
	case tags:
		row.Tags, err = parseTags(value)
	case createdAt:
		row.CreatedAt, err = p.parseCreatedAt(value)
	case metadata:
		row.Metadata = value
	}
	return err
}

// isDateName matches the folded names that may well hold an entry's date, in several languages.
var isDateName = regexp.MustCompile(`^(?:created(?:at|on|time)?|creationdate|date.*|.*datum|fecha|when|time(?:stamp)?|published(?:at)?)$`).MatchString

func (p *parser) noticeUnusedDate(extra map[string]json.RawMessage) {
	if _, chosen := p.chosen[createdAt]; chosen {
		return
	}
	for name := range extra {
		if isDateName(fold(name)) {
			p.notice(fmt.Sprintf("%.40q is kept as metadata. To date the entries by it, import with --field createdAt=%.40s.", name, fold(name)))
		}
	}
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
