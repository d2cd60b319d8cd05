// Package embed turns queries and documents into vectors, in this process.
//
// A [Model] finds its files in a folder or on Hugging Face, cuts long documents
// into chunks, and runs the network on one of two back ends. Vectors have unit
// length, so their dot product is their cosine. Only vectors from models with
// the same [Model.ID] may be compared. A [Reranker] runs a second, slower kind of
// model, which scores a text for a query.
package embed

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"

	"github.com/exuvia-dev/exuvia/internal/platform/embed/bert"
	"github.com/exuvia-dev/exuvia/internal/platform/embed/token"
)

// recipe is part of every ID. Change it with anything here that changes the
// vectors, such as tokens, chunks or pooling, to have entries embedded again.
const recipe = "2"

// An encoder runs the network. It is safe for concurrent use until it is closed.
type encoder interface {
	// encode returns a vector for each token, or a single one if the network
	// does its own pooling. It takes one text, because the 8-bit numbers are scaled
	// to all that it is given, and a hidden entry would leave a trace in another's scores.
	encode(tokens []int32, oneThread bool) ([][]float32, error)
	close() error
}

// A Model embeds text. It is safe for concurrent use.
type Model struct {
	traits
	id        string
	dim       int
	tokenizer *token.Tokenizer
	turns     *turns

	queryPrefix, passagePrefix string

	// mu keeps Close from freeing the encoder while it runs.
	mu      sync.RWMutex
	encoder encoder
}

// Load prepares a model, and fetches what the cache lacks. Once the cache has it
// all, Load uses no network. It may be called again after a failure.
func Load(ctx context.Context, c Config) (*Model, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	c = c.withDefaults()
	// Reading weights leaves garbage that an idle server would keep for minutes.
	defer debug.FreeOSMemory()
	m, err := load(ctx, c)
	if err != nil {
		return nil, fmt.Errorf("load the embedding model %s: %w", c.Model, err)
	}
	return m, nil
}

func load(ctx context.Context, c Config) (*Model, error) {
	if c.Backend == defaultBackend {
		// The runtime comes first, so that no model is fetched that could not run.
		if err := startRuntime(ctx, c.Cache); err != nil {
			return nil, err
		}
	}
	s, err := findSource(ctx, c)
	if err != nil {
		return nil, err
	}
	m, err := describe(c, s)
	if err != nil {
		return nil, err
	}
	if m.encoder, err = backends[c.Backend].open(ctx, c, s, m.traits); err != nil {
		return nil, err
	}
	// A first run shows that the network works, and how long its vectors are.
	probe, err := m.Query(ctx, "a")
	if err != nil {
		return nil, errors.Join(err, m.Close())
	}
	m.dim = len(probe)
	return m, nil
}

// describe returns a model that lacks only its encoder.
func describe(c Config, s *source) (m *Model, err error) {
	lanes := 1
	if backends[c.Backend].threaded {
		lanes = c.Threads
	}
	m = &Model{turns: newTurns(lanes)}
	if m.traits, err = readTraits(s); err != nil {
		return nil, err
	}
	if m.tokenizer, err = token.Load(s.path(tokenizerFile)); err != nil {
		return nil, err
	}
	m.queryPrefix, m.passagePrefix = c.prefixes(s)
	if most := m.window / 4; max(m.tokenizer.Count(m.queryPrefix), m.tokenizer.Count(m.passagePrefix)) > most {
		return nil, fmt.Errorf("a prefix leaves too little room for text: keep it to %d tokens", most)
	}
	m.id = c.Backend + "-" + fingerprint(recipe, bert.Version, s.sums.digest(), m.queryPrefix, m.passagePrefix)
	return m, nil
}

// ID names the space that the vectors lie in. It follows the content of the
// model's files, the back end, the prefixes and the way documents are cut, and
// not the place where the files are.
func (m *Model) ID() string { return m.id }

// Dim returns the length of the vectors.
func (m *Model) Dim() int { return m.dim }

// Tokens returns the number of pieces in which the model reads a text.
func (m *Model) Tokens(text string) int { return m.tokenizer.Count(text) }

// Query returns the vector of a search text, of which it reads one window. It
// does not wait for calls to [Model.Documents].
func (m *Model) Query(ctx context.Context, text string) ([]float32, error) {
	tokens := m.tokenizer.Input(m.queryPrefix+head(text, m.window, m.tokenizer.Count), m.window)
	done, err := m.turns.query(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	return m.run(input{tokens: tokens}, false)
}

// Hurry makes documents stand back until done is called, or for a quarter of a
// second, so that the rest of a search has the processor as its query does.
func (m *Model) Hurry() (done func()) { return m.turns.hurry() }

func (m *Model) run(in input, oneThread bool) ([]float32, error) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	if m.encoder == nil {
		return nil, errors.New("the embedding model is closed")
	}
	states, err := m.encoder.encode(in.tokens, oneThread)
	if err != nil {
		return nil, fmt.Errorf("run the embedding model: %w", err)
	}
	return m.pool(in, states)
}

// Close waits for the texts that are running and frees the model. Calls that
// have more to do, and later ones, return an error.
func (m *Model) Close() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.encoder == nil {
		return nil
	}
	err := m.encoder.close()
	m.encoder = nil
	return err
}
