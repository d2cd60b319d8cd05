//go:build !amd64

package vector

func dot(a, b, _ []int16) int32 { return dotPortable(a, b) }
