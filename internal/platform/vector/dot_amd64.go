package vector

import "golang.org/x/sys/cpu"

func dot(a, b, next []int16) int32 {
	if cpu.X86.HasAVX2 {
		return dotAVX2(a, b, next)
	}
	return dotPortable(a, b)
}

// dotAVX2 takes slices of one length, which is a multiple of lane. It only
// prefetches next, and a prefetch never faults.
//
//go:noescape
func dotAVX2(a, b, next []int16) int32
