package importer

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

var (
	frontMatter = regexp.MustCompile(`(?s)^\n*---[ \t]*(\n.*?)??\n(?:---|\.\.\.)[ \t]*(?:\n|$)`)
	// yamlKey tells front matter from prose between two horizontal rules.
	yamlKey = regexp.MustCompile(`^\s*(?:#.*\n\s*)*(?:[\pL\pN_"' -]{1,40}:(?:\s|$)|$)`)
)

// cutFrontMatter splits Markdown into the fields of its YAML front matter and its text.
func cutFrontMatter(text string) (fields record, body string, err error) {
	m := frontMatter.FindStringSubmatch(text)
	if m == nil || !yamlKey.MatchString(m[1]) {
		return nil, trimBody(text), nil
	}
	var root yaml.Node
	if err = yaml.Unmarshal([]byte(m[1]), &root); err == nil && len(root.Content) > 0 {
		// Decoding finds repeated keys, and aliases that loop or multiply.
		err = root.Decode(new(map[string]any))
	}
	if err != nil {
		return nil, "", fmt.Errorf("the front matter is not valid: %s; put a value that holds a colon in quotes", strings.Join(strings.Fields(err.Error()), " "))
	}
	for _, mapping := range root.Content {
		for i := 0; i+1 < len(mapping.Content); i += 2 {
			value, err := json.Marshal(yamlValue(mapping.Content[i+1]))
			if err != nil {
				return nil, "", err
			}
			fields = append(fields, field{mapping.Content[i].Value, value})
		}
	}
	return fields, trimBody(text[len(m[0]):]), nil
}

// trimBody keeps the indent of the first line, which makes it code.
func trimBody(text string) string {
	return strings.TrimLeft(strings.TrimRightFunc(text, textfile.IsPadding), "\n")
}

// yamlValue keeps scalars as they are spelled. YAML's own reading would make 007 a 7, and give a date
// a time and a zone.
func yamlValue(node *yaml.Node) any {
	switch node.Kind {
	case yaml.AliasNode:
		return yamlValue(node.Alias)
	case yaml.SequenceNode:
		items := []any{}
		for _, item := range node.Content {
			items = append(items, yamlValue(item))
		}
		return items
	case yaml.MappingNode:
		members := map[string]any{}
		for i := 0; i+1 < len(node.Content); i += 2 {
			members[node.Content[i].Value] = yamlValue(node.Content[i+1])
		}
		return members
	}
	switch tag := node.ShortTag(); {
	case tag == "!!null":
		return nil
	case (tag == "!!int" || tag == "!!float" || tag == "!!bool") && json.Valid([]byte(node.Value)):
		return json.RawMessage(node.Value)
	}
	return node.Value
}
