package embed

import (
	"cmp"
	"fmt"
)

// Attention costs the square of the length, so longer windows are not used.
const minWindow, maxWindow = 32, 512

// traits are what a model's files say about the way to use it.
type traits struct {
	// window is the most tokens in one input, markers included.
	window int
	// width is the length of a token's vector. Only BERT's is sure to be given.
	width int
	// firstToken is set if that token stands for the text, not the mean of all.
	firstToken bool
}

func readTraits(s *source) (traits, error) {
	var fields struct {
		Positions  int  `json:"max_position_embeddings"`
		Width      int  `json:"hidden_size"`
		Length     int  `json:"max_seq_length"`
		FirstToken bool `json:"pooling_mode_cls_token"`
		Mean       bool `json:"pooling_mode_mean_tokens"`
	}
	for _, file := range []string{configFile, lengthFile, poolingFile} {
		if s.sums[file] == "" {
			continue
		}
		if err := readJSON(s.path(file), &fields); err != nil {
			return traits{}, err
		}
	}
	if s.sums[poolingFile] != "" && fields.FirstToken == fields.Mean {
		return traits{}, fmt.Errorf("%s must choose either the mean of the tokens or the first token", poolingFile)
	}
	window := min(cmp.Or(fields.Positions, maxWindow), cmp.Or(fields.Length, maxWindow), maxWindow)
	if window < minWindow {
		return traits{}, fmt.Errorf("it reads %d tokens at once, and at least %d are needed", window, minWindow)
	}
	return traits{window: window, width: fields.Width, firstToken: fields.FirstToken}, nil
}
