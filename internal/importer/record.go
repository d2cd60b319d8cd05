package importer

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// A record is what a file says about one entry, whatever format it came in.
type record []field

type field struct {
	name  string
	value json.RawMessage
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "", "\u00A0", "", "*", "", ":", "", "(utc)", "")

// fold gives one spelling to names that differ in case, word separators and the marks of a form's labels.
func fold(name string) string { return separators.Replace(strings.ToLower(name)) }

func (r record) index(folded string) int {
	return slices.IndexFunc(r, func(f field) bool { return fold(f.name) == folded })
}

func (r record) has(folded string) bool { return r.index(folded) >= 0 }

// text is empty for a field that is missing or is not text.
func (r record) text(folded string) string {
	if at := r.index(folded); at >= 0 {
		text, _ := parseText(r[at].value)
		return text
	}
	return ""
}

func (r record) with(name, text string) record { return append(r, field{name, quote(text)}) }

func (r record) withDefault(name, text string) record {
	if r.has(fold(name)) {
		return r
	}
	return r.with(name, text)
}

func quote(text string) json.RawMessage {
	value, _ := json.Marshal(text) // A string always encodes.
	return value
}

// A part is a part of an entry, under its folded name.
type part string

const (
	content   part = "content"
	title     part = "title"
	tags      part = "tags"
	createdAt part = "createdat"
	metadata  part = "metadata"
)

// A vocabulary lists, best first, the folded names under which a file may give each part.
type vocabulary map[part][]string

var (
	ownNames   = vocabulary{content: {"content"}, title: {"title"}, tags: {"tags"}, createdAt: {"createdat"}, metadata: {"metadata"}}
	usualNames = vocabulary{
		content:   {"content", "memory", "text", "body", "note", "notes", "message", "entry"},
		title:     {"title"},
		tags:      {"tags", "tag", "labels", "categories", "keywords"},
		createdAt: {"createdat", "created", "createdon", "createdtime", "datecreated", "creationdate", "timestamp", "datetime", "date"},
		metadata:  {"metadata"},
	}
)

func chooseFields(fields map[string]string) (map[part]string, error) {
	chosen := map[part]string{}
	for name, source := range fields {
		if ownNames[part(fold(name))] == nil {
			return nil, fmt.Errorf("--field: an entry has no %.40q; choose content, title, tags, createdAt or metadata", name)
		}
		chosen[part(fold(name))] = fold(source)
	}
	return chosen, nil
}

// assign says which part each of a record's folded names gives. The user's choice beats the vocabulary.
func (p *parser) assign(fields record, names vocabulary) map[string]part {
	present := make(map[string]bool, len(fields))
	for _, f := range fields {
		present[fold(f.name)] = true
	}
	parts := map[string]part{}
	for part, candidates := range names {
		if _, chosen := p.chosen[part]; !chosen {
			if at := slices.IndexFunc(candidates, func(name string) bool { return present[name] }); at >= 0 {
				parts[candidates[at]] = part
			}
		}
	}
	for part, name := range p.chosen {
		if present[name] {
			parts[name] = part
		}
	}
	return parts
}
