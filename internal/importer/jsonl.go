package importer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// jsonLines reads one JSON object a line.
func (p *parser) jsonLines(lines *lineReader) Rows {
	return func(yield func(Row, error) bool) {
		for {
			line, err := lines.next()
			if err != nil {
				lines.stopped(err, yield)
				return
			}
			if len(line) <= maxRowBytes {
				if line = strings.TrimSuffix(textfile.Trim(line), ","); isFiller(line) {
					continue
				}
			}
			rows, err := p.jsonRows([]byte(line))
			if !emit(yield, Place{Line: lines.number}, rows, err) {
				return
			}
		}
	}
}

// jsonRows reads one JSON object.
func (p *parser) jsonRows(text []byte) ([]Row, error) {
	if len(text) > maxRowBytes {
		return nil, errTooLong
	}
	if !utf8.Valid(text) {
		return nil, errCodePage
	}
	fields, err := parseObject(text)
	if err != nil {
		return nil, err
	}
	if fields.text("kind") == "entry" && fields.has("diary") && strings.HasPrefix(fields.text("author"), "did:moltrust:") {
		return nil, errors.New("this is an entry of an export that has lost its header, so who may read it is unknown; import the whole export")
	}
	// An object with "content" is in our own format, where every other name is metadata. Reading more
	// into it would change the idempotency keys of rows that are imported already.
	if fields.has("content") {
		return p.rows(fields, ownNames)
	}
	if rows, ok, err := p.graphRows(fields); ok {
		return rows, err
	}
	return p.rows(fields, usualNames)
}

// parseObject keeps repeated keys, which decoding into a map would drop without a word.
func parseObject(text []byte) (record, error) {
	if text[0] != '{' {
		return nil, errors.New(`not a JSON object; each row must look like {"content": "..."}`)
	}
	if err := json.Unmarshal(text, new(json.RawMessage)); err != nil {
		return nil, fmt.Errorf("not valid JSON: %w", err)
	}
	dec := json.NewDecoder(bytes.NewReader(text))
	if _, err := dec.Token(); err != nil {
		return nil, err
	}
	var fields record
	for dec.More() {
		name, err := dec.Token()
		if err != nil {
			return nil, err
		}
		f := field{name: fmt.Sprint(name)}
		if err := dec.Decode(&f.value); err != nil {
			return nil, err
		}
		fields = append(fields, f)
	}
	return fields, nil
}
