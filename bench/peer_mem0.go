package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/exuvia-dev/exuvia/internal/platform/embed"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

//go:embed peers/mem0/driver.py
var mem0Driver string

// mem0 is a library, so it runs in a driver that answers lines of JSON. Its store is
// the same build of PostgreSQL as Exuvia's.
type mem0 struct {
	postgres *local.Server
	driver   *exec.Cmd
	requests io.WriteCloser
	replies  *json.Decoder
}

func startMem0(ctx context.Context, environment, store string) (peer, error) {
	postgres, err := local.StartPostgres(ctx, local.Cache{Progress: os.Stderr}, store)
	if err != nil {
		return nil, err
	}
	m := &mem0{postgres: postgres}
	m.driver = exec.CommandContext(ctx, filepath.Join(environment, "bin", "python"), "-c", mem0Driver, postgres.URL, embed.DefaultModel) //nolint:gosec // The developer names the folder.
	// It asks for a key at the start, though nothing here calls a language model.
	m.driver.Env = slices.Concat(os.Environ(), peerEnvironment, []string{"MEM0_TELEMETRY=False", "MEM0_DIR=" + store, "OPENAI_API_KEY=unused", "PYTHONWARNINGS=ignore::FutureWarning"})
	m.driver.Dir, m.driver.Stderr = store, os.Stderr
	if err := m.connect(); err != nil {
		return nil, errors.Join(err, postgres.Stop())
	}
	return m, nil
}

func (m *mem0) connect() (err error) {
	if m.requests, err = m.driver.StdinPipe(); err != nil {
		return err
	}
	replies, err := m.driver.StdoutPipe()
	if err != nil {
		return err
	}
	m.replies = json.NewDecoder(replies)
	return m.driver.Start()
}

func (m *mem0) call(request map[string]any) (ids []string, err error) {
	if err = json.NewEncoder(m.requests).Encode(request); err == nil {
		err = m.replies.Decode(&ids)
	}
	if err != nil {
		return nil, fmt.Errorf("the driver ended: %w", err)
	}
	return ids, nil
}

func (m *mem0) add(_ context.Context, to corpus, documents []document) error {
	_, err := m.call(map[string]any{"corpus": to.name, "documents": documents})
	return err
}

func (m *mem0) search(_ context.Context, in corpus, query string, _ bool) ([]string, error) {
	hits, err := m.call(map[string]any{"corpus": in.name, "query": query, "limit": cutoff})
	return firstDistinct(hits), err
}

func (m *mem0) stop() error {
	return errors.Join(m.requests.Close(), m.driver.Wait(), m.postgres.Stop())
}
