//go:build cgo

package embed

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	ort "github.com/yalue/onnxruntime_go"

	"github.com/exuvia-dev/exuvia/internal/platform/embed/bert"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// runtimeMu guards the start of ONNX Runtime. A process has only one, which all
// its models share and which is never unloaded.
var runtimeMu sync.Mutex

func startRuntime(ctx context.Context, cache local.Cache) error {
	library, err := cache.ONNXRuntime(ctx)
	if err != nil {
		return err
	}
	runtimeMu.Lock()
	defer runtimeMu.Unlock()
	if ort.IsInitialized() {
		return nil
	}
	// The published builds report to their maker from the moment that they start.
	if err := os.Setenv("ORT_DISABLE_TELEMETRY", "1"); err != nil {
		return err
	}
	ort.SetSharedLibraryPath(library)
	if err := ort.InitializeEnvironment(ort.WithLogLevelFatal()); err != nil {
		return fmt.Errorf("start ONNX Runtime: %w; pass --embed-backend hugot to do without it", err)
	}
	return ort.DisableTelemetry()
}

// A runtimeEncoder runs a compiled BERT on ONNX Runtime.
type runtimeEncoder struct {
	graph string
	width int
	// A session's threads are fixed, so there is one with all and one with a single thread.
	// The second holds the weights again, and is opened when it is first needed.
	wide, narrow *ort.DynamicAdvancedSession
	mu           sync.Mutex
}

func openRuntime(ctx context.Context, c Config, s *source, t traits) (encoder, error) {
	name := "graph-" + fingerprint(bert.Version, s.sums.digest())
	dir, err := c.Cache.Folder(ctx, name, "Compiling the model to 8 bits", func(dir string) error {
		if err := bert.Compile(s.dir, dir); err != nil {
			return fmt.Errorf("%w; other kinds of model run as ONNX with --embed-backend hugot", err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	e := &runtimeEncoder{graph: filepath.Join(dir, bert.GraphFile), width: t.width}
	if e.wide, err = newSession(e.graph, c.Threads, bert.MaskInput, bert.StatesOutput); err != nil {
		return nil, fmt.Errorf("%w; delete %s to have it compiled again", err, dir)
	}
	return e, nil
}

// newSession opens a graph that takes tokens and one more input of their shape.
func newSession(graph string, threads int, input, output string) (_ *ort.DynamicAdvancedSession, err error) {
	options, err := ort.NewSessionOptions()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, options.Destroy()) }()
	if err := errors.Join(
		options.SetIntraOpNumThreads(threads),
		// Threads that spin for work take the cores from PostgreSQL and from requests.
		options.AddSessionConfigEntry("session.intra_op.allow_spinning", "0"),
		// The runtime would keep a plan of its memory for every length of text.
		options.SetMemPattern(false),
	); err != nil {
		return nil, err
	}
	return ort.NewDynamicAdvancedSession(graph, []string{bert.TokensInput, input}, []string{output}, options)
}

func (e *runtimeEncoder) session(oneThread bool) (_ *ort.DynamicAdvancedSession, err error) {
	if !oneThread {
		return e.wide, nil
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.narrow == nil {
		e.narrow, err = newSession(e.graph, 1, bert.MaskInput, bert.StatesOutput)
	}
	return e.narrow, err
}

func (e *runtimeEncoder) encode(tokens []int32, oneThread bool) ([][]float32, error) {
	session, err := e.session(oneThread)
	if err != nil {
		return nil, err
	}
	mask, flat := slices.Repeat([]int32{1}, len(tokens)), make([]float32, len(tokens)*e.width)
	shape := ort.NewShape(1, int64(len(tokens)))
	if err := runSession(session, shape, tokens, mask, append(shape.Clone(), int64(e.width)), flat); err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(flat, e.width)), nil
}

func (e *runtimeEncoder) close() error {
	if e.narrow == nil {
		return e.wide.Destroy()
	}
	return errors.Join(e.wide.Destroy(), e.narrow.Destroy())
}

// runSession fills output from two inputs of one shape.
func runSession(session *ort.DynamicAdvancedSession, shape ort.Shape, tokens, second []int32, outputShape ort.Shape, output []float32) (err error) {
	tokensTensor, err := ort.NewTensor(shape, tokens)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, tokensTensor.Destroy()) }()
	secondTensor, err := ort.NewTensor(shape, second)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, secondTensor.Destroy()) }()
	outputTensor, err := ort.NewTensor(outputShape, output)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, outputTensor.Destroy()) }()
	return session.Run([]ort.Value{tokensTensor, secondTensor}, []ort.Value{outputTensor})
}
