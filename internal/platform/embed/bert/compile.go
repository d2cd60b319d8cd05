package bert

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Version changes whenever [Compile] makes another graph of the same weights.
const Version = "1"

const (
	// WeightsFile is what Compile reads, besides config.json.
	WeightsFile = "model.safetensors"
	// GraphFile is what Compile writes, for the runtime to open.
	GraphFile = "model.onnx"
	dataFile  = "model.data"
)

// These name the graph's inputs and its output.
const (
	// TokensInput holds int32 token IDs, one row for each text.
	TokensInput = "tokens"
	// MaskInput is as large, with 1 for a token and 0 for the padding after them.
	MaskInput = "mask"
	// StatesOutput holds a float32 vector for each place in the input.
	StatesOutput = "states"
)

// Compile reads the model in the folder from, and writes its graph into to.
func Compile(from, to string) error { return compile(from, to, encoder.model) }

func compile(from, to string, build func(encoder) message) error {
	c, err := readConfig(from)
	if err != nil {
		return err
	}
	weights, err := os.Open(filepath.Join(filepath.Clean(from), WeightsFile))
	if err != nil {
		return err
	}
	defer weights.Close()
	info, err := weights.Stat()
	if err != nil {
		return err
	}
	checkpoint, err := openCheckpoint(weights, info.Size())
	if err != nil {
		return err
	}
	data, err := os.Create(filepath.Join(filepath.Clean(to), dataFile))
	if err != nil {
		return err
	}
	g := &graph{checkpoint: checkpoint, data: data}
	model := build(encoder{g, c})
	if err := errors.Join(g.err, data.Close()); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(to, GraphFile), model, 0o600)
}

// An encoder writes BERT's architecture into a graph.
type encoder struct {
	*graph
	config
}

func (e encoder) model() message {
	states := e.layers(e.embeddings())
	e.nodes = append(e.nodes, nodeProto(standard, "Identity", []string{states}, []string{StatesOutput}, nil))
	inputs := []message{
		valueInfoProto(TokensInput, typeInt32, "texts", "length"),
		valueInfoProto(MaskInput, typeInt32, "texts", "length"),
	}
	return modelProto(e.nodes, e.tensors, inputs, valueInfoProto(StatesOutput, typeFloat, "texts", "length", "width"))
}

func (e encoder) layers(states, lengths string) string {
	for i := 0; i < e.Layers && e.err == nil; i++ {
		layer := fmt.Sprintf("encoder.layer.%d.", i)
		states = e.output(layer+"attention.output", e.attention(layer+"attention.self", states, lengths), e.Width, states)
		states = e.output(layer+"output", e.intermediate(layer+"intermediate", states), e.InnerWidth, states)
	}
	return states
}

func (e encoder) embeddings() (states, lengths string) {
	// Every token is in the first segment, so its embedding is added in advance.
	positions := e.read("embeddings.position_embeddings.weight", e.Positions, e.Width)
	if segments := e.read("embeddings.token_type_embeddings.weight", e.Segments, e.Width); e.err == nil {
		for i := range positions {
			positions[i] += segments[i%e.Width]
		}
	}
	const noSegments = ""
	outputs := e.node(fused, "EmbedLayerNormalization", []string{
		TokensInput,
		noSegments,
		e.parameter("embeddings.word_embeddings.weight", e.Vocabulary, e.Width),
		e.constant(positions, typeFloat, e.Positions, e.Width),
		noSegments,
		e.parameter("embeddings.LayerNorm.weight", e.Width),
		e.parameter("embeddings.LayerNorm.bias", e.Width),
		MaskInput,
	}, 2, floatAttribute("epsilon", e.Epsilon))
	return outputs[0], outputs[1]
}

func (e encoder) attention(name, states, lengths string) string {
	l := e.linear(e.Width, e.Width, name+".query", name+".key", name+".value")
	quantized := e.node(standard, "DynamicQuantizeLinear", []string{states}, 3)
	values, scale, zero := quantized[0], quantized[1], quantized[2]
	return e.apply("QAttention", []string{values, l.weights, l.bias, scale, l.scales, lengths, zero},
		intAttribute("num_heads", e.Heads))
}

func (e encoder) intermediate(name, states string) string {
	l := e.linear(e.Width, e.InnerWidth, name+".dense")
	return e.apply("BiasGelu", []string{e.multiply(states, l), l.bias})
}

// output projects input to the model's width, adds the residual and normalises.
func (e encoder) output(name, input string, inputWidth int, residual string) string {
	l := e.linear(inputWidth, e.Width, name+".dense")
	return e.apply("SkipLayerNormalization", []string{
		e.multiply(input, l),
		residual,
		e.parameter(name+".LayerNorm.weight", e.Width),
		e.parameter(name+".LayerNorm.bias", e.Width),
		l.bias,
	}, floatAttribute("epsilon", e.Epsilon))
}

// multiply leaves the bias to the fused operator that comes next.
func (e encoder) multiply(input string, l linear) string {
	return e.apply("DynamicQuantizeMatMul", []string{input, l.weights, l.scales})
}
