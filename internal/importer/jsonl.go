package importer

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"
)

// ReadJSONLines reads one JSON object a line. It fails at once if the input starts like another format.
func ReadJSONLines(r io.Reader) (Rows, error) {
	lines := &lineReader{r: bufio.NewReader(asUTF8(r))}
	line, tooLong, err := lines.next()
	if errors.Is(err, io.EOF) {
		return nil, errors.New("the input is empty")
	}
	if err != nil {
		return nil, err
	}
	if err := checkFormat(line); err != nil {
		return nil, fmt.Errorf("line %d: %w", lines.number, err)
	}
	return func(yield func(Row, error) bool) {
		for ; err == nil; line, tooLong, err = lines.next() {
			row := parseLine(line, tooLong)
			row.Line = lines.number
			if !yield(row, nil) {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(Row{}, fmt.Errorf("line %d: %w", lines.number, err))
		}
	}, nil
}

// checkFormat spares the user one complaint for each line of a file that has no rows at all.
func checkFormat(first []byte) error {
	switch {
	case first[0] == '[':
		return errors.New("this is a JSON array, not JSON Lines; convert it with: jq -c '.[]'")
	case string(first) == "{":
		return errors.New("this JSON spreads an object over several lines; put each on one line with: jq -c")
	case bytes.HasPrefix(first, []byte("\x1F\x8B")) || bytes.HasPrefix(first, []byte("PK\x03\x04")):
		return errors.New("this file is compressed; unpack it first")
	}
	return nil
}

func parseLine(line []byte, tooLong bool) Row {
	if tooLong {
		return Row{Err: fmt.Errorf("the line is longer than %d MiB; split it into several entries", maxLineBytes>>20)}
	}
	if !utf8.Valid(line) {
		return Row{Err: errors.New("the text is not UTF-8, and its code page can't be guessed; convert the file, as with: iconv -f WINDOWS-1252 -t UTF-8")}
	}
	fields, err := parseObject(line)
	if err != nil {
		return Row{Err: err}
	}
	row, err := newRow(fields)
	if err != nil {
		return Row{Err: err}
	}
	return row
}

// parseObject keeps repeated keys, which decoding into a map would drop without a word.
func parseObject(line []byte) ([]field, error) {
	if line[0] != '{' {
		return nil, errors.New(`not a JSON object; each line must look like {"content": "..."}`)
	}
	if err := json.Unmarshal(line, new(json.RawMessage)); err != nil {
		return nil, fmt.Errorf("not valid JSON: %w", err)
	}
	dec := json.NewDecoder(bytes.NewReader(line))
	if _, err := dec.Token(); err != nil {
		return nil, err
	}
	var fields []field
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
