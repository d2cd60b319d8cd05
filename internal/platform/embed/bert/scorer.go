package bert

// These name what a cross-encoder's graph has beside [TokensInput].
const (
	// SegmentsInput has 0 for each token of the query, and 1 for the passage's.
	SegmentsInput = "segments"
	// ScoresOutput holds one float32 for each row.
	ScoresOutput = "scores"
)

// CompileScorer is [Compile] for a cross-encoder: a BERT with a head that gives
// one number for a pair of texts. Its graph has no mask, so it takes no padding.
func CompileScorer(from, to string) error { return compile(from, to, encoder.scorer) }

func (e encoder) scorer() message {
	const noMask = ""
	states := e.node(fused, "EmbedLayerNormalization", []string{
		TokensInput,
		SegmentsInput,
		e.parameter("embeddings.word_embeddings.weight", e.Vocabulary, e.Width),
		e.parameter("embeddings.position_embeddings.weight", e.Positions, e.Width),
		e.parameter("embeddings.token_type_embeddings.weight", e.Segments, e.Width),
		e.parameter("embeddings.LayerNorm.weight", e.Width),
		e.parameter("embeddings.LayerNorm.bias", e.Width),
	}, 2, floatAttribute("epsilon", e.Epsilon))[0]
	first := e.node(standard, "Gather", []string{e.layers(states, noMask), e.constant([]int32{0}, typeInt32)}, 1, intAttribute("axis", 1))
	pooled := e.node(standard, "Tanh", []string{e.dense("pooler.dense", first[0], e.Width)}, 1)
	e.nodes = append(e.nodes, nodeProto(standard, "Identity", []string{e.dense("classifier", pooled[0], 1)}, []string{ScoresOutput}, nil))
	inputs := []message{
		valueInfoProto(TokensInput, typeInt32, "texts", "length"),
		valueInfoProto(SegmentsInput, typeInt32, "texts", "length"),
	}
	return modelProto(e.nodes, e.tensors, inputs, valueInfoProto(ScoresOutput, typeFloat, "texts", "one"))
}

// dense is a linear layer at full precision, which costs little for one token.
func (e encoder) dense(name, input string, outputs int) string {
	weights, bias := e.parameter(name+".weight", outputs, e.Width), e.parameter(name+".bias", outputs)
	return e.node(standard, "Gemm", []string{input, weights, bias}, 1, intAttribute("transB", 1))[0]
}
