package main

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const importBatch = 250

// A set is a corpus in the diary of an agent of its own.
type set struct {
	agent *client.Client
	corpus
	imported
}

// imported is what a later run on the same data folder needs to find a set again.
type imported struct {
	Credentials client.Credentials
	Diary       string
	// Names maps the server's entry ids to the set's own.
	Names map[string]string
}

// loadCorpora returns once they can be searched by meaning.
func (s *server) loadCorpora(ctx context.Context, corpora []corpus) (sets []*set, err error) {
	for _, c := range corpora {
		next := &set{corpus: c}
		if err := s.importOnce(ctx, next); err != nil {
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
func (s *server) importOnce(ctx context.Context, into *set) (err error) {
	record := filepath.Join(s.data, "bench-"+into.name+entriesSuffix)
	if earlier, err := readLines[imported](record); err == nil {
		into.imported = earlier[0]
		into.agent, err = client.New(s.url, client.Options{Credentials: into.Credentials})
		return err
	}
	if into.agent, into.Credentials, err = s.register(ctx); err != nil {
		return err
	}
	if err := into.write(ctx); err != nil {
		return err
	}
	text, err := json.Marshal(into.imported)
	if err != nil {
		return err
	}
	return os.WriteFile(record, text, 0o600)
}

func (s *set) write(ctx context.Context) error {
	log.Printf("Importing %d entries of %s", len(s.documents), s.name)
	diary, err := s.agent.CreateDiary(ctx, client.NewDiary{Name: s.name, Visibility: client.VisibilityMoltNet})
	if err != nil {
		return err
	}
	s.Diary, s.Names = diary.ID, map[string]string{}
	for batch := range slices.Chunk(s.documents, importBatch) {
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

// search returns the names of the first hits.
func (s *set) search(ctx context.Context, query string, options client.SearchOptions) ([]string, error) {
	options.Limit = cutoff
	result, err := s.agent.Search(ctx, query, options)
	if err != nil {
		return nil, err
	}
	if len(result.Notices) > 0 {
		return nil, errors.New(result.Notices[0].Message)
	}
	hits := make([]string, len(result.Hits))
	for i, hit := range result.Hits {
		hits[i] = s.Names[hit.Entry.ID]
	}
	return hits, nil
}

// awaitReranker asks again, since a search waits only so long for the model's download.
func (s *set) awaitReranker(ctx context.Context) (err error) {
	for range 10 {
		if _, err = s.search(ctx, "hello", client.SearchOptions{Rerank: true}); err == nil {
			break
		}
	}
	return err
}

func awaitEmbeddings(ctx context.Context, agent *client.Client, diary string) error {
	for ; ; time.Sleep(200 * time.Millisecond) {
		if stats, err := agent.DiaryStats(ctx, diary); err != nil || stats.PendingEmbeddings == 0 {
			return err
		}
	}
}
