package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// A report holds each part's latest lines, which outlast the run if it has a file.
type report struct {
	file   string
	byPart map[string][]line
}

func (r *report) read() error {
	r.byPart = map[string][]line{}
	if r.file == "" {
		return nil
	}
	return readJSON(r.file, &r.byPart)
}

// replace keeps the earlier lines of a part that was skipped.
func (r *report) replace(part string, lines []line) error {
	if len(lines) == 0 {
		return nil
	}
	r.byPart[part] = lines
	if r.file == "" {
		return nil
	}
	return writeJSON(r.file, r.byPart)
}

func (r *report) lines() (all []line) {
	for _, p := range parts {
		all = append(all, r.byPart[p.name]...)
	}
	return all
}

// readJSON leaves the value as it is where there is no file.
func readJSON(file string, value any) error {
	text, err := os.ReadFile(file) //nolint:gosec // Whoever runs the benchmark names the file.
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = json.Unmarshal(text, value)
	}
	if err != nil {
		return fmt.Errorf("read %s: %w", file, err)
	}
	return nil
}

func writeJSON(file string, value any) error {
	text, err := json.MarshalIndent(value, "", "\t")
	if err != nil {
		return err
	}
	return os.WriteFile(file, append(text, '\n'), 0o600)
}
