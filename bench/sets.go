package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const importBatch = 250

// A set is one agent's diary and the questions to ask of it.
type set struct {
	agent     *client.Client
	questions []question
	imported
}

// imported is what a later run on the same data folder needs to find a set again.
type imported struct {
	Credentials client.Credentials
	Diary       string
	// Names maps the server's entry ids to the set's own.
	Names map[string]string
}

type question struct {
	Query    string
	Relevant []string
}

type document struct {
	ID, Content string
	CreatedAt   time.Time
}

// load imports every set in a folder, each for an agent of its own.
func (s *server) load(ctx context.Context, folder string) (sets []*set, err error) {
	files, err := filepath.Glob(filepath.Join(folder, "*.entries.jsonl"))
	if err != nil || len(files) == 0 {
		return nil, fmt.Errorf("%s holds no *.entries.jsonl", folder)
	}
	for _, file := range files {
		next := &set{}
		if next.questions, err = readLines[question](strings.TrimSuffix(file, "entries.jsonl") + "questions.jsonl"); err != nil {
			return nil, err
		}
		if err := s.importOnce(ctx, next, file); err != nil {
			return nil, err
		}
		if err := awaitEmbeddings(ctx, next.agent, next.Diary); err != nil {
			return nil, err
		}
		sets = append(sets, next)
	}
	return sets, nil
}

// importOnce leaves a record in the data folder, and imports nothing where it finds one.
func (s *server) importOnce(ctx context.Context, into *set, file string) (err error) {
	record := filepath.Join(s.data, "bench-"+filepath.Base(file))
	if earlier, err := readLines[imported](record); err == nil {
		into.imported = earlier[0]
		into.agent, err = client.New(s.url, client.Options{Credentials: into.Credentials})
		return err
	}
	if into.agent, into.Credentials, err = s.register(ctx); err != nil {
		return err
	}
	if err := into.write(ctx, file); err != nil {
		return err
	}
	text, err := json.Marshal(into.imported)
	if err != nil {
		return err
	}
	return os.WriteFile(record, text, 0o600)
}

func (s *set) write(ctx context.Context, file string) error {
	rows, err := readLines[document](file)
	if err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "Importing %d entries from %s\n", len(rows), filepath.Base(file))
	diary, err := s.agent.CreateDiary(ctx, client.NewDiary{Name: "bench", Visibility: client.VisibilityMoltNet})
	if err != nil {
		return err
	}
	s.Diary, s.Names = diary.ID, map[string]string{}
	for batch := range slices.Chunk(rows, importBatch) {
		drafts := make([]client.NewEntry, len(batch))
		for i, r := range batch {
			drafts[i] = client.NewEntry{DiaryID: diary.ID, Content: r.Content, CreatedAt: r.CreatedAt}
		}
		written, err := s.agent.CreateEntries(ctx, drafts)
		if err != nil {
			return err
		}
		for i, id := range written.IDs {
			s.Names[id] = batch[i].ID
		}
	}
	return nil
}

func awaitEmbeddings(ctx context.Context, agent *client.Client, diary string) error {
	for ; ; time.Sleep(200 * time.Millisecond) {
		if stats, err := agent.DiaryStats(ctx, diary); err != nil || stats.PendingEmbeddings == 0 {
			return err
		}
	}
}

func readLines[T any](path string) (values []T, err error) {
	file, err := os.Open(path) //nolint:gosec // Whoever runs the benchmark names the folder.
	if err != nil {
		return nil, err
	}
	defer file.Close()
	for decoder := json.NewDecoder(file); decoder.More(); {
		var value T
		if err := decoder.Decode(&value); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		values = append(values, value)
	}
	if len(values) == 0 {
		return nil, fmt.Errorf("%s is empty", path)
	}
	return values, nil
}
