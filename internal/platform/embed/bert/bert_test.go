package bert

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// What the graph computes is tested in package embed, on the real runtime.

func safetensors(index, data string) []byte {
	return append(binary.LittleEndian.AppendUint64(nil, uint64(len(index))), index+data...)
}

func TestQuantize(t *testing.T) {
	weights, scales := quantize([]float32{63, -20.4, 0, 0, -0.5, 0.1}, 3)
	if want := []int8{63, 0, -63, -20, 0, 13}; !slices.Equal(weights, want) {
		t.Errorf("weights = %v, want %v", weights, want)
	}
	if scales[0] != 1 || scales[1] <= 0 || scales[2] != 0.5/63 {
		t.Errorf("scales = %v", scales)
	}
}

func TestFloatFormats(t *testing.T) {
	file := safetensors(`{
		"__metadata__": {"format": "pt"},
		"bert.single": {"dtype": "F32", "shape": [2], "data_offsets": [0, 8]},
		"brain": {"dtype": "BF16", "shape": [2], "data_offsets": [8, 12]},
		"half": {"dtype": "F16", "shape": [2], "data_offsets": [12, 16]}}`,
		"\x00\x00\xc0\xbf\x00\x00\x80\x33"+"\xc0\xbf\x80\x33"+"\x00\xbe\x01\x00")
	c, err := openCheckpoint(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"single", "brain", "half"} {
		if got, err := c.floats(name, 2); err != nil || !slices.Equal(got, []float32{-1.5, 0x1p-24}) {
			t.Errorf("%s = %v, %v", name, got, err)
		}
	}
}

func TestCompileExplainsWhatIsWrong(t *testing.T) {
	const tiny = `{"model_type": "bert", "vocab_size": 1, "max_position_embeddings": 1, "hidden_size": 1,
		"intermediate_size": 1, "num_hidden_layers": 1, "num_attention_heads": 1}`
	const positions = `{"embeddings.position_embeddings.weight": {"dtype": "F32", "shape": [1, 1], "data_offsets": [0, 4]}}`
	for _, c := range []struct {
		config  string
		weights []byte
		want    string
	}{
		{`{"model_type": "mpnet"}`, nil, `the model is "mpnet"`},
		{`{"model_type": "bert"}`, nil, "sizes"},
		{tiny, []byte("a pointer to large file storage"), "not a safetensors file"},
		{tiny, safetensors(positions, "12"), "cut short"},
		{tiny, safetensors(positions, "1234"), "no tensor embeddings.token_type_embeddings.weight"},
	} {
		dir := t.TempDir()
		for name, content := range map[string][]byte{"config.json": []byte(c.config), WeightsFile: c.weights} {
			if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if err := Compile(dir, t.TempDir()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got error %v, want one that says %q", err, c.want)
		}
	}
}

// A tensor that is read lies within the file, and has as many values as its shape says.
func FuzzCheckpoint(f *testing.F) {
	f.Add(safetensors(`{"t": {"dtype": "F32", "shape": [2, 1], "data_offsets": [0, 8]}}`, "12345678"), uint16(2), uint16(1))
	f.Add(safetensors(`{"bert.t": {"dtype": "F16", "shape": [1, 1], "data_offsets": [1, 3]}}`, "123"), uint16(1), uint16(1))
	f.Fuzz(func(t *testing.T, file []byte, rows, columns uint16) {
		c, err := openCheckpoint(bytes.NewReader(file), int64(len(file)))
		if err != nil {
			return
		}
		if values, err := c.floats("t", int(rows), int(columns)); err == nil && (len(values) != int(rows)*int(columns) || 2*len(values) > len(file)) {
			t.Errorf("%d bytes gave %d values for %d by %d", len(file), len(values), rows, columns)
		}
	})
}
