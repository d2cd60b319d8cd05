package importer

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// relationKeys are how the reference MCP memory server, and then mem0, spell a relation.
var relationKeys = [][3]string{
	{"from", "relationtype", "to"},
	{"source", "relationship", "target"},
	{"source", "relationship", "destination"},
}

// graphRows reads an entity or a relation of a knowledge graph, if the record is one.
func (p *parser) graphRows(fields record) (rows []Row, ok bool, err error) {
	if fields.has("name") && (fields.has("observations") || fields.has("entitytype")) {
		rows, err = p.entityRows(fields)
		return rows, true, err
	}
	for _, keys := range relationKeys {
		if from, verb, to := fields.text(keys[0]), fields.text(keys[1]), fields.text(keys[2]); from != "" && verb != "" && to != "" {
			sentence := fmt.Sprintf("%s %s %s", from, strings.ReplaceAll(verb, "_", " "), to)
			rows, err = p.rows(fields.with("content", sentence).withDefault("tags", "relation"), ownNames)
			return rows, true, err
		}
	}
	return nil, false, nil
}

// entityRows makes an entry of each observation. Search then finds the one fact that answers, and a
// later import of the same file adds only the observations that are new.
func (p *parser) entityRows(fields record) (rows []Row, err error) {
	var observations []json.RawMessage
	if at := fields.index("observations"); at >= 0 {
		if json.Unmarshal(fields[at].value, &observations) != nil {
			return nil, errors.New("observations: must be a list of texts")
		}
		fields = slices.Delete(fields, at, at+1)
	}
	name, kind := fields.text("name"), fields.text("entitytype")
	observations = slices.DeleteFunc(observations, func(o json.RawMessage) bool { return string(o) == `""` })
	if len(observations) == 0 {
		observations = append(observations, quote(name))
	}
	fields = fields.withDefault("title", name)
	for _, observation := range observations {
		row, err := p.row(append(slices.Clone(fields), field{"content", observation}), ownNames)
		if err != nil {
			row = Row{Err: fmt.Errorf("an observation of %.40q: %w", name, err)}
		} else {
			row.Tags = appendTag(row.Tags, kind)
		}
		rows = append(rows, row)
	}
	return rows, nil
}
