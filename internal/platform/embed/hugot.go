package embed

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	gomlx "github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/backends/simplego"
	hugot "github.com/knights-analytics/hugot/backends"
	"github.com/knights-analytics/hugot/options"
)

// hugot's pure Go engine has a data race when it runs a graph's operators side by
// side, and hugot passes it no options. So it is registered again, to run them in
// turn. Each large operator still uses every core.
func init() {
	gomlx.Register(simplego.BackendName, func(string) (gomlx.Backend, error) { return simplego.New("ops_sequential") })
}

// onnxWeights picks the usual export, or else the only one, with its data file.
// The graph comes first.
func onnxWeights(files []string) ([]string, error) {
	graphs := slices.DeleteFunc(slices.Clone(files), func(file string) bool { return path.Ext(file) != ".onnx" })
	for _, usual := range []string{"model.onnx", "onnx/model.onnx"} {
		if slices.Contains(graphs, usual) {
			graphs = []string{usual}
		}
	}
	if len(graphs) != 1 {
		return nil, errors.New("hugot needs model.onnx, onnx/model.onnx or a single other .onnx file: name an ONNX export of the model")
	}
	for _, data := range []string{graphs[0] + "_data", graphs[0] + ".data"} {
		if slices.Contains(files, data) {
			graphs = append(graphs, data)
		}
	}
	return graphs, nil
}

// A hugotEncoder runs an ONNX model in pure Go. It uses hugot below the level of
// its pipelines, which tokenise for themselves and exit the process if that fails.
type hugotEncoder struct {
	pipeline *hugot.BasePipeline
	window   int
}

func openHugot(_ context.Context, _ Config, s *source, t traits) (_ encoder, err error) {
	defer recoverInto(&err)
	weights, err := onnxWeights(slices.Collect(maps.Keys(s.sums)))
	if err != nil {
		return nil, err
	}
	graph := s.path(weights[0])
	model := &hugot.Model{Path: filepath.Dir(graph)}
	if model.OnnxBytes, err = os.ReadFile(filepath.Clean(graph)); err != nil {
		return nil, err
	}
	settings := options.Defaults()
	settings.Backend = "GO"
	if err := hugot.CreateModelBackend(model, settings); err != nil {
		return nil, fmt.Errorf("read %s: %w", graph, err)
	}
	return &hugotEncoder{pipeline: &hugot.BasePipeline{Model: model, Runtime: settings.Backend}, window: t.window}, nil
}

func (e *hugotEncoder) encode(tokens []int32, _ bool) (states [][]float32, err error) {
	defer recoverInto(&err)
	batch := hugot.NewBatch(1)
	defer func() { err = errors.Join(err, batch.Destroy()) }()
	batch.Input, batch.MaxSequenceLength = []hugot.TokenizedInput{hugotInput(tokens)}, e.padded(len(tokens))
	if err := hugot.CreateInputTensors(batch, e.pipeline.Model, e.pipeline.Runtime); err != nil {
		return nil, err
	}
	if err := hugot.RunSessionOnBatch(batch, e.pipeline); err != nil {
		return nil, err
	}
	switch output := batch.OutputValues[0].(type) {
	case [][][]float32:
		return output[0], nil
	case [][]float32:
		return output, nil
	default:
		return nil, errors.New("its first output holds no vectors: name a model for feature extraction")
	}
}

// padded rounds a length up to one of a few, because hugot builds a program and
// buffers for each shape that it meets, and keeps them.
func (e *hugotEncoder) padded(length int) int {
	for _, size := range []int{16, 32, 48, 64, 96, 128, 192, 256, 384} {
		if length <= size {
			return min(size, e.window)
		}
	}
	return e.window
}

func hugotInput(input []int32) hugot.TokenizedInput {
	ids := make([]uint32, len(input))
	for i, id := range input {
		ids[i] = uint32(id) //nolint:gosec // Token IDs are not negative.
	}
	return hugot.TokenizedInput{
		TokenIDs:      ids,
		TypeIDs:       make([]uint32, len(ids)),
		AttentionMask: slices.Repeat([]uint32{1}, len(ids)),
	}
}

func (e *hugotEncoder) close() error {
	e.pipeline.Model.GoMLXModel.Destroy()
	return nil
}

// recoverInto turns a panic into an error, since that is how hugot's engine
// reports an operator or a shape that it does not know.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("hugot cannot run this model: %v", cause)
	}
}
