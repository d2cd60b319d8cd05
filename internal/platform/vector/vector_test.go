package vector

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func randomUnit(dice *rand.Rand, width int) []float32 {
	floats, squares := make([]float32, width), 0.0
	for i := range floats {
		floats[i] = float32(dice.NormFloat64())
		squares += float64(floats[i] * floats[i])
	}
	for i := range floats {
		floats[i] /= float32(math.Sqrt(squares))
	}
	return floats
}

func TestADotProductIsThatOfTheFloatsOnEveryProcessor(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2)) //nolint:gosec // The test is to repeat.
	for _, width := range []int{0, 1, 31, 32, 33, 384, 1000} {
		x := randomUnit(dice, width)
		for _, y := range [][]float32{x, randomUnit(dice, width)} {
			var want float64
			for i := range x {
				want += float64(x[i] * y[i])
			}
			a, b := New(x), New(y)
			if got := Dot(a, b); math.Abs(got-want) > 1e-4 {
				t.Errorf("at width %d the product is %f, want %f", width, got, want)
			}
			if fast, portable := dot(a.parts, b.parts, nil), dotPortable(a.parts, b.parts); fast != portable {
				t.Errorf("at width %d this processor gives %d, and others %d", width, fast, portable)
			}
		}
	}
}

func ExampleReadHalves() {
	// The halfvec [0.5, -0.25], and one more byte.
	u, rest := ReadHalves([]byte{0, 2, 0, 0, 0x38, 0, 0xb4, 0, 7})
	x, y := New([]float32{1, 0}), New([]float32{0, 1})
	fmt.Printf("%.3f %.3f %.3f %v", Dot(u, x), Dot(u, y), Dot(u, Mean([]Unit{x, y})), rest)
	// Output: 0.500 -0.250 0.125 [7]
}
