//go:build cgo

package embed

import "testing"

func needRuntime(testing.TB) {}
