package bert

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
)

// A checkpoint reads single tensors from a safetensors file, which consists of
// the length of a JSON index, that index, and the tensors' bytes.
type checkpoint struct {
	index map[string]struct {
		Type    string   `json:"dtype"`
		Shape   []int    `json:"shape"`
		Offsets [2]int64 `json:"data_offsets"`
	}
	data *io.SectionReader
}

func openCheckpoint(file io.ReaderAt, size int64) (*checkpoint, error) {
	r := io.NewSectionReader(file, 0, size)
	var indexSize int64
	if err := binary.Read(r, binary.LittleEndian, &indexSize); err != nil || indexSize < 0 || indexSize > size-8 {
		return nil, fmt.Errorf("%s is cut short or is not a safetensors file", WeightsFile)
	}
	c := &checkpoint{data: io.NewSectionReader(file, 8+indexSize, size-8-indexSize)}
	if err := json.NewDecoder(io.LimitReader(r, indexSize)).Decode(&c.index); err != nil {
		return nil, fmt.Errorf("read the index of %s: %w", WeightsFile, err)
	}
	return c, nil
}

var floatFormats = map[string]struct {
	size   int
	decode func([]byte) float32
}{
	"F32":  {4, func(b []byte) float32 { return math.Float32frombits(binary.LittleEndian.Uint32(b)) }},
	"BF16": {2, func(b []byte) float32 { return math.Float32frombits(uint32(binary.LittleEndian.Uint16(b)) << 16) }},
	"F16": {2, func(b []byte) float32 {
		// With its fields moved into place, only the exponent's bias is left to correct.
		half := uint32(binary.LittleEndian.Uint16(b))
		return math.Float32frombits(half&0x8000<<16|half&0x7fff<<13) * 0x1p112
	}},
}

// floats returns a tensor's values, once it is known to have the given shape.
func (c *checkpoint) floats(name string, shape ...int) ([]float32, error) {
	entry, ok := c.index[name]
	if !ok {
		// A model that was saved with a task's head has its encoder under this name.
		entry, ok = c.index["bert."+name]
	}
	format, known := floatFormats[entry.Type]
	if !ok || !known || !slices.Equal(entry.Shape, shape) {
		return nil, fmt.Errorf("%s has no tensor %s of floats in the shape %v", WeightsFile, name, shape)
	}
	count := 1
	for _, n := range shape {
		count *= n
	}
	start, end := entry.Offsets[0], entry.Offsets[1]
	if start < 0 || end < start || end > c.data.Size() || end-start != int64(count*format.size) {
		return nil, fmt.Errorf("%s is cut short or damaged at %s", WeightsFile, name)
	}
	raw := make([]byte, end-start)
	if _, err := c.data.ReadAt(raw, start); err != nil {
		return nil, err
	}
	values := make([]float32, count)
	for i := range values {
		values[i] = format.decode(raw[i*format.size:])
	}
	return values, nil
}
