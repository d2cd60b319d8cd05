package token

import "encoding/json"

// A description is the part of tokenizer.json that this package reads for itself.
type description struct {
	AddedTokens []struct {
		ID         int32
		Content    string
		Normalized bool
		SingleWord bool `json:"single_word"`
	} `json:"added_tokens"`
	Normalizer struct {
		Type         string
		CleanText    bool  `json:"clean_text"`
		SplitHan     bool  `json:"handle_chinese_chars"`
		StripAccents *bool `json:"strip_accents"`
		Lowercase    bool
		// Normalizers are the steps of a sequence.
		Normalizers []struct{ Type string }
	}
	PreTokenizer  struct{ Type string } `json:"pre_tokenizer"`
	PostProcessor struct {
		Single   []struct{ SpecialToken struct{ ID string } }
		CLS, SEP [2]any
	} `json:"post_processor"`
	Model struct {
		Unknown      string `json:"unk_token"`
		Continuation string `json:"continuing_subword_prefix"`
		MaxWordRunes int    `json:"max_input_chars_per_word"`
		// Vocab has another shape in each kind of model.
		Vocab json.RawMessage
	}
}

// isBERT reports whether wordPiece implements all that d asks for. Older files
// do not name the model's type, but only WordPiece limits the length of a word.
func (d description) isBERT() bool {
	for _, added := range d.AddedTokens {
		if added.Normalized || added.SingleWord || added.Content == "" {
			return false
		}
	}
	opening, closing := d.markers()
	return d.Model.MaxWordRunes > 0 && opening != "" && closing != "" &&
		d.Normalizer.Type == "BertNormalizer" && d.Normalizer.CleanText && d.PreTokenizer.Type == "BertPreTokenizer"
}

// markers returns the tokens that go before and after a text, or empty strings.
func (d description) markers() (opening, closing string) {
	p := d.PostProcessor
	if len(p.Single) == 3 {
		return p.Single[0].SpecialToken.ID, p.Single[2].SpecialToken.ID
	}
	opening, _ = p.CLS[0].(string)
	closing, _ = p.SEP[0].(string)
	return opening, closing
}

// isSentencePiece reports whether the normaliser is SentencePiece's table, which
// is in effect NFKC, and perhaps steps that tidy the spaces.
func (d description) isSentencePiece() bool {
	found := d.Normalizer.Type == "Precompiled"
	for _, step := range d.Normalizer.Normalizers {
		switch step.Type {
		case "Precompiled":
			found = true
		case "Replace", "Strip":
		default:
			return false
		}
	}
	return found
}
