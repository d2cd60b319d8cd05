package bert

import (
	"encoding/binary"
	"io"
	"strconv"
)

// dataAlignment puts each tensor on a page of its own. The runtime maps them
// into memory, so rows of the vocabulary that no text uses are never read.
const dataAlignment = 16 << 10

// A graph collects nodes, and streams tensors from a checkpoint to the data
// file. Its methods return the names of values. After an error they do nothing,
// so that the model can be written down without a check at every step.
type graph struct {
	checkpoint *checkpoint
	data       io.WriterAt
	dataSize   int

	nodes, tensors []message
	names          int
	err            error
}

func (g *graph) newName() string {
	g.names++
	return "v" + strconv.Itoa(g.names)
}

// node adds an operator and returns the names of its outputs.
func (g *graph) node(domain, operator string, inputs []string, outputs int, attributes ...message) []string {
	names := make([]string, outputs)
	for i := range names {
		names[i] = g.newName()
	}
	g.nodes = append(g.nodes, nodeProto(domain, operator, inputs, names, attributes))
	return names
}

// apply adds a fused operator with one output.
func (g *graph) apply(operator string, inputs []string, attributes ...message) string {
	return g.node(fused, operator, inputs, 1, attributes...)[0]
}

func (g *graph) read(name string, shape ...int) (values []float32) {
	if g.err == nil {
		values, g.err = g.checkpoint.floats(name, shape...)
	}
	return values
}

// constant stores a slice of values of the given type as a tensor.
func (g *graph) constant(values any, dataType int, shape ...int) string {
	var raw []byte
	if g.err == nil {
		raw, g.err = binary.Append(nil, binary.LittleEndian, values)
	}
	if g.err == nil {
		_, g.err = g.data.WriteAt(raw, int64(g.dataSize))
	}
	name := g.newName()
	g.tensors = append(g.tensors, tensorProto(name, dataType, shape, g.dataSize, len(raw)))
	g.dataSize += (len(raw) + dataAlignment - 1) / dataAlignment * dataAlignment
	return name
}

// parameter copies a tensor from the checkpoint as it is.
func (g *graph) parameter(name string, shape ...int) string {
	return g.constant(g.read(name, shape...), typeFloat, shape...)
}

// A linear names the tensors of a quantised linear layer.
type linear struct{ weights, scales, bias string }

// linear quantises one or more layers of the same shape, set side by side.
func (g *graph) linear(inputs, outputs int, layers ...string) linear {
	var matrix, bias []float32
	for _, layer := range layers {
		matrix = append(matrix, g.read(layer+".weight", outputs, inputs)...)
		bias = append(bias, g.read(layer+".bias", outputs)...)
	}
	if g.err != nil {
		return linear{}
	}
	outputs *= len(layers)
	weights, scales := quantize(matrix, outputs)
	return linear{
		weights: g.constant(weights, typeInt8, inputs, outputs),
		scales:  g.constant(scales, typeFloat, outputs),
		bias:    g.constant(bias, typeFloat, outputs),
	}
}
