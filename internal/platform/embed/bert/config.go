// Package bert compiles the weights of a BERT encoder into a small, fast graph
// for ONNX Runtime, so that a model needs no ONNX export of its own.
//
// The graph uses the runtime's fused operators, eight for each layer. The
// weights of its matrix products are 8-bit integers with one scale for each
// column, and the activations are quantised as they pass.
package bert

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// A config is the part of a model's config.json that shapes the graph.
type config struct {
	Type         string  `json:"model_type"`
	Activation   string  `json:"hidden_act"`
	PositionKind string  `json:"position_embedding_type"`
	Vocabulary   int     `json:"vocab_size"`
	Positions    int     `json:"max_position_embeddings"`
	Segments     int     `json:"type_vocab_size"`
	Width        int     `json:"hidden_size"`
	InnerWidth   int     `json:"intermediate_size"`
	Layers       int     `json:"num_hidden_layers"`
	Heads        int     `json:"num_attention_heads"`
	Epsilon      float32 `json:"layer_norm_eps"`
}

func readConfig(dir string) (config, error) {
	c := config{Activation: "gelu", PositionKind: "absolute", Segments: 2, Epsilon: 1e-12}
	data, err := os.ReadFile(filepath.Join(filepath.Clean(dir), "config.json"))
	if err != nil {
		return c, err
	}
	if err := json.Unmarshal(data, &c); err != nil {
		return c, fmt.Errorf("read config.json: %w", err)
	}
	if c.Type != "bert" || c.Activation != "gelu" || c.PositionKind != "absolute" {
		return c, fmt.Errorf("the model is %q with %s and %s positions, not \"bert\" with gelu and absolute ones",
			c.Type, c.Activation, c.PositionKind)
	}
	if min(c.Vocabulary, c.Positions, c.Segments, c.Width, c.InnerWidth, c.Layers, c.Heads) < 1 {
		return c, fmt.Errorf("config.json lacks one of the model's sizes: %+v", c)
	}
	return c, nil
}
