package bert

import "math"

// maxWeight is half of what 8 bits hold. Processors without VNNI add pairs of
// products in 16 bits, which 2 × 255 × 63 cannot overflow.
const maxWeight = 63

// quantize takes a matrix with one row for each output, as PyTorch stores it,
// and returns its transpose as integers, with the scale of each output.
func quantize(matrix []float32, outputs int) (weights []int8, scales []float32) {
	inputs := len(matrix) / outputs
	weights, scales = make([]int8, len(matrix)), make([]float32, outputs)
	for output := range outputs {
		row := matrix[output*inputs:][:inputs]
		// The floor keeps a row of zeros from dividing by zero.
		peak := 1e-12
		for _, w := range row {
			peak = max(peak, math.Abs(float64(w)))
		}
		scale := peak / maxWeight
		scales[output] = float32(scale)
		for input, w := range row {
			weights[input*outputs+output] = int8(math.Round(float64(w) / scale))
		}
	}
	return weights, scales
}
