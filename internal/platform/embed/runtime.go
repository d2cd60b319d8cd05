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
	session *ort.DynamicAdvancedSession
	width   int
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
	session, err := newSession(filepath.Join(dir, bert.GraphFile), c.Threads, bert.MaskInput, bert.StatesOutput)
	if err != nil {
		return nil, fmt.Errorf("%w; delete %s to have it compiled again", err, dir)
	}
	return &runtimeEncoder{session: session, width: t.width}, nil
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
		// The runtime would keep a plan of its memory for every shape of batch.
		options.SetMemPattern(false),
	); err != nil {
		return nil, err
	}
	return ort.NewDynamicAdvancedSession(graph, []string{bert.TokensInput, input}, []string{output}, options)
}

func (e *runtimeEncoder) encode(inputs [][]int32) ([][][]float32, error) {
	length := len(slices.MaxFunc(inputs, func(a, b []int32) int { return len(a) - len(b) }))
	tokens, mask := make([]int32, len(inputs)*length), make([]int32, len(inputs)*length)
	for i, input := range inputs {
		for j, id := range input {
			tokens[i*length+j], mask[i*length+j] = id, 1
		}
	}
	flat := make([]float32, len(tokens)*e.width)
	shape := ort.NewShape(int64(len(inputs)), int64(length))
	if err := runSession(e.session, shape, tokens, mask, append(shape.Clone(), int64(e.width)), flat); err != nil {
		return nil, err
	}
	rows := slices.Collect(slices.Chunk(flat, e.width))
	states := make([][][]float32, len(inputs))
	for i, input := range inputs {
		states[i] = rows[i*length:][:len(input)]
	}
	return states, nil
}

func (e *runtimeEncoder) close() error { return e.session.Destroy() }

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
