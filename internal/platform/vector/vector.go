// Package vector compares embeddings in memory.
//
// It keeps them in 16-bit fixed point. For vectors of unit length that is as exact
// as the half floats that PostgreSQL stores, and sums of whole numbers come out
// the same in any order, and so on any processor.
package vector

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/x448/float16"
)

const (
	one = math.MaxInt16
	// lane is how many components the processor takes at once. Zeros pad a vector to whole lanes.
	lane = 32
)

// A Unit is a vector no longer than one. By that, a dot product fits in 32 bits.
type Unit struct{ parts []int16 }

func zero(width int) Unit { return Unit{make([]int16, (width+lane-1)/lane*lane)} }

func fixed(x float32) int16 { return int16(math.Round(float64(min(max(x, -1), 1)) * one)) }

// New converts a vector of floats.
func New(floats []float32) Unit {
	u := zero(len(floats))
	for i, x := range floats {
		u.parts[i] = fixed(x)
	}
	return u
}

var fromHalf = sync.OnceValue(func() *[1 << 16]int16 {
	var table [1 << 16]int16
	for bits := range table {
		table[bits] = fixed(float16.Frombits(uint16(bits)).Float32())
	}
	return &table
})

// ReadHalves converts the halfvec that raw starts with, in pgvector's binary form,
// and returns what follows it.
func ReadHalves(raw []byte) (u Unit, rest []byte) {
	const header = 4
	width, table := int(binary.BigEndian.Uint16(raw)), fromHalf()
	u, raw = zero(width), raw[header:]
	for i := range width {
		u.parts[i] = table[binary.BigEndian.Uint16(raw[2*i:])]
	}
	return u, raw[2*width:]
}

// Bytes returns the memory that the components take.
func (u Unit) Bytes() int { return 2 * len(u.parts) }

// Dot returns the dot product of two vectors of one width.
func Dot(a, b Unit) float64 { return DotBefore(a, b, b) }

// DotBefore is [Dot] for a scan, which spends its time waiting for memory. It has the
// processor fetch a vector whose turn comes soon.
func DotBefore(a, b, soon Unit) float64 {
	return float64(dot(a.parts, b.parts[:len(a.parts)], soon.parts)) * (1.0 / (one * one))
}

// Mean returns the mean of vectors of one width.
func Mean(all []Unit) Unit {
	if len(all) == 0 {
		return Unit{}
	}
	sums := make([]int, len(all[0].parts))
	for _, u := range all {
		for i, x := range u.parts {
			sums[i] += int(x)
		}
	}
	mean := zero(len(sums))
	for i, sum := range sums {
		mean.parts[i] = int16(math.Round(float64(sum) / float64(len(all))))
	}
	return mean
}

func dotPortable(a, b []int16) (sum int32) {
	for i := 0; i < len(a); i += 8 {
		x, y := (*[8]int16)(a[i:]), (*[8]int16)(b[i:])
		sum += int32(x[0])*int32(y[0]) + int32(x[1])*int32(y[1]) + int32(x[2])*int32(y[2]) + int32(x[3])*int32(y[3]) +
			int32(x[4])*int32(y[4]) + int32(x[5])*int32(y[5]) + int32(x[6])*int32(y[6]) + int32(x[7])*int32(y[7])
	}
	return sum
}
